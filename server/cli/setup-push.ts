import { commandLog } from "../base/log.js";
import { namedFiles } from "../content/problem-report.js";
import { findBlogFolder } from "../files/blog-folder.js";
import { uncommittedFiles } from "../git/checkout.js";
import { findRepository } from "../git/repository.js";
import { acceptPushes } from "../git/setup.js";
import { installHooks } from "../publish/hooks/install.js";

/** True if pushes are now accepted. Prints what is left to do by hand. */
export async function preparePushes(dir: string, config: string | undefined): Promise<boolean> {
  const place = findBlogFolder(dir, config);
  const repository = await findRepository(place.dir);
  if (!repository) throw new Error(`${dir} is not in a git checkout; run git init there first`);
  const { isReady, toEdit } = await installHooks(repository, place);
  for (const { hook, line } of toEdit) {
    console.error(
      `${hook} is not donabe's to write. Make sure that it is executable (chmod +x), starts with #!/bin/sh, and has this as its next line:\n\n  ${line}\n`,
    );
    console.error('It reads the hook\'s input, which the rest of the hook then finds in "$updates".');
  }
  if (isReady) await acceptPushes(repository.root);
  else console.error("Then run donabe setup-push again. Until then, pushes over SSH or a path are not set up.");
  const { edited } = await uncommittedFiles(repository);
  if (edited.length > 0)
    commandLog.warn(
      `the blog has uncommitted edits to ${namedFiles(edited)}, and pushes are refused until those are committed or put aside with git stash`,
    );
  return isReady;
}

export async function setupPush(dir: string, options: { config?: string }): Promise<void> {
  if (await preparePushes(dir, options.config))
    console.log(`${findBlogFolder(dir, undefined).dir} now accepts pushes, and checks each one first.`);
  else process.exitCode = 1;
}
