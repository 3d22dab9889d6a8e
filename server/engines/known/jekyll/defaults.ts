import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { below } from "../../../files/file-paths.js";
import { treeMatcher } from "../../kit/globs.js";
import { listAt, mappingAt, merged, textAt } from "../../kit/mappings.js";
import type { JekyllConfig } from "./config.js";

/** The config's `defaults` for a file. A longer path wins, then a scope with a type, then the later one. */
export function defaultsFinder(config: JekyllConfig): (path: string, type: string | undefined) => Mapping {
  const sets = listAt(config.values, "defaults")
    .filter(isMapping)
    .map((set) => {
      const written = (textAt(set, "scope.path") ?? "").replace(/^\//, "");
      const path = below(config.collectionsDir, written) ?? written;
      // A path covers whatever starts with it, even after a glob.
      return {
        length: written.length,
        type: textAt(set, "scope.type")?.replace(/^(page|post|draft)$/, "$1s"),
        covers: path.includes("*")
          ? treeMatcher([path.replace(/\*?\/?$/, "*")])
          : (file: string) => file.startsWith(path),
        values: mappingAt(set, "values"),
      };
    })
    .sort((a, b) => a.length - b.length || Number(a.type !== undefined) - Number(b.type !== undefined));
  return (path, type) =>
    sets
      .filter((set) => (set.type === undefined || set.type === type) && set.covers(path))
      .reduce<Mapping>((all, { values }) => merged(all, values), {});
}
