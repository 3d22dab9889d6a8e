// A post's authors and tags, as its section's authors.yml and tags.yml fill them in.

import kebabCase from "lodash/kebabCase.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { listAt, textAt } from "../../kit/mappings.js";
import type { Section } from "./config.js";

const entryOf = (map: Mapping, key: string) => (Object.hasOwn(map, key) ? map[key] : undefined);

export function bylineOf({ authors }: Section, meta: Mapping): string | undefined {
  const names = listAt(meta, "authors").map((one) => {
    const key = isMapping(one) ? textOf(one.key) : textOf(one);
    return textAt(one, "name") ?? textAt(entryOf(authors, key), "name") ?? key;
  });
  return names.filter(Boolean).join(", ") || textAt(meta, "author");
}

export function tagsOf({ tags }: Section, meta: Mapping): { label: string; permalink: string }[] {
  return listAt(meta, "tags").flatMap((one) => {
    const key = textOf(one);
    const known = isMapping(one) ? one : entryOf(tags, key);
    const label = textAt(known, "label") ?? key;
    return label ? { label, permalink: textAt(known, "permalink") ?? kebabCase(key) } : [];
  });
}
