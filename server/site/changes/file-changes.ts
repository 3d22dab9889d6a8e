import { servedFiles } from "../addresses/served-files.js";
import { targetOf, usesOf } from "../posts/used-files.js";
import type { Site } from "../site.js";
import type { ReaderChanges } from "./types.js";

type FileChanges = Pick<ReaderChanges, "publishedFiles" | "replacedFiles" | "missingFiles">;

/** Whether a file holds the same in both sites, as far as that shows without reading it. */
export function isUntouched(before: Site, after: Site, file: string): boolean {
  const [one, other] = [before.files.get(file), after.files.get(file)];
  return one?.size === other?.size && one?.modified === other?.modified && one?.inode === other?.inode;
}

/** Each file that is served, with the first of its paths. */
const pathsByFile = (site: Site): Map<string, string> =>
  new Map([...servedFiles(site)].reverse().map(([path, file]) => [file, path]));

export async function fileChangesOf(before: Site, after: Site): Promise<FileChanges> {
  const [was, is] = [pathsByFile(before), pathsByFile(after)];
  const served = [...is].reverse().map(([file, path]) => ({ file, url: after.urls.absolute(path) }));
  const gone = [...was.keys()].filter((file) => !is.has(file));
  // The new texts are read against the old site, which still knows what their addresses meant.
  const missingFiles: FileChanges["missingFiles"][number][] = [];
  for (const { post, file, address } of await usesOf(before, gone, after.catalog.shown)) {
    if (!(await targetOf(after, post, address))) missingFiles.push({ file, usedBy: post.file, title: post.title });
  }
  return {
    publishedFiles: served.filter(({ file }) => !was.has(file)),
    replacedFiles: served.filter(({ file }) => was.has(file) && !isUntouched(before, after, file)),
    missingFiles,
  };
}
