import { joinPath } from "../../../files/file-paths.js";
import type { ListTarget, OldList } from "../../engine.js";
import type { PostInfo } from "../../post-info.js";
import type { HexoConfig } from "./config.js";
import { categoriesOf, categorySlug, tagsOf, termSlug } from "./terms.js";

export function oldLists(config: HexoConfig, posts: readonly PostInfo[]): Iterable<OldList> {
  const lists = new Map<string, OldList>();
  function add(folder: string, to: ListTarget, feeds: readonly string[] = []): void {
    const path = folder ? `/${folder}/` : "/";
    const pagePath = (page: number): string => `${path}${joinPath(config.folder("pagination_dir"), String(page))}/`;
    if (!lists.has(path)) lists.set(path, { path, to, pagePath, feeds });
  }
  const [archives = "", tags = "", categories = ""] = ["archive_dir", "tag_dir", "category_dir"].map(config.folder);

  add(config.folder("index_generator.path"), { view: "index" }, feedPaths(config));
  add(archives, { view: "archives" });
  add(tags, { view: "tags" });
  // Hexo's categories become tags in donabe, so the list of categories leads to the list of tags.
  add(categories, { view: "tags" });
  for (const { kind, date, document } of posts) {
    if (kind !== "article") continue;
    for (const key of [`${date.year}`, `${date.year}/${String(date.month).padStart(2, "0")}`])
      add(joinPath(archives, key), { view: "archives", key });
    for (const key of tagsOf(document)) add(joinPath(tags, termSlug(config, "tag_map", key)), { view: "tag", key });
    for (const line of categoriesOf(document))
      for (const [depth, key] of line.entries())
        add(joinPath(categories, categorySlug(config, line.slice(0, depth + 1))), { view: "tag", key });
  }
  return lists.values();
}

/** hexo-generator-feed names a feed by its type, unless it is given a path. */
function feedPaths(config: HexoConfig): string[] {
  const [paths, types] = [config.list("feed.path"), config.list("feed.type")];
  const names = paths.length > 0 ? paths : (types.length > 0 ? types : ["atom"]).map((type) => `${type}.xml`);
  return names.map((name) => `/${name.replace(/^\//, "")}`);
}
