import sortedIndex from "lodash/sortedIndex.js";
import { below, joinPath } from "../../files/file-paths.js";

/** Each of `files` that lies in `folder`, at its place below `path`. `files` is sorted, so they lie side by side. */
export function* mounted(
  files: readonly string[],
  folder: string,
  path = "/",
): Generator<[path: string, file: string]> {
  const prefix = path.replace(/^\/+|\/+$/g, "");
  for (let index = folder ? sortedIndex(files, `${folder}/`) : 0; index < files.length; index++) {
    const file = files[index] ?? "";
    const rest = below(folder, file);
    if (rest === undefined) return;
    yield [`/${joinPath(prefix, rest)}`, file];
  }
}
