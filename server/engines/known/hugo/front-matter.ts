// A page's front matter as Hugo reads it: with what cascades down to it, and with the build options that hide it.
import type { Document } from "../../../content/document.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { foldersUpFrom, parentOf } from "../../../files/file-paths.js";
import { flagAt, listAt, mappingAt, textAt, valueAt, withDefaults } from "../../kit/mappings.js";
import type { ContentTree, HugoFile } from "./content-tree.js";
import type { HugoSite } from "./site.js";
import { type Matrix, matrixAt } from "./sites-matrix.js";
import { isTargeted } from "./targets.js";

const pathsAbove = (path: string): string[] => (path === "" ? [] : [...foldersUpFrom(parentOf(path)), ""]);

/** The branches above a page, nearest first and the home page last. */
export function branchesAbove(tree: ContentTree, { path, language }: HugoFile): HugoFile[] {
  return pathsAbove(path).flatMap((one) => tree.branchAt(one, language) ?? []);
}

const cascadesTo = (page: HugoFile, owners: readonly (Mapping | undefined)[]): Mapping[] =>
  owners
    .flatMap((owner) => listAt(owner, "cascade").filter(isMapping))
    .filter((cascade) => isTargeted(valueAt(cascade, "target") ?? valueAt(cascade, "_target"), page));

/** The sites that a page is for. Unlike other keys, `sites` cascades from the branches of every site, and only downwards. */
export function matrixOf({ folder, tree }: HugoSite, page: HugoFile, written?: Document): Matrix {
  const branches = pathsAbove(page.path).flatMap((one) =>
    tree.pagesAt(one, page.language).filter(({ form }) => form === "branch"),
  );
  const cascades = cascadesTo(page, [...branches.map(({ file }) => folder.document(file)?.meta), page.language.config]);
  return [...matrixAt(written?.meta), ...cascades.flatMap(matrixAt), ...page.matrix];
}

/** The nearest cascade wins, and the config's is the farthest. A branch's own applies to itself too. */
export function withCascades({ folder, tree }: HugoSite, page: HugoFile, document: Document): Document {
  const owners = [
    page.form === "branch" ? document.meta : undefined,
    ...branchesAbove(tree, page).map(({ file }) => folder.document(file)?.meta),
    page.language.config,
  ];
  const defaults = cascadesTo(page, owners)
    .flatMap((cascade) => [...Object.entries(cascade), ...Object.entries(mappingAt(cascade, "params"))])
    .map(([key, value]): [string, Value] => [key.toLowerCase(), value])
    .filter(
      ([key]) => !/^(_?target|params)$/.test(key) && valueAt(valueAt(document.meta, "params"), key) === undefined,
    );
  return withDefaults(document, Object.fromEntries(defaults.reverse()));
}

export function buildOptions(meta: Mapping): Record<"isRendered" | "isListed" | "publishesResources", boolean> {
  const option = (name: string): string => textAt(meta, `build.${name}`, `_build.${name}`)?.toLowerCase() ?? "";
  const isHeadless = flagAt(meta, "headless") === true;
  return {
    isRendered: !isHeadless && !/^(never|link|false|0)$/.test(option("render")),
    isListed: !/^(never|local|false|0)$/.test(option("list")),
    publishesResources: !isHeadless && !/^(false|0)$/.test(option("publishResources")),
  };
}
