import type { OldList } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { urlPath } from "../../kit/paths.js";
import type { PostInfo } from "../../post-info.js";
import { tagsOf } from "./blog-data.js";
import type { Section } from "./config.js";

export function* listsOf(section: Section, posts: readonly PostInfo[], language?: string): Generator<OldList> {
  const { kind, route, options, locale } = section;
  if (kind !== "blog") return;
  const path = (...parts: string[]): string => urlPath([locale, route, ...parts], false);
  const base = (name: string, usual: string): string => textAt(options, `${name}BasePath`) ?? usual;
  const paged = (...parts: string[]): Pick<OldList, "path" | "pagePath"> => ({
    path: path(...parts),
    pagePath: (page) => path(...parts, base("page", "page"), String(page)),
  });
  const feeds = ["rss.xml", "atom.xml", "feed.json"].map((name) => path(name));
  yield { ...paged(), to: { view: "index", language }, feeds };
  yield { path: path(base("archive", "archive")), to: { view: "archives", language } };
  yield { path: path(base("tags", "tags")), to: { view: "tags", language } };
  const tags = posts.flatMap(({ document }) => tagsOf(section, document.meta));
  for (const [permalink, key] of new Map(tags.map(({ label, permalink }) => [permalink, label])))
    yield { ...paged(base("tags", "tags"), permalink), to: { view: "tag", key, language } };
}
