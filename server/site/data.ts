// The blog's data files, which templates get as `site.data`.
import { reasonOf } from "../base/errors.js";
import { memo } from "../base/memo.js";
import { withDeadline } from "../content/deadline.js";
import { decodeText } from "../content/encoding.js";
import { limits, sizeInWords } from "../content/limits.js";
import { errorAt, type Problem, quoted } from "../content/problem.js";
import { type Data, parseData } from "../engines/kit/data-files.js";
import { below, lastPartOf, parentOf, withoutExtension } from "../files/file-paths.js";
import { isDataFile } from "../files/layout.js";
import type { FileInfo } from "../files/tree.js";
import type { Site } from "./site.js";

type DataSource = Pick<Site, "files" | "tree" | "format" | "theme">;

const known = new WeakMap<FileInfo, Data>();

/** One that is too large, or a link out of the folder, is only a file that happens to lie there. */
function read({ tree, format }: DataSource, file: string, { size, linkedTo }: FileInfo): Data {
  const leftOut = (severity: Problem["severity"], message: string): Data => ({
    value: null,
    problems: [{ file, ...errorAt(1, message), severity }],
  });
  if (size > limits.postBytes)
    return leftOut("warning", `templates get no data file over ${sizeInWords(limits.postBytes)}; split it`);
  if (linkedTo && !isDataFile(format, linkedTo))
    return leftOut(
      "warning",
      `this link leaves ${quoted(format.dataFolder)}, so templates do not get it; copy the file here`,
    );
  try {
    // The deadline must not interrupt the loading of a parser.
    parseData(file, "");
    return withDeadline(limits.renderMs, () =>
      parseData(file, decodeText(tree.read(file, size), format.culture), true),
    );
  } catch (error) {
    return leftOut("error", `this cannot be read because ${reasonOf(error)}; correct or simplify it`);
  }
}

export function readDataFile(site: DataSource, file: string): Data {
  const info = site.files.get(file);
  if (!info) return { value: null, problems: [] };
  const data = known.get(info) ?? read(site, file, info);
  known.set(info, data);
  return data;
}

type DataFolder = Record<string, unknown>;

const pathOf = ({ format }: DataSource, file: string): string =>
  withoutExtension(below(format.dataFolder, file) ?? "").normalize();

/** Any other file in the data folder is only a file that happens to lie there. */
export const isReadByTheme = (site: DataSource, file: string): boolean =>
  isDataFile(site.format, file) && site.theme.readsData(pathOf(site, file).split("/")[0] ?? "");

/** A subfolder is a mapping of its files. */
export const dataOf = memo((site: DataSource): { values: DataFolder; problems: Problem[] } => {
  const folders = new Map<string, DataFolder>([["", Object.create(null)]]);
  const folderAt = (path: string): DataFolder => {
    const made = folders.get(path) ?? Object.create(null);
    if (!folders.has(path)) folderAt(parentOf(path))[lastPartOf(path)] = made;
    folders.set(path, made);
    return made;
  };
  const problems: Problem[] = [];
  for (const file of [...site.files.keys()].filter((one) => isReadByTheme(site, one)).sort()) {
    const path = pathOf(site, file);
    const data = readDataFile(site, file);
    folderAt(parentOf(path))[lastPartOf(path)] = data.value;
    problems.push(...data.problems);
  }
  return { values: folderAt(""), problems };
});
