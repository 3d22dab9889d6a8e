import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import { lastPartOf, parentOf } from "../../files/file-paths.js";
import { listPath } from "../../site/addresses/routes.js";
import { tagName } from "../../site/posts/groups.js";
import type { Site } from "../../site/site.js";
import type { CategoryNode, Model } from "../models.js";
import type { ViewContext } from "../view-context.js";
import { categoryTitle, frame } from "./frame.js";

export const collator = memo(({ culture }: Config) => new Intl.Collator([culture, "en"], { numeric: true }));

const subcategories = memo((site: Site): Map<string, string[]> => {
  const children = new Map<string, string[]>();
  for (const key of [...site.catalog.byCategory.keys()].sort(collator(site.config).compare)) {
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
    count: site.catalog.byCategory.get(key)?.length ?? 0,
    children: categoriesUnder(site, key),
  }));
}

export async function categoriesView(context: ViewContext): Promise<Model & { categories: CategoryNode[] }> {
  const title = context.site.theme.translate("categories");
  return {
    ...(await frame(context, { view: "categories", title, path: "/categories" })),
    categories: categoriesUnder(context.site, ""),
  };
}

export async function tagsView(
  context: ViewContext,
): Promise<Model & { tags: { name: string; url: string; count: number }[] }> {
  const { site } = context;
  const tags = [...site.catalog.byTag]
    .map(([key, posts]) => ({
      name: tagName(site.catalog, key),
      url: site.urls.of(listPath({ view: "tag", key })),
      count: posts.length,
    }))
    .sort((a, b) => collator(site.config).compare(a.name, b.name));
  return { ...(await frame(context, { view: "tags", title: site.theme.translate("tags"), path: "/tags" })), tags };
}
