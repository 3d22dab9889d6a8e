// Hugo sees the blog through mounts, each of which puts a folder of the repository at a place in content, static or assets.
import { posix } from "node:path";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping, Value } from "../../../content/metadata/values.js";
import { below, isWithin, joinPath } from "../../../files/file-paths.js";
import { treeMatcher, withPlainCaret } from "../../kit/globs.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import type { Languages } from "./languages.js";
import { exclusionBy, type Matrix, matrixAt } from "./sites-matrix.js";

export interface Mount {
  /** A folder or a single file. */
  readonly source: string;
  readonly target: string;
  readonly language?: string | undefined;
  readonly matrix?: Matrix;
  /** Takes a path below `source`. */
  readonly excludes?: (path: string) => boolean;
}

const tidy = (path: string): string => posix.normalize(`./${path}/`).replace(/^\.\/|\/$/g, "");
const plainMount = (source: string, language?: string): Mount => ({ source: tidy(source), target: "", language });

function declaredMounts(config: Mapping, component: string): Mount[] {
  return listAt(config, "module.mounts").flatMap((mount) => {
    const [source, target] = [textAt(mount, "source"), tidy(textAt(mount, "target") ?? "")];
    if (source === undefined || !isWithin(component, target)) return [];
    const [language] = itemsOf(valueAt(mount, "lang") ?? valueAt(mount, "sites.matrix.languages"));
    return {
      source: tidy(source),
      target: below(component, target) ?? "",
      language: language?.toLowerCase(),
      matrix: matrixAt(mount),
      excludes: filterOf(mount),
    };
  });
}

function filterOf(mount: Value): (path: string) => boolean {
  const files = itemsOf(valueAt(mount, "files"));
  const wanted = [...itemsOf(valueAt(mount, "includefiles")), ...files.filter((one) => !one.startsWith("!"))];
  const unwanted = [
    ...itemsOf(valueAt(mount, "excludefiles")),
    ...files.filter((one) => one.startsWith("!")).map((one) => one.slice(1).trim()),
  ];
  const [isWanted, isUnwanted] = [wanted, unwanted].map((globs) =>
    treeMatcher(globs.flatMap(asGlobs), { nocase: true }),
  );
  return (path) => Boolean(isUnwanted?.(path) || (wanted.length > 0 && !isWanted?.(path)));
}

/** In Hugo's patterns `**` crosses folders even inside a name, as in `**.psd`. */
export function asGlobs(pattern: string): string[] {
  const crossing = pattern.replace(/(?<=[^/{,])\*\*/g, "*/**").replace(/\*\*(?=[^/},])/g, "**/*");
  return [pattern, crossing].map(withPlainCaret);
}

/** The most particular source first, since a language's folder may lie inside the site's. Then those of the served site. */
export function contentMounts(config: Mapping, languages: Languages, articleDir: string | undefined): Mount[] {
  const declared = declaredMounts(config, "content");
  const byLanguage = languages.map(({ key, config }) => plainMount(textAt(config, "contentdir") ?? "content", key));
  const mounts = declared.length > 0 ? declared : byLanguage;
  const isOutside =
    articleDir !== undefined &&
    !mounts.some(({ source }) => isWithin(source, articleDir) || isWithin(articleDir, source));
  const isForOthers = ({ matrix }: Mount): number => Number(Boolean(matrix && exclusionBy(config, matrix)));
  return [...mounts, ...(isOutside ? [plainMount(articleDir)] : [])].sort(
    (a, b) => b.source.length - a.source.length || isForOthers(a) - isForOthers(b),
  );
}

export const themeFolders = (config: Mapping): string[] =>
  itemsOf(config.theme).map((theme) => tidy(`${textAt(config, "themesdir") ?? "themes"}/${theme}`));

/** Of two files at one path, that of the earlier mount is meant. */
export function staticMounts(config: Mapping, languages: Languages): Mount[] {
  const declared = declaredMounts(config, "static");
  const folders = languages
    .filter(({ isDisabled }) => !isDisabled)
    .flatMap(({ config }) => [
      ...itemsOf(config.staticdir ?? "static"),
      ...Object.keys(config).flatMap((key) => (/^staticdir\d+$/.test(key) ? itemsOf(config[key]) : [])),
    ]);
  const own = declared.length > 0 ? declared : [...new Set(folders)].reverse().map((folder) => plainMount(folder));
  return [...own, ...themeFolders(config).map((theme) => plainMount(`${theme}/static`))];
}

export function assetMounts(config: Mapping): Mount[] {
  const declared = declaredMounts(config, "assets");
  return declared.length > 0 ? declared : [plainMount(textAt(config, "assetdir") ?? "assets")];
}

/** Where the mount puts a file. Undefined if it lies elsewhere or is left out. */
export function mountedPath({ source, target, excludes }: Mount, file: string): string | undefined {
  const rest = file === source ? "" : below(source, file);
  return rest === undefined || (rest !== "" && excludes?.(rest)) ? undefined : joinPath(target, rest);
}

/** Files by the path that the mounts give them. */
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
