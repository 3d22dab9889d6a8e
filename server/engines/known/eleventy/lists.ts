import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import type { OldList } from "../../engine.js";
import { mappingAt, textAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { isFeedTemplate } from "../../syntax/liquid/list-templates.js";
import { type EleventyReading, templateOf } from "./describe.js";
import { defaultPath, pathOfPermalink } from "./permalinks.js";

export function* oldLists(reading: EleventyReading, posts: readonly PostInfo[]): Generator<OldList> {
  const { config, folder, templates } = reading;
  const isPost = new Set(posts.map(({ file }) => file));
  const tags = new Set(posts.flatMap(({ document }) => itemsOf(document.meta.tags)));
  const feeds = config.script.callsOf("addPlugin").flatMap(([, options]) => {
    const path = textAt(options, "outputPath");
    return path && textAt(options, "collection.name") ? [pathOfPermalink(path)] : [];
  });
  for (const file of templates) {
    const written = isPost.has(file) ? undefined : folder.document(file);
    if (!written) continue;
    const { document, outcomeWith, filled } = templateOf(reading, file, written);
    const pathWith = (more: Mapping): string => pathOfPermalink(filled(outcomeWith(more).permalink ?? "", more));
    const pagination = mappingAt(document.meta, "pagination");
    const [paged = "", alias] = [textAt(pagination, "data"), textAt(pagination, "alias")];
    const { permalink } = outcomeWith({ pagination: { pageNumber: 0 }, ...(alias && { [alias]: "tag" }) });
    if (permalink && isFeedTemplate(document)) {
      if (!paged) feeds.push(pathWith({}));
    } else if (alias && permalink && /^collections($|\..*(tag|categor|topic))/i.test(paged)) {
      for (const key of tags) yield { path: pathWith({ [alias]: key }), to: { view: "tag", key } };
    } else if (paged.startsWith("collections.") && Number(pagination.size) > 1) {
      const pagePath = (page: number): string =>
        permalink
          ? pathWith({ pagination: { pageNumber: page - 1 } })
          : `${defaultPath(config, file)}${page > 1 ? `${page - 1}/` : ""}`;
      yield { path: pagePath(1), to: { view: "index" }, pagePath };
    }
  }
  yield { path: "/", to: { view: "index" }, feeds: feeds.filter((path) => path !== "/") };
}
