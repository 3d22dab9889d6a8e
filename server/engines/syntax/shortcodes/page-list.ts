import { compareText } from "../../../files/file-paths.js";
import type { PostInfo } from "../../post-info.js";
import { asText } from "../markup.js";
import { addressOfPost } from "../post-links.js";

/** A section of pages is in none of donabe's lists, so its own page ends with links to them, as its template did. */
export function withPageList(markdown: string, section: PostInfo, posts: readonly PostInfo[]): string {
  const weightOf = ({ document }: PostInfo): number => Number(document.meta.weight) || Number.MAX_SAFE_INTEGER;
  const items = posts
    .filter(({ name, language }) => language === section.language && name.startsWith(`${section.name}/`))
    .sort((a, b) => weightOf(a) - weightOf(b) || compareText(a.name, b.name))
    .map((post) => `- [${asText(post.title)}](${addressOfPost(post, post.name)})\n`);
  return items.length > 0 ? `${markdown.trimEnd()}\n\n<!-- -->\n\n${items.join("")}` : markdown;
}
