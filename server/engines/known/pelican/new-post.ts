import { joinPath } from "../../../files/file-paths.js";
import type { NewPost } from "../../engine.js";
import type { PelicanConfig } from "./config.js";
import { slugify } from "./slugs.js";

export function newPost(
  config: PelicanConfig,
  { title, folder, isDraft, now }: NewPost,
): { file: string; text: string } {
  const slug = slugify(config, title).replace(/[/\\.]/g, "-") || "untitled";
  // The slug is stored so that a new title does not move the post, and the status because the default may be draft.
  const header = [
    `Title: ${title.replace(/\s+/g, " ").trim()}`,
    `Date: ${now.toFormat("yyyy-MM-dd HH:mm", { locale: "en-US" })}`,
    `Slug: ${slug}`,
    `Status: ${isDraft ? "draft" : "published"}`,
  ];
  const file = joinPath(config.content, config.paths("ARTICLE_PATHS")[0] ?? "", folder, `${slug}.md`);
  return { file, text: `${header.join("\n")}\n\n` };
}
