import { simpleGit } from "simple-git";
import { configuredIdentity, identityEnvironment } from "./commit.js";
import { gitLine, runGit } from "./process.js";
import { acceptPushOptions } from "./settings.js";

/** Makes `dir` a repository with these commits, without what it ignores. It works where git has no identity. */
export async function createRepository(
  dir: string,
  commits: readonly { readonly paths: readonly string[]; readonly date?: number }[],
): Promise<void> {
  await gitLine(dir, ["--version"]);
  await simpleGit(dir).init(["--initial-branch=main"]);
  const env = identityEnvironment(await configuredIdentity(dir));
  for (const { paths, date } of commits) {
    const adding = ["-c", "core.excludesFile=", "add", "--pathspec-from-file=-", "--pathspec-file-nul"];
    await runGit(dir, adding, { input: paths.join("\0") });
    const dating = date === undefined ? [] : [`--date=${new Date(date).toISOString()}`];
    await runGit({ root: dir, env }, [
      "commit",
      "--no-verify",
      "--no-gpg-sign",
      "--allow-empty",
      ...dating,
      "-m",
      "Start the blog",
    ]);
  }
}

/** Lets a push update the checked-out branch and its files, but never delete it. */
export async function acceptPushes(dir: string): Promise<void> {
  await simpleGit(dir, { allowConfig: ["receive.denyCurrentBranch", "receive.denyDeleteCurrent"] })
    .addConfig("receive.denyCurrentBranch", "updateInstead")
    .addConfig("receive.denyDeleteCurrent", "refuse");
  await acceptPushOptions(dir);
}
