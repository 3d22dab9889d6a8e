import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import { lastPartOf, parentOf } from "../../files/file-paths.js";
import { listPath } from "../../site/addresses/routes.js";
import { termName } from "../../site/posts/groups.js";
import type { Site } from "../../site/site.js";
import type { CategoryNode, TagEntry } from "../models.js";
import { categoryTitle } from "./frame.js";

export const collator = memo(({ culture }: Config) => new Intl.Collator([culture, "en"], { numeric: true }));

const subcategories = memo((site: Site): Map<string, string[]> => {
  const children = new Map<string, string[]>();
  for (const key of [...site.catalog.groups.category.keys()].sort(collator(site.config).compare)) {
    addUnder(children, parentOf(key), key);
  }
  return children;
});

export function categoriesUnder(site: Site, parent: string): CategoryNode[] {
  return (subcategories(site).get(parent) ?? []).map((key) => ({
    name: lastPartOf(key),
    path: key,
    title: categoryTitle(site.catalog, key),
    url: site.urls.of(listPath({ view: "category", key })),
    count: site.catalog.groups.category.get(key)?.length ?? 0,
    children: categoriesUnder(site, key),
  }));
}

export function allTags({ catalog, urls, config }: Site): TagEntry[] {
  return [...catalog.groups.tag]
    .map(([key, posts]) => ({
      name: termName(catalog.groups, "tag", key),
      url: urls.of(listPath({ view: "tag", key })),
      count: posts.length,
    }))
    .sort((a, b) => collator(config).compare(a.name, b.name));
}
