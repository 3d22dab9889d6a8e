import { joinPath } from "../../../files/file-paths.js";
import type { NewPost } from "../../engine.js";
import { mappingAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { abbrlinkOf } from "./abbrlink.js";
import type { HexoConfig } from "./config.js";
import { dateParts, filled } from "./permalinks.js";
import { slugize } from "./terms.js";

/** A draft goes among the posts with `published: false`, so that publishing it moves no file. */
export function newPost(config: HexoConfig, { title, folder, isDraft, now }: NewPost): { file: string; text: string } {
  const name = filled(config.text("new_post_name"), {
    ...mappingAt(config.values, "permalink_defaults"),
    ...dateParts(now),
    title: joinPath(folder, slugize(title, config.values.filename_case) || "untitled"),
  });
  const text = yamlFrontMatter({
    title,
    date: `${now.toISODate()} ${now.toISOTime({ includeOffset: false, precision: "second" })}`,
    // Stored, so that a new title does not move the post.
    ...(config.text("permalink").includes(":abbrlink") && { abbrlink: abbrlinkOf(config, title) }),
    ...(isDraft && { published: false }),
  });
  return { file: joinPath(config.posts, /\.\w+$/.test(name) ? name : `${name}.md`), text };
}
