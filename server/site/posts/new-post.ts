import { DateTime } from "luxon";
import { fileNameFor, newPostText } from "../../content/new-post.js";
import { joinPath } from "../../files/file-paths.js";
import type { Site } from "../site.js";

/** Where a new post goes and how it starts, in the form of the blog's engine if it has one. */
export function newPostIn(
  { engine, layout, config }: Site,
  title: string,
  folder: string,
  isDraft: boolean,
): { file: string; text: string } {
  if (engine)
    return engine.blog.newPost({
      title,
      folder,
      isDraft,
      now: DateTime.now().setZone(config.timezone).setLocale("en").startOf("second"),
    });
  return { file: joinPath(layout.articles, folder, `${fileNameFor(title)}.md`), text: newPostText(title, isDraft) };
}
