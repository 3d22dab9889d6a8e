// What each file in the content folders is by its place alone: a page, a section's index, or a bundle's resource.
import { reasonOf } from "../../../base/errors.js";
import { addUnder } from "../../../base/lists-by-key.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import {
  foldersUpFrom,
  isWithin,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import type { HugoConfig } from "./config.js";
import type { HugoLanguage, Languages } from "./languages.js";
import { type Mount, mountedPath } from "./mounts.js";
import {
  exclusionBy,
  identifiersIn,
  type Matrix,
  matrixInName,
  overriding,
  withoutIdentifiers,
} from "./sites-matrix.js";

export const extensions = [".md", ".markdown", ".mdown", ".html", ".htm"];
const readable = /\.(md|markdown|mdown|html?)$/i;
/** Content that Hugo hands to another program. It is not shown, and its source is never served. */
const otherFormats = /\.(adoc|asciidoc|ad|org|rst|pdc|pandoc|mmark|gotmpl)$/i;

export interface HugoFile {
  readonly file: string;
  /** Below the content folder, without extension, language or `/index`. The home page's is "". */
  readonly path: string;
  /** `index.md` makes a leaf bundle, and `_index.md` a branch: a section, or the home page. */
  readonly form: "single" | "leaf" | "branch";
  readonly language: HugoLanguage;
  /** As its name and its mount give it. */
  readonly matrix?: Matrix;
}

export interface Resource {
  readonly file: string;
  /** Below the content folder. */
  readonly path: string;
  /** The path of the leaf bundle that holds it. */
  readonly bundle: string | undefined;
}

export interface ContentTree {
  readonly pages: readonly HugoFile[];
  readonly resources: readonly Resource[];
  readonly problems: readonly Problem[];
  isSource(file: string): boolean;
  /** The file need not exist. Undefined if Hugo makes no page of it. */
  pageAt(file: string): HugoFile | undefined;
  branchAt(path: string, language: HugoLanguage): HugoFile | undefined;
  /** That one, and those that other roles and versions have in its place. */
  allBranchesAt(path: string, language: HugoLanguage): readonly HugoFile[];
  /** The sections that a page lies in, outermost first: the top folder, and those with an `_index.md`. */
  sectionsOf(page: Omit<HugoFile, "file">): string[];
  /** A leaf bundle's files, by their paths inside it. */
  resourcesOf(page: HugoFile): ReadonlyMap<string, string>;
}

export function readContentTree(
  folder: Folder,
  config: HugoConfig,
  languages: Languages,
  mounts: readonly Mount[],
): ContentTree {
  const { isIgnored, problems } = readIgnoreFiles(folder, config);
  const languageOf = (key: string | undefined): HugoLanguage | undefined =>
    languages.find((language) => language.key === key?.toLowerCase());
  const mountOf = (file: string): Mount | undefined => mounts.find(({ source }) => isWithin(source, file));
  /** HTML without front matter is copied as it is. */
  const isText = (file: string): boolean =>
    readable.test(file) && !(/\.html?$/i.test(file) && folder.isListed(file) && folder.document(file)?.form === "none");

  const isForOthers = ({ matrix }: Pick<HugoFile, "matrix">): boolean =>
    Boolean(matrix && exclusionBy(config.values, matrix));

  function locate(file: string): Omit<HugoFile, "file" | "form"> | undefined {
    const mount = mountOf(file);
    const path = mount && mountedPath(mount, file);
    if (!path || isIgnored(file)) return undefined;
    const language = languageOf(identifiersIn(file, "language")[0]) ?? languageOf(mount.language) ?? languages[0];
    return { path, language, matrix: overriding(matrixInName(file), mount.matrix) };
  }

  function parse(file: string): HugoFile | undefined {
    const place = isText(file) || otherFormats.test(file) ? locate(file) : undefined;
    if (!place) return undefined;
    const [directory, fullName] = [parentOf(place.path), withoutExtension(withoutIdentifiers(lastPartOf(place.path)))];
    const named = languageOf(/\.([^.]+)$/.exec(fullName)?.[1]);
    const name = named ? withoutExtension(fullName) : fullName;
    const form =
      name === "_index" || (name === "index" && !directory) ? "branch" : name === "index" ? "leaf" : "single";
    const path = form === "single" ? joinPath(directory, name) : directory;
    return { ...place, file, path, form, language: named ?? place.language };
  }

  const parsed = folder.files.flatMap((file) => parse(file) ?? []);
  const keyOf = (path: string, language: HugoLanguage): string => `${language.key}/${path}`;
  const indexes = parsed.filter(({ form }) => form === "branch");
  const branches = new Map<string, HugoFile[]>();
  for (const one of indexes.toReversed().sort((a, b) => Number(isForOthers(a)) - Number(isForOthers(b))))
    addUnder(branches, keyOf(one.path, one.language), one);
  const branchPaths = new Set(indexes.map(({ path }) => path));
  const leaves = new Set(parsed.flatMap(({ form, path }) => (form === "leaf" && !branchPaths.has(path) ? path : [])));
  const bundleAround = (path: string): string | undefined =>
    foldersUpFrom(parentOf(path)).findLast((one) => leaves.has(one));
  const isPage = ({ file, path, language }: HugoFile): boolean =>
    readable.test(file) && !language.isDisabled && bundleAround(path) === undefined;

  const resources = folder.files.flatMap((file): Resource | [] => {
    const place = isText(file) || otherFormats.test(file) ? undefined : locate(file);
    if (!place || place.language.isDisabled || isForOthers(place)) return [];
    return { file, path: place.path, bundle: bundleAround(place.path) };
  });
  const bundles = new Map<string | undefined, Resource[]>();
  for (const resource of resources)
    bundles.get(resource.bundle)?.push(resource) ?? bundles.set(resource.bundle, [resource]);

  const unread = parsed.filter(({ file, path }) => otherFormats.test(file) && bundleAround(path) === undefined);
  return {
    pages: parsed.filter(isPage),
    resources,
    problems: [
      ...problems,
      ...unread.map(({ file }) => ({ file, ...warningAt(1, "this format is not read; convert it to markdown") })),
    ],
    isSource: (file) => mountOf(file) !== undefined && isText(file),
    pageAt: (file) => [parse(file)].find((page) => page && isPage(page)),
    branchAt: (path, language) => branches.get(keyOf(path, language))?.[0],
    allBranchesAt: (path, language) => branches.get(keyOf(path, language)) ?? [],
    sectionsOf: ({ path, form, language }) =>
      foldersUpFrom(form === "branch" ? path : parentOf(path))
        .filter((one) => !one.includes("/") || branches.has(keyOf(one, language)))
        .reverse(),
    resourcesOf({ file: index, path, form }) {
      const isBeside = ({ file }: Resource): number => Number(isWithin(parentOf(index), file));
      // Translations share their files, and the page's own come last, to win.
      const all = form === "leaf" ? (bundles.get(path) ?? []).toSorted((a, b) => isBeside(a) - isBeside(b)) : [];
      return new Map(all.map((resource) => [resource.path.slice(path.length + 1), resource.file]));
    },
  };
}

/** What editors leave behind, which Hugo always skips. */
const editorFile = /(^|\/)#|~$/;

function readIgnoreFiles(
  folder: Folder,
  config: HugoConfig,
): { isIgnored(file: string): boolean; problems: Problem[] } {
  const problems: Problem[] = [];
  const patterns = itemsOf(config.values.ignorefiles).flatMap((pattern) => {
    try {
      const source = pattern.replace("(?i)", "").replaceAll("(?P<", "(?<").replaceAll("\\z", "$");
      return new RegExp(source, pattern.includes("(?i)") ? "i" : "");
    } catch (error) {
      const lines = folder.readConfig(config.file)?.split("\n") ?? [];
      const line = Math.max(1, lines.findIndex((text) => /ignorefiles/i.test(text)) + 1);
      const message = `ignoreFiles cannot hold ${quoted(pattern)} (${reasonOf(error)}); write a regular expression`;
      problems.push({ file: config.file, ...errorAt(line, message) });
      return [];
    }
  });
  // Hugo tries them on the full path of each file and folder.
  const matches = (path: string): boolean => patterns.some((pattern) => pattern.test(`/${path}`) || pattern.test(path));
  return {
    isIgnored: (file) => editorFile.test(file) || (patterns.length > 0 && foldersUpFrom(file).some(matches)),
    problems,
  };
}
