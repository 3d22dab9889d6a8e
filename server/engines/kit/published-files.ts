import { below, joinPath } from "../../files/file-paths.js";

/** Each of `files` that lies in `folder`, at its place below `path`. */
export function* mounted(
  files: readonly string[],
  folder: string,
  path = "/",
): Generator<[path: string, file: string]> {
  const prefix = path.replace(/^\/+|\/+$/g, "");
  for (let index = folder ? firstFrom(files, `${folder}/`) : 0; index < files.length; index++) {
    const file = files[index] ?? "";
    const rest = below(folder, file);
    if (rest === undefined) return;
    yield [`/${joinPath(prefix, rest)}`, file];
  }
}

/** `files` is sorted, so a folder's files lie side by side. */
function firstFrom(files: readonly string[], start: string): number {
  let [low, high] = [0, files.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((files[middle] ?? "") < start) low = middle + 1;
    else high = middle;
  }
  return low;
}
