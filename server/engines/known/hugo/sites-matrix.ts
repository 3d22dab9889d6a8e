// Since 0.153, Hugo builds a site for each language, role and version, and a `sites.matrix` says which of them get a file.
// donabe serves those of the default role and version, and cannot ask who a reader is.
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Value } from "../../../content/metadata/values.js";
import { lastPartOf } from "../../../files/file-paths.js";
import { globMatcher } from "../../kit/globs.js";
import { mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import { type HugoLanguage, keysByWeight } from "./languages.js";

const dimensions = ["role", "version", "language"] as const;
type Dimension = (typeof dimensions)[number];

/**
 * The patterns that say which sites a file is meant for. Only the first entry for a dimension counts, and a dimension
 * without an entry means the default site.
 */
export type Matrix = readonly { readonly dimension: Dimension; readonly patterns: readonly string[] }[];

const matrixFrom = (read: (key: Dimension) => readonly string[]): Matrix =>
  dimensions.map((dimension) => ({ dimension, patterns: read(dimension) })).filter((one) => one.patterns.length > 0);

export const matrixAt = (owner: Value | undefined): Matrix =>
  matrixFrom((key) => itemsOf(valueAt(owner, `sites.matrix.${key}s`)));

/** As in `tea._role_member_.md`. */
const identifier = /\._(role|version|language)_(.+?)_(?=\.|$)/gi;

export const withoutIdentifiers = (name: string): string => name.replace(identifier, "");

export function matrixInName(file: string): Matrix {
  const found = [...lastPartOf(file).matchAll(identifier)];
  return matrixFrom((wanted) => found.flatMap(([, key, value = ""]) => (key?.toLowerCase() === wanted ? value : [])));
}

/** `v2.0.0-beta` is older than `v2.0.0`. */
function newestFirst(a: string, b: string): number {
  const compare = (one: string, other: string): number => other.localeCompare(one, "en", { numeric: true });
  const [releaseA, releaseB] = [a.replace(/-.*/, ""), b.replace(/-.*/, "")];
  return compare(releaseA, releaseB) || Number(a !== releaseA) - Number(b !== releaseB) || compare(a, b);
}

/** The names in Hugo's order, and the one among them that a language's site has. */
function declaredIn({ config, key }: HugoLanguage, dimension: Dimension): { names: string[]; served: string } {
  const names = keysByWeight(mappingAt(config, `${dimension}s`), dimension === "version" ? newestFirst : undefined);
  const usual = textAt(config, `defaultcontent${dimension}`)?.toLowerCase() ?? names[0];
  const served = { role: usual ?? "guest", version: usual ?? "v1.0.0", language: key }[dimension];
  return { names: names.length > 0 ? names : [served], served };
}

/** Whether `name` matches one of the globs, if there are any, and meets each condition, such as `! fr` or `>= v2.0.0`. */
export function isSelected(patterns: readonly string[], name: string, names: readonly string[] = [name]): boolean {
  const matches = (globs: readonly string[]): boolean => globMatcher(globs, { nocase: true })(name);
  const globs: string[] = [];
  for (const pattern of patterns) {
    const [, operator, operand = ""] = /^(!|[<>]=?|[!=]=) +(.*)/.exec(pattern) ?? [];
    if (operator === undefined) globs.push(pattern);
    else if (operator === "!" || operator === "!=") {
      if (matches([operand])) return false;
    } else {
      // `names` is ordered from the greatest to the least, so a lower index means a greater name.
      const [place, bound] = [names.indexOf(name), names.indexOf(operand.toLowerCase())];
      if (bound < 0 || !operator.includes(place < bound ? ">" : place > bound ? "<" : "=")) return false;
    }
  }
  return globs.length === 0 || matches(globs);
}

/** The dimensions in which `matrix` leaves out the site that is served in a language, with that site's name in each. */
export const exclusionsBy = (language: HugoLanguage, matrix: Matrix) =>
  dimensions
    .flatMap((dimension) => matrix.find((one) => one.dimension === dimension) ?? [])
    .map((one) => ({ ...one, ...declaredIn(language, one.dimension) }))
    .filter(({ patterns, served, names }) => !isSelected(patterns, served, names));

/** Hugo ignores a target's patterns if they select no site at all. */
export const targetsServedSite = (language: HugoLanguage, matrix: Matrix): boolean =>
  exclusionsBy(language, matrix).every(
    ({ patterns, names }) => !names.some((name) => isSelected(patterns, name, names)),
  );
