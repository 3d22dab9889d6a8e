import { basename, resolve } from "node:path";
import { isNewOrEmpty } from "../base/empty-folder.js";
import { asShellWord } from "../base/shell-words.js";
import { makeBlog } from "../hosting/new-blog.js";
import { preparePushes } from "./setup-push.js";

export async function init(dir: string): Promise<void> {
  if (!isNewOrEmpty(dir))
    throw new Error(
      `${dir} is not an empty folder; name a new one, or serve it as it is with: donabe serve ${asShellWord(dir)}`,
    );
  await makeBlog(dir, basename(resolve(dir)));
  await preparePushes(dir, undefined);
  console.log(`Made a blog in ${dir}. Serve it with:\n\n  donabe serve ${asShellWord(dir)}\n`);
}
