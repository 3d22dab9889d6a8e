import type { ListTarget, OldList } from "../../engine.js";
import { mappingAt, textAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { categoryOf, languageEntry, termsOf } from "./describe.js";
import { type HugoLanguage, taxonomiesOf } from "./languages.js";
import { branchPath, folderOf, urlize } from "./permalinks.js";
import type { HugoSite } from "./site.js";

/** `index.xml`, and those of the site's own output formats that are feeds. */
function feedNames({ config }: HugoLanguage): string[] {
  const own = Object.entries(mappingAt(config, "outputformats")).flatMap(([name, format]) => {
    const type = `${name} ${textAt(format, "mediatype")}`;
    const extension = /json/.test(type) ? "json" : "xml";
    return /rss|atom|feed/.test(type) ? `${textAt(format, "basename") ?? "index"}.${extension}` : [];
  });
  return [...new Set(["index.xml", ...own])];
}

export function* oldLists(site: HugoSite, posts: readonly PostInfo[]): Generator<OldList> {
  for (const language of site.liveLanguages) {
    const pager = textAt(language.config, "pagination.path", "paginatepath") ?? "page";
    const feeds = feedNames(language);
    const targets = new Map<string, ListTarget>([["", { view: "index" }]]);
    const taxonomies = taxonomiesOf(language);
    for (const taxonomy of taxonomies) targets.set(taxonomy, { view: "tags" });
    for (const post of posts) {
      const page = site.tree.pageAt(post.file);
      if (page?.language !== language) continue;
      for (const taxonomy of taxonomies) {
        for (const key of termsOf(post.document.meta, taxonomy)) {
          targets.set(`${taxonomy}/${urlize(key, language)}`, { view: "tag", key });
        }
      }
      for (const section of site.tree.sectionsOf(page)) {
        const key = categoryOf(site, section);
        if (post.kind === "article") targets.set(section, key ? { view: "category", key } : { view: "index" });
        else if (!targets.has(section) && !site.tree.branchAt(section, language))
          targets.set(section, { view: "index" });
      }
    }
    for (const [branch, target] of targets) {
      const path = branchPath(site, branch, language);
      const to = { ...target, language: languageEntry(site, language) };
      // Before 0.123, `uglyURLs` applied to a section's URL too.
      if (language.config.uglyurls && branch !== "") yield { path: `${folderOf(path).slice(0, -1)}.html`, to };
      // Older releases left a hyphen in the place of the signs that end a term such as C++.
      if (path.endsWith("-/")) yield { path: `${path.slice(0, -2)}/`, to };
      if (branch === "" && site.languages.length > 1) yield { path: `/${language.key}/`, to };
      yield {
        path,
        to,
        pagePath: (number) => `${folderOf(path)}${pager}/${number}/`,
        feeds: feeds.map((name) => folderOf(path) + name),
      };
    }
  }
}
