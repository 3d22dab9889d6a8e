// Tags and categories, and the slugs that Hexo gives them.
import hexoSlugize from "hexo-util/dist/slugize.js";
import type { Document } from "../../../content/document.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { isList, type Value } from "../../../content/metadata/values.js";
import { mappingAt } from "../../kit/mappings.js";
import type { HexoConfig } from "./config.js";

/** `letterCase` is as in `filename_case`: 1 for lower, 2 for upper, and anything else to leave it. */
export const slugize = (text: string, letterCase: Value | undefined): string =>
  hexoSlugize(text, { transform: typeof letterCase === "number" ? letterCase : 0 });

export const tagsOf = ({ meta }: Document): string[] => itemsOf(meta.tags ?? meta.tag);

/** A list is one line of descent, from the top. If it holds a list, each of its items is such a line. */
export function categoriesOf({ meta }: Document): string[][] {
  const value = meta.categories ?? meta.category;
  const lines = isList(value) && value.some(isList) ? value : [value];
  return lines.map((line) => itemsOf(line).slice(0, deepestCategory)).filter((line) => line.length > 0);
}

const deepestCategory = 20;

export function termSlug({ values }: HexoConfig, map: "tag_map" | "category_map", name: string): string {
  const names = mappingAt(values, map);
  return slugize((Object.hasOwn(names, name) && textOf(names[name])) || name, values.filename_case);
}

export const categorySlug = (config: HexoConfig, line: readonly string[]): string =>
  line.map((name) => termSlug(config, "category_map", name)).join("/");
