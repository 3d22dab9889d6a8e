import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { below, isWithin, joinPath } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { treeMatcher, withPlainCaret } from "../../kit/globs.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { tidyPath } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import type { Languages } from "./languages.js";
import { exclusionsBy, isSelected, type Matrix, matrixAt } from "./sites-matrix.js";

export interface Mount {
  /** A folder or a single file. */
  readonly source: string;
  readonly target: string;
  readonly language?: string | undefined;
  readonly matrix: Matrix;
  /** Its place in the config. Of two files at one path, that of the earlier mount is meant. */
  readonly rank?: number;
  /** Takes a path below `source`. */
  readonly includes?: (path: string) => boolean;
}

const plainMount = (dir: string, language?: string): Mount => ({
  source: tidyPath(dir),
  target: "",
  language,
  matrix: [],
});

/** Those that the config declares for a component, or else the `usual` ones. */
function mountsOf(languages: Languages, component: string, usual: Mount[]): Mount[] {
  const declared = listAt(languages[0].config, "module.mounts").flatMap((mount, rank) => {
    const [source, target] = [textAt(mount, "source"), tidyPath(textAt(mount, "target") ?? "")];
    if (source === undefined || !isWithin(component, target)) return [];
    const patterns = itemsOf(valueAt(mount, "lang") ?? valueAt(mount, "sites.matrix.languages"));
    const selected = languages.filter(({ key }) => isSelected(patterns, key));
    const files = itemsOf(valueAt(mount, "files"));
    const wanted = [...itemsOf(valueAt(mount, "includefiles")), ...files.filter((one) => !one.startsWith("!"))];
    const negated = files.flatMap((one) => /^!\s*(.*)/.exec(one)?.[1] ?? []);
    return {
      source: tidyPath(source),
      target: below(component, target) ?? "",
      language: (selected.find(({ isDisabled }) => !isDisabled) ?? selected[0])?.key,
      matrix: matrixAt(mount).filter(({ dimension }) => dimension !== "language"),
      rank,
      includes: globFilter(wanted, [...itemsOf(valueAt(mount, "excludefiles")), ...negated]),
    };
  });
  return declared.length > 0 ? declared : usual;
}

/** Accepts the paths that match `wanted` and do not match `unwanted`. An empty `wanted` matches every path. */
export function globFilter(wanted: readonly string[], unwanted: readonly string[]): (path: string) => boolean {
  const matcherOf = (globs: readonly string[]) => treeMatcher(globs.flatMap(asGlobs), { nocase: true });
  const [isWanted, isUnwanted] = [matcherOf(wanted), matcherOf(unwanted)];
  return (path) => (wanted.length === 0 || isWanted(path)) && !isUnwanted(path);
}

/** In Hugo's patterns `**` crosses folders even inside a name, as in `**.psd`. */
export function asGlobs(pattern: string): string[] {
  const crossing = pattern.replace(/(?<=[^/{,])\*\*/g, "*/**").replace(/\*\*(?=[^/},])/g, "**/*");
  return [pattern, crossing].map(withPlainCaret);
}

/**
 * The content mounts, with the longest source first, since a language's folder may lie inside the site's. Among sources
 * of one length, the mounts for the site that donabe serves come first.
 */
export function contentMounts(languages: Languages, articleDir: string | undefined): Mount[] {
  const byLanguage = languages.map(({ key, config }) => plainMount(textAt(config, "contentdir") ?? "content", key));
  const mounts = mountsOf(languages, "content", byLanguage);
  const isOutside =
    articleDir !== undefined &&
    !mounts.some(({ source }) => isWithin(source, articleDir) || isWithin(articleDir, source));
  const isForOthers = ({ matrix }: Mount): number => exclusionsBy(languages[0], matrix).length;
  return [...mounts, ...(isOutside ? [plainMount(articleDir)] : [])].sort(
    (a, b) => b.source.length - a.source.length || isForOthers(a) - isForOthers(b),
  );
}

export const themeFolders = (config: Mapping): string[] =>
  itemsOf(config.theme).map((theme) => tidyPath(`${textAt(config, "themesdir") ?? "themes"}/${theme}`));

export function staticMounts(config: Mapping, languages: Languages): Mount[] {
  const folders = languages
    .filter(({ isDisabled }) => !isDisabled)
    .flatMap(({ config }) => [
      ...itemsOf(config.staticdir ?? "static"),
      ...Object.keys(config).flatMap((key) => (/^staticdir\d+$/.test(key) ? itemsOf(config[key]) : [])),
    ]);
  const usual = [...new Set(folders)].reverse().map((folder) => plainMount(folder));
  return [
    ...mountsOf(languages, "static", usual),
    ...themeFolders(config).map((theme) => plainMount(`${theme}/static`)),
  ];
}

export const assetMounts = (config: Mapping, languages: Languages): Mount[] =>
  mountsOf(languages, "assets", [plainMount(textAt(config, "assetdir") ?? "assets")]);

/** Where the mount puts a file. Undefined if it lies elsewhere or is left out. */
export function mountedPath({ source, target, includes }: Mount, file: string): string | undefined {
  const rest = file === source ? "" : below(source, file);
  return rest === undefined || (rest !== "" && includes?.(rest) === false) ? undefined : joinPath(target, rest);
}

/** Since 0.123, Hugo follows no symbolic link below a mount's source. That source may itself be one. */
export function filesBehindLinks(folder: Folder, mounts: readonly Mount[]): string[] {
  return mounts.flatMap(({ source }) => {
    const files = [...mounted(folder.files, source)].map(([, file]) => file);
    const linked = files.filter((file) => folder.linkedTo(file));
    return linked.length < files.length ? linked : [];
  });
}

/** Files by the path that the mounts give them. The first mount wins. */
export function mountedFiles(mounts: readonly Mount[], files: readonly string[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const mount of mounts) {
    for (const file of files) {
      const path = mountedPath(mount, file);
      if (path && !found.has(path)) found.set(path, file);
    }
  }
  return found;
}

/** Templates get one data folder, so of several mounts the first counts. */
export const dataFolderOf = (config: Mapping, languages: Languages): string | undefined =>
  mountsOf(languages, "data", [plainMount(textAt(config, "datadir") ?? "data")]).find(({ target }) => target === "")
    ?.source;
