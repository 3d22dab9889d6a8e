import { itemsOf } from "../../../content/metadata/text-of.js";
import { joinPath } from "../../../files/file-paths.js";
import type { ListTarget, OldList } from "../../engine.js";
import { listAt, textAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { languageEntry, termsOf } from "./describe.js";
import { sectionPath, slugify } from "./permalinks.js";
import { categoryOf, postSectionsOf, sectionAt } from "./sections.js";
import type { ZolaSite } from "./site.js";

export function* oldLists(site: ZolaSite, posts: readonly PostInfo[]): Generator<OldList> {
  for (const language of site.languages) {
    const settings = site.settingsIn(language);
    const named = [settings, site.config].flatMap((one) => itemsOf(one.feed_filenames ?? one.feed_filename));
    // Zola's feed was rss.xml before it was atom.xml.
    const feeds = named.length > 0 ? [...new Set(named)] : ["atom.xml", "rss.xml"];
    function list(folder: string, to: ListTarget, pager = "page"): OldList {
      const path = sectionPath(site, folder, language);
      return {
        path,
        to: { ...to, language: languageEntry(site, language) },
        pagePath: (number) => `${path}${pager}/${number}/`,
        feeds: feeds.map((name) => path + name),
      };
    }

    const own = posts.filter(({ file }) => site.pageAt(file)?.language === language);
    for (const path of new Set(["", ...postSectionsOf(site).all])) {
      const section = sectionAt(site, path, language);
      const isPublic = path === "" || (section && own.some(({ name }) => name.startsWith(`${path}/`)));
      const key = categoryOf(site, path, language);
      if (isPublic)
        yield list(path, key ? { view: "category", key } : { view: "index" }, textAt(section?.meta, "paginate_path"));
    }
    const terms = own.flatMap(({ document }) => termsOf(document.meta));
    for (const taxonomy of listAt(settings, "taxonomies")) {
      const name = textAt(taxonomy, "name") ?? "";
      const folder = joinPath(textAt(site.config, "taxonomy_root") ?? "", slugify(site, name, "taxonomies"));
      yield list(folder, { view: "tags" });
      const pager = textAt(taxonomy, "paginate_path");
      for (const key of new Set(terms.flatMap(([owner, term]) => (owner === name ? term : []))))
        yield list(`${folder}/${slugify(site, key, "taxonomies")}`, { view: "tag", key }, pager);
    }
  }
}
