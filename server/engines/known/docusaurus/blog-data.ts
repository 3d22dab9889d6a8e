// A section's authors.yml and tags.yml.
import { textOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import type { Probe } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { fromTop, kebabCase } from "../../syntax/mdx/paths.js";
import type { Section } from "./config.js";

export interface BlogData {
  /** The byline of a post with this metadata. */
  authorOf(meta: Mapping): string | undefined;
  tagsOf(meta: Mapping): { label: string; permalink: string }[];
  readonly problems: readonly Problem[];
}

export function readBlogData(folder: Probe, { folder: top, options }: Section): BlogData {
  const read = (option: string, usual: string) => {
    const file = fromTop(top, (typeof options[option] === "string" && options[option]) || usual);
    return parseSettings(file, folder.readConfig(file));
  };
  const [authors, tags] = [read("authorsMapPath", "authors.yml"), read("tags", "tags.yml")];
  const entryOf = (map: Mapping, key: string) => (Object.hasOwn(map, key) ? map[key] : undefined);
  return {
    authorOf(meta) {
      const names = listAt(meta, "authors").map((one) => {
        const key = isMapping(one) ? textOf(one.key) : textOf(one);
        return textAt(one, "name") ?? textAt(entryOf(authors.value, key), "name") ?? key;
      });
      return names.filter(Boolean).join(", ") || textAt(meta, "author");
    },
    tagsOf: (meta) =>
      listAt(meta, "tags").flatMap((one) => {
        const key = textOf(one);
        const known = isMapping(one) ? one : entryOf(tags.value, key);
        const label = textAt(known, "label") ?? key;
        return label ? { label, permalink: textAt(known, "permalink") ?? kebabCase(key) } : [];
      }),
    problems: [...authors.problems, ...tags.problems],
  };
}
