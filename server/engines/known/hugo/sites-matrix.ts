// Since 0.153, Hugo builds a site for each role and version, and a `sites.matrix` says which of them get a file.
// donabe serves the site of the default role and version, and cannot ask who a reader is.
import { memo } from "../../../base/memo.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping, Value } from "../../../content/metadata/values.js";
import { compareText, lastPartOf } from "../../../files/file-paths.js";
import { globMatcher } from "../../kit/globs.js";
import { mappingAt, textAt, valueAt } from "../../kit/mappings.js";

const dimensions = ["role", "version"] as const;
type Dimension = (typeof dimensions)[number];

/** The patterns for the roles and versions that something is meant for. With none, it is meant for the default one. */
export type Matrix = Readonly<Record<Dimension, readonly string[]>>;

export const matrixAt = (owner: Value | undefined): Matrix => ({
  role: itemsOf(valueAt(owner, "sites.matrix.roles")),
  version: itemsOf(valueAt(owner, "sites.matrix.versions")),
});

/** As in `tea._role_member_.md`. */
const identifier = /\._(role|version|language)_(.+?)_(?=\.|$)/gi;

export const withoutIdentifiers = (name: string): string => name.replace(identifier, "");

export const identifiersIn = (file: string, kind: Dimension | "language"): string[] =>
  [...lastPartOf(file).matchAll(identifier)].flatMap(([, key, value = ""]) =>
    key?.toLowerCase() === kind ? value : [],
  );

export const matrixInName = (file: string): Matrix => ({
  role: identifiersIn(file, "role"),
  version: identifiersIn(file, "version"),
});

/** Each dimension as `own` gives it, or else as `inherited` does. */
export const overriding = (own: Matrix, inherited: Matrix | undefined): Matrix => ({
  role: own.role.length > 0 ? own.role : (inherited?.role ?? []),
  version: own.version.length > 0 ? own.version : (inherited?.version ?? []),
});

/** `v2.0.0-beta` is older than `v2.0.0`. */
function newestFirst(a: string, b: string): number {
  const compare = (one: string, other: string): number => other.localeCompare(one, "en", { numeric: true });
  const [releaseA, releaseB] = [a.replace(/-.*/, ""), b.replace(/-.*/, "")];
  return compare(releaseA, releaseB) || Number(a !== releaseA) - Number(b !== releaseB) || compare(a, b);
}

/** The names in Hugo's order, and the default among them. */
const declaredIn = memo((config: Mapping) => {
  function read(dimension: Dimension, usual: string, compare: typeof compareText): { names: string[]; served: string } {
    const declared = mappingAt(config, `${dimension}s`);
    const weightOf = (name: string): number => Number(textAt(declared[name], "weight")) || Number.MAX_SAFE_INTEGER;
    const names = Object.keys(declared).sort((a, b) => weightOf(a) - weightOf(b) || compare(a, b));
    const served = textAt(config, `defaultcontent${dimension}`)?.toLowerCase() ?? names[0] ?? usual;
    return { names: names.length > 0 ? names : [served], served };
  }
  return { role: read("role", "guest", compareText), version: read("version", "v1.0.0", newestFirst) };
});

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
      // The greatest comes first.
      const [place, bound] = [names.indexOf(name), names.indexOf(operand.toLowerCase())];
      if (bound < 0 || !operator.includes(place < bound ? ">" : place > bound ? "<" : "=")) return false;
    }
  }
  return globs.length === 0 || matches(globs);
}

/** The dimension in which `matrix` leaves out the site that is served, if there is one, and that site's name in it. */
export function exclusionBy(config: Mapping, matrix: Matrix): { dimension: Dimension; served: string } | undefined {
  for (const dimension of dimensions.filter((one) => matrix[one].length > 0)) {
    const { names, served } = declaredIn(config)[dimension];
    if (!isSelected(matrix[dimension], served, names)) return { dimension, served };
  }
  return undefined;
}

/** Whether a target takes in the site that is served. Hugo ignores patterns that select no site at all. */
export const targetsServedSite = (config: Mapping, matrix: Matrix): boolean =>
  dimensions.every((dimension) => {
    if (matrix[dimension].length === 0) return true;
    const { names, served } = declaredIn(config)[dimension];
    const selected = names.filter((name) => isSelected(matrix[dimension], name, names));
    return selected.length === 0 || selected.includes(served);
  });
