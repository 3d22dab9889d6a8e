// The parts of a post that a search reads, and their language.
import { memo } from "../../base/memo.js";
import { editionOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import type { Matcher } from "./matcher.js";
import { paragraphsWith, type VisibleText, visibleText } from "./visible-text.js";

export const languageOf = (site: Site, post: Post): string => post.lang ?? editionOf(site, post.edition).config.culture;

export const tagsOf = ({ tags }: Post): string =>
  tags
    .map(({ name }) => name)
    .join(", ")
    .normalize();

const wantedBy = memo((matchers: readonly Matcher[]) => paragraphsWith(matchers.map((one) => one.clueInMarkdown)));

/** All of it, or as much as `matchers` may match. It is made anew each time, since keeping it would double the posts' memory. */
export function textOf(site: Site, post: Post, matchers?: readonly Matcher[]): VisibleText {
  const { text, isAsWritten } = markdownOf(site, post);
  const markdown = isAsWritten && post.source.document.isPlainUtf8 ? text : text.normalize();
  const syntax = {
    showsTags: site.config.html === "escape",
    hasIndentedCode: site.format.dialect?.indentedCode !== false,
  };
  return visibleText(markdown, syntax, matchers && wantedBy(matchers));
}
