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

/** Newest first. `shown` has the drafts too under `--dev`; the others never do. */
export const postInfosOf = memo(({ catalog, config }: Site) => {
  const all = catalog.shown
    .toReversed()
    .map((post) => ({ info: infoOf(post, config), state: stateOf(post, catalog.now) }));
  return {
    shown: all.map(({ info }) => info),
    open: all.filter(({ state }) => isPublic(state)).map(({ info }) => info),
    listed: all
      .filter(({ info, state }) => state === "published" && info.kind !== "introduction")
      .map(({ info }) => info),
  };
});
