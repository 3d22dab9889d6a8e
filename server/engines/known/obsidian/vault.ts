import { posix } from "node:path";
import { addUnder } from "../../../base/lists-by-key.js";
import { below, compareText, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";

/** How the notes of an Obsidian vault, or of a site made from one, name each other and their attachments. */
export interface Vault {
  /** The folder that a full name starts from. */
  readonly root: string;
  /** Whether a name is looked for beside the note before the root. After both, it is looked for in any folder. */
  readonly hasRelativeLinks: boolean;
  /** The same for any two spellings of one name. */
  spelling(name: string): string;
  /** The files other than notes that a link may lead to. */
  readonly attachments: readonly string[];
  /** Whether `#tea` in the text is a tag. */
  readonly hasTagsInText: boolean;
  tagPath(tag: string): string;
}

/** The file that `name` means in the note `from`. */
export type FindFile = (name: string, from: string) => string | undefined;

export const isNote = (file: string): boolean => /\.md$/i.test(file);

export function fileFinder({ root, hasRelativeLinks, spelling }: Vault, files: readonly string[]): FindFile {
  const keyOf = (path: string): string =>
    spelling(path.normalize().replace(/\.md$|\/$/i, ""))
      .toLowerCase()
      .replace(/(^|\/)_?index$/, "");
  const byKey = new Map<string, string>();
  const byLastPart = new Map<string, [key: string, file: string][]>();
  for (const file of files.toSorted((a, b) => a.length - b.length || compareText(a, b))) {
    const key = keyOf(below(root, file) ?? file);
    if (!byKey.has(key) || isNote(file)) byKey.set(key, file);
    addUnder(byLastPart, lastPartOf(key), [key, file]);
  }

  return (name, from) => {
    const at = (folder: string): string | undefined => byKey.get(keyOf(posix.join("/", folder, name).slice(1)));
    const [atRoot, beside] = [at(""), at(parentOf(below(root, from) ?? from))];
    if (name.startsWith("/")) return atRoot;
    const isRelative = hasRelativeLinks || /^\.\.?\//.test(name);
    const ending = `/${keyOf(name.replace(/^(\.\.?\/)+/, ""))}`;
    const anywhere = (): string | undefined =>
      byLastPart.get(lastPartOf(ending))?.find(([key]) => `/${key}`.endsWith(ending))?.[1];
    return (isRelative ? (beside ?? atRoot) : (atRoot ?? beside)) ?? anywhere();
  };
}

/** What a file system or a wiki link cannot hold, and a leading dot. */
const forbiddenInName = /^[.\s\\/:*?"<>|#^[\]\p{Cc}]+|[\s\\/:*?"<>|#^[\]\p{Cc}]+/gu;

export const noteFile = (folder: string, title: string): string =>
  joinPath(folder, `${[...title.replace(forbiddenInName, " ").trim()].slice(0, 60).join("").trim() || "Untitled"}.md`);
