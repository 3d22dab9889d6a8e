// Why Hugo does not publish a page, or may not, where its own front matter has no mark that says so.
import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { type Fault, quoted, warningAt } from "../../../content/problem.js";
import { listAt, mappingAt, valueAt } from "../../kit/mappings.js";
import type { HugoFile, HugoPage } from "./content-tree.js";
import { branchesAbove, matrixOf } from "./front-matter.js";
import type { HugoLanguage } from "./languages.js";
import { globFilter } from "./mounts.js";
import type { HugoSite } from "./site.js";
import { exclusionsBy, isSelected } from "./sites-matrix.js";
import { isTargeted, kindOf } from "./targets.js";

const held = (why: string, line = 1): Fault => warningAt(line, `held back, because ${why}`);

const exclusionOf = (site: HugoSite, page: HugoFile, written?: Document) =>
  exclusionsBy(page.language, matrixOf(site, page, written))[0];

/** Says why Hugo builds no page of a file for the served site. These reasons also hide a section's other files. */
export function heldAsUnbuilt(site: HugoSite, page: HugoFile, written: Document): Fault | undefined {
  const exclusion = exclusionOf(site, page, written);
  if (exclusion?.dimension === "language")
    return held(
      `sites.matrix.languages leaves out its file's language, ${quoted(exclusion.served)}; name the file like tea.fr.md`,
    );
  if (exclusion) {
    const { dimension, patterns, served } = exclusion;
    const why = `it is for the ${dimension}s ${quoted(patterns.join(", "))} and only ${quoted(served)} is served`;
    const line = written.entries.find(({ key }) => key.toLowerCase() === "sites")?.line;
    return held(`${why}; add that ${dimension} to sites.matrix.${dimension}s in its front matter to publish it`, line);
  }
  const { config } = page.language;
  const segments = itemsOf(config.rendersegments)
    .map((name) => mappingAt(config, "segments")[name.toLowerCase()])
    .filter(isMapping);
  return segments.length === 0 || segments.some((segment) => isInSegment(segment, page))
    ? undefined
    : held("it is in none of the config's renderSegments; add it to one, or remove that setting");
}

/** `document` has what cascades down to it, and `path` is its URL. */
export function heldAsPage(site: HugoSite, page: HugoFile, document: Document, path: string): Fault | undefined {
  const { folder, tree } = site;
  const rivals = tree.pagesAt(page.path, page.language);
  const built = rivals.find((one) => one.file === page.file || !exclusionOf(site, one, folder.document(one.file)));
  if (built && built.file !== page.file) return held(`${built.file} takes its place; remove or rename one of them`);
  const usual = valueAt(page.language.config, `outputs.${kindOf(page)}`);
  const outputs = itemsOf(valueAt(document.meta, "outputs") ?? usual);
  if (outputs.length > 0 && !outputs.some((name) => /^html$/i.test(name)))
    return held(`its outputs are only ${quoted(outputs.join(", "))}; add html to them to publish it`);
  if (!isDeployed(page.language, path.replace(/\/$/, "/index.html")))
    return held("the config's deployment targets leave it out; change their include or exclude to publish it");
  if (document.form === "none" && document.bodyBytes.subarray(0, 2).toString() === "#+")
    return held("its front matter is in Org, which is not read; write it in YAML or TOML");
  // Before 0.123, Hugo left out all that lay in a draft section. Now it does not, and no config says which is used.
  for (const branch of branchesAbove(tree, page)) {
    const index = folder.document(branch.file);
    if (index?.unreadable) return held(`${branch.file} cannot be read and may hide it; correct that file`);
    if (index?.draft && branch.path !== "") return held(`${branch.file} is a draft; change that to publish it`);
  }
  return undefined;
}

/** Whether `hugo deploy` would upload the file that has this URL. */
export function isDeployed({ config }: HugoLanguage, path: string): boolean {
  const targets = listAt(config, "deployment.targets").filter(isMapping);
  return targets.length === 0 || targets.some((target) => uploadsOf(target)(path.slice(1)));
}

const uploadsOf = memo(({ include = "**", exclude }: Mapping) => globFilter(itemsOf(include), itemsOf(exclude)));

/**
 * A segment without `includes` is taken to include everything. New releases of Hugo would render nothing for it, so a
 * working site with such a config was built by an older one.
 */
function isInSegment(segment: Mapping, subject: HugoPage): boolean {
  const matches = (key: string): boolean =>
    listAt(segment, key).some((filter) => isMapping(filter) && matcherOf(filter)(subject));
  return (listAt(segment, "includes").length === 0 || matches("includes")) && !matches("excludes");
}

/** A segment's filter is a target that can also name an output format, and kinds and paths to leave out, as `! /x`. */
const matcherOf = memo((filter: Mapping) => {
  const [kinds, paths] = [itemsOf(filter.kind), itemsOf(filter.path)];
  const wanted = (patterns: string[]): string[] => patterns.filter((one) => !one.startsWith("! "));
  const unwanted = (patterns: string[]): string[] => patterns.flatMap((one) => /^! (.*)/.exec(one)?.[1] ?? []);
  const target = { ...filter, kind: wanted(kinds), path: wanted(paths) };
  const exceptions = [...unwanted(kinds).map((kind) => ({ kind })), ...unwanted(paths).map((path) => ({ path }))];
  const isHtml = isSelected(itemsOf(filter.output), "html");
  return (subject: HugoPage): boolean =>
    isHtml && isTargeted(target, subject) && !exceptions.some((one) => isTargeted(one, subject));
});
