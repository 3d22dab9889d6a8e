// What each file in the content folders is by its place alone: a page, a section's index, or a bundle's resource.
import { reasonOf } from "../../../base/errors.js";
import { addUnder } from "../../../base/lists-by-key.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import {
  foldersUpFrom,
  isHtml,
  isWithin,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { mappingAt, valueAt } from "../../kit/mappings.js";
import { lineOfSetting } from "../../kit/setting-lines.js";
import type { HugoConfig } from "./config.js";
import type { HugoLanguage, Languages } from "./languages.js";
import { type Mount, mountedPath } from "./mounts.js";
import { exclusionsBy, type Matrix, matrixInName, withoutIdentifiers } from "./sites-matrix.js";

export const extensions = [".md", ".markdown", ".mdown", ".html", ".htm"];
const readable = /\.(md|markdown|mdown|html?)$/i;
/** Content that Hugo hands to another program. It is not shown, and its source is never served. */
const otherFormats = "adoc asciidoc ad org rst pdc pandoc mmark gotmpl".split(" ");

/** The extensions of `otherFormats`, and those that the config's `mediaTypes` give to a type of content. */
function formatsOfContent({ values }: HugoConfig): string[] {
  const declared = mappingAt(values, "contenttypes");
  const added = Object.entries(mappingAt(values, "mediatypes")).flatMap(([type, settings]) =>
    type in declared || /^text\/(markdown|html|asciidoc|org|pandoc|rst)$/.test(type)
      ? itemsOf(valueAt(settings, "suffixes"))
      : [],
  );
  return [...otherFormats, ...added].map((suffix) => `.${suffix.toLowerCase()}`);
}

const behindLink = "held back, because Hugo follows no symbolic link; move the file here, or mount its folder";

/** A page, which needs no file if it is a section, a taxonomy or a term. */
export interface HugoPage {
  readonly file?: string;
  /** Below the content folder, without extension, language or `/index`. The home page's is "". */
  readonly path: string;
  /** `index.md` makes a leaf bundle, and `_index.md` a branch: a section, or the home page. */
  readonly form: "single" | "leaf" | "branch";
  readonly language: HugoLanguage;
}

export interface HugoFile extends HugoPage {
  readonly file: string;
  /** The sites that the file is meant for, according to its name and its mount. */
  readonly matrix: Matrix;
  /** The rank of the file's mount. Of two files for one page, the one with the lower rank wins. */
  readonly rank?: number | undefined;
}

export interface ContentTree {
  readonly pages: readonly HugoFile[];
  /** The files other than content that lie in no leaf bundle. */
  readonly sectionFiles: readonly HugoFile[];
  readonly problems: readonly Problem[];
  isSource(file: string): boolean;
  /** The file need not exist. Undefined if Hugo makes no page of it. */
  pageAt(file: string): HugoFile | undefined;
  branchAt(path: string, language: HugoLanguage): HugoFile | undefined;
  /** All the files that would be one page, for whatever role and version. Hugo builds the first that is meant for a site. */
  pagesAt(path: string, language: HugoLanguage): readonly HugoFile[];
  /** The sections that a page lies in, outermost first: the top folder, and those with an `_index.md`. */
  sectionsOf(page: HugoPage): string[];
  /** A leaf bundle's files, by their paths inside it. */
  resourcesOf(page: HugoFile): ReadonlyMap<string, HugoFile>;
}

export function readContentTree(
  folder: Folder,
  config: HugoConfig,
  languages: Languages,
  mounts: readonly Mount[],
  linked: ReadonlySet<string>,
): ContentTree {
  const { isIgnored, problems } = readIgnoreFiles(config);
  const formats = formatsOfContent(config);
  const isOtherFormat = (file: string): boolean =>
    !readable.test(file) && formats.some((end) => file.toLowerCase().endsWith(end));
  const languageOf = (key: string | undefined): HugoLanguage | undefined =>
    languages.find((language) => language.key === key?.toLowerCase());
  const mountOf = (file: string): Mount | undefined => mounts.find(({ source }) => isWithin(source, file));
  /** Before 0.123, HTML without front matter was copied as it is. */
  const isText = (file: string): boolean =>
    readable.test(file) && !(isHtml(file) && folder.isListed(file) && folder.document(file)?.form === "none");

  const isForOthers = ({ language, matrix }: HugoFile): boolean => exclusionsBy(language, matrix).length > 0;

  const isContent = (file: string): boolean => isText(file) || isOtherFormat(file);

  /** A resource keeps its whole name in its path. A page loses its extension, its language and other identifiers. */
  function locate(file: string): HugoFile | undefined {
    const mount = mountOf(file);
    const path = mount && mountedPath(mount, file);
    if (!path || isIgnored(file) || linked.has(file)) return undefined;
    const fullName = withoutExtension(withoutIdentifiers(lastPartOf(path)));
    const named = languageOf(/\.([^.]+)$/.exec(fullName)?.[1]);
    const matrix = [...matrixInName(file), ...mount.matrix];
    const inMatrix = matrix.find(({ dimension }) => dimension === "language")?.patterns[0];
    const language = named ?? languageOf(inMatrix) ?? languageOf(mount.language) ?? languages[0];
    const place: HugoFile = { file, path, form: "single", language, matrix, rank: mount.rank };
    if (!isContent(file)) return place;
    const [directory, name] = [parentOf(path), named ? withoutExtension(fullName) : fullName];
    if (name !== "index" && name !== "_index") return { ...place, path: joinPath(directory, name) };
    return { ...place, path: directory, form: name === "index" && directory ? "leaf" : "branch" };
  }

  const located = folder.files.flatMap((file) => locate(file) ?? []);
  const parsed = located.filter(({ file }) => isContent(file));
  const keyOf = (path: string, language: HugoLanguage): string => `${language.key}/${path}`;
  const byPlace = new Map<string, HugoFile[]>();
  // Read backwards, `tea/index.md` comes before `tea.md`, and that before `tea.html`.
  const namesLanguage = ({ file, language }: HugoFile): boolean => file.includes(`.${language.key}.`);
  const order = (a: HugoFile, b: HugoFile): number =>
    Number(isForOthers(a)) - Number(isForOthers(b)) ||
    (a.rank ?? 0) - (b.rank ?? 0) ||
    Number(isOtherFormat(a.file)) - Number(isOtherFormat(b.file)) ||
    Number(namesLanguage(b)) - Number(namesLanguage(a));
  for (const one of parsed.toReversed().sort(order)) addUnder(byPlace, keyOf(one.path, one.language), one);
  const pagesAt: ContentTree["pagesAt"] = (path, language) => byPlace.get(keyOf(path, language)) ?? [];
  const branchAt: ContentTree["branchAt"] = (path, language) =>
    pagesAt(path, language).find(({ form }) => form === "branch");
  const branchPaths = new Set(parsed.flatMap(({ form, path }) => (form === "branch" ? path : [])));
  const leaves = new Set(parsed.flatMap(({ form, path }) => (form === "leaf" && !branchPaths.has(path) ? path : [])));
  const bundleAround = (path: string): string | undefined =>
    foldersUpFrom(parentOf(path)).findLast((one) => leaves.has(one));
  const isPage = ({ file, path, language }: HugoFile): boolean =>
    isText(file) && !language.isDisabled && bundleAround(path) === undefined;

  const bundles = new Map<string | undefined, HugoFile[]>();
  for (const one of located)
    if (!isContent(one.file) && !one.language.isDisabled && !isForOthers(one))
      addUnder(bundles, bundleAround(one.path), one);

  const unread = parsed.filter(({ file, path }) => isOtherFormat(file) && bundleAround(path) === undefined);
  return {
    pages: parsed.filter(isPage),
    sectionFiles: bundles.get(undefined) ?? [],
    problems: [
      ...problems,
      ...unread.map(({ file }) => ({ file, ...warningAt(1, "this format is not read; convert it to markdown") })),
      ...[...linked].map((file) => ({ file, ...warningAt(1, behindLink) })),
    ],
    isSource: (file) => mountOf(file) !== undefined && isText(file),
    pageAt: (file) => [locate(file)].find((page) => page && isPage(page)),
    branchAt,
    pagesAt,
    sectionsOf: ({ path, form, language }) =>
      foldersUpFrom(form === "branch" ? path : parentOf(path))
        .filter((one) => !one.includes("/") || branchAt(one, language))
        .reverse(),
    resourcesOf({ file: index, path, form }) {
      const isBeside = ({ file }: HugoFile): number => Number(isWithin(parentOf(index), file));
      // Translations share their files. The files beside this page are sorted last, so that they win in the map.
      const all = form === "leaf" ? (bundles.get(path) ?? []).toSorted((a, b) => isBeside(a) - isBeside(b)) : [];
      return new Map(all.map((resource) => [resource.path.slice(path.length + 1), resource]));
    },
  };
}

/** What editors leave behind, which Hugo always skips. */
const editorFile = /(^|\/)#|~$/;

function readIgnoreFiles(config: HugoConfig): { isIgnored(file: string): boolean; problems: Problem[] } {
  const problems: Problem[] = [];
  const patterns = itemsOf(config.values.ignorefiles).flatMap((pattern) => {
    try {
      const source = pattern.replace("(?i)", "").replaceAll("(?P<", "(?<").replaceAll("\\z", "$");
      return new RegExp(source, pattern.includes("(?i)") ? "i" : "");
    } catch (error) {
      const { file, line } = lineOfSetting(config.texts, config.file, /ignorefiles/i);
      const message = `ignoreFiles cannot hold ${quoted(pattern)} (${reasonOf(error)}); write a regular expression`;
      problems.push({ file, ...errorAt(line, message) });
      return [];
    }
  });
  // Hugo tries the patterns on the full path of each file and folder.
  const matches = (path: string): boolean => patterns.some((pattern) => pattern.test(`/${path}`) || pattern.test(path));
  return {
    isIgnored: (file) => editorFile.test(file) || (patterns.length > 0 && foldersUpFrom(file).some(matches)),
    problems,
  };
}
