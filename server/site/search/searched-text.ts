import { memo } from "../../base/memo.js";
import type { Post } from "../posts/post.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import type { Matcher } from "./matcher.js";
import { surelyShown } from "./rough-text.js";

// The parts of a post that a search reads.

export const tagsOf = ({ tags }: Post): string =>
  tags
    .map(({ name }) => name)
    .join(", ")
    .normalize();

/** A rough look at a longer text would keep the server's thread, so that one is judged by its page, which the pool renders. */
export const longestRoughText = 50_000;

/** It is made anew each time, since keeping it would double the posts' memory. */
export async function sourceOf(site: Site, post: Post): Promise<string> {
  const { text, isAsWritten } = await markdownOf(site, post);
  return isAsWritten && post.source.document.isPlainUtf8 ? text : text.normalize();
}

const cluesOf = memo(
  (matchers: readonly Matcher[]) => new RegExp(matchers.map((one) => one.clueInMarkdown || ".").join("|"), "gu"),
);

/** As much of what a page is sure to show as `matchers` may match. */
export const sureTextFor = (markdown: string, matchers: readonly Matcher[]): string =>
  surelyShown(markdown, cluesOf(matchers));

/** Whether a text may hold a term at all. Most do not, and this is far quicker than reading them. */
export const hasClue = (markdown: string, matchers: readonly Matcher[]): boolean =>
  markdown.search(cluesOf(matchers)) >= 0 || /&#?\w+;/.test(markdown);
