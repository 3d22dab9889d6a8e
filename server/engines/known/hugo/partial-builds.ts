// The pages that Hugo builds only for another role or version, or leaves out of the segments that it renders.
import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { type Fault, quoted, warningAt } from "../../../content/problem.js";
import { listAt, mappingAt } from "../../kit/mappings.js";
import type { HugoFile } from "./content-tree.js";
import { matrixOf, subjectOf } from "./front-matter.js";
import type { HugoSite } from "./site.js";
import { exclusionBy, isSelected } from "./sites-matrix.js";
import { type HugoPage, isTargeted } from "./targets.js";

export function heldAsUnbuilt(
  { folder, tree, config }: HugoSite,
  page: HugoFile,
  written: Document,
): Fault | undefined {
  const matrix = matrixOf(folder, tree, page, written);
  const exclusion = exclusionBy(config.values, matrix);
  if (exclusion) {
    const { dimension, served } = exclusion;
    const line = written.entries.find(({ key }) => key.toLowerCase() === "sites")?.line ?? 1;
    const why = `it is for the ${dimension}s ${quoted(matrix[dimension].join(", "))} and only ${quoted(served)} is served`;
    return warningAt(
      line,
      `held back, because ${why}; add that ${dimension} to sites.matrix.${dimension}s in its front matter to publish it`,
    );
  }
  const segments = itemsOf(config.values.rendersegments)
    .map((name) => mappingAt(config.values, "segments")[name.toLowerCase()])
    .filter(isMapping);
  return segments.length === 0 || segments.some((segment) => isInSegment(segment, subjectOf(page)))
    ? undefined
    : warningAt(
        1,
        "held back, because it is in none of the config's renderSegments; add it to one, or remove that setting",
      );
}

/** With no `includes`, new releases of Hugo render nothing, so a config that is in use means everything. */
function isInSegment(segment: Mapping, subject: HugoPage): boolean {
  const matches = (key: string): boolean =>
    listAt(segment, key).some((filter) => isMapping(filter) && matcherOf(filter)(subject));
  return (listAt(segment, "includes").length === 0 || matches("includes")) && !matches("excludes");
}

/** A segment's filter is a target that can also name an output format, and kinds and paths to leave out, as `! /x`. */
const matcherOf = memo((filter: Mapping) => {
  const wanted = (key: string): string[] => itemsOf(filter[key]).filter((one) => !one.startsWith("! "));
  const target = { ...filter, kind: wanted("kind"), path: wanted("path") };
  const exceptions = ["kind", "path"].flatMap((key) =>
    itemsOf(filter[key])
      .filter((one) => one.startsWith("! "))
      .map((one) => ({ [key]: one.slice(2) })),
  );
  const isHtml = isSelected(itemsOf(filter.output), "html");
  return (subject: HugoPage): boolean =>
    isHtml && isTargeted(target, subject) && !exceptions.some((one) => isTargeted(one, subject));
});
