// Posts as engines are shown them.
import { DateTime } from "luxon";
import { memo } from "../../base/memo.js";
import { type Config, languagesOf } from "../../content/config.js";
import type { PostInfo } from "../../engines/post-info.js";
import type { Site } from "../site.js";
import type { Post } from "./post.js";
import { isPublic, stateOf } from "./visibility.js";

export function infoOf(post: Post, config: Config): PostInfo {
  const { file, kind, name, category, path, title, source } = post;
  return {
    ...{ file, name, category, path, title },
    kind: kind === "sidebar" ? "introduction" : kind,
    date: DateTime.fromMillis(post.date, { zone: config.timezone, locale: "en" }),
    paths: post.revisions.map(({ path }) => path),
    language: post.edition || languagesOf(config)[0],
    document: source.withDefaults ?? source.document,
  };
}

/** The posts for an engine, newest first. No draft is among them, even under `--dev`. */
export const postInfosOf = memo(({ catalog, config }: Site) => {
  const posts = catalog.shown.filter((post) => isPublic(stateOf(post, catalog.now))).reverse();
  const open = posts.map((post) => infoOf(post, config));
  const listed = open.filter(({ kind }, at) => kind !== "introduction" && posts[at]?.markedState === "published");
  return { open, listed };
});
