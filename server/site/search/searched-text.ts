import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { bodyOf, type Document } from "../../content/document.js";
import { onOneLine } from "../../content/reader-text.js";
import { filesInFences } from "../../markdown/fence-info.js";
import type { Post } from "../posts/post.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import { ignored } from "./matching/letters.js";
import type { Matcher } from "./matching/matcher.js";
import { hyphen, patternFor } from "./matching/matcher.js";
import type { Query } from "./matching/query.js";
import type { SearchedHead } from "./matching/ranking.js";
import { markupInWord, surelyShown } from "./rough-text.js";

// The parts of a post that a search reads.

export const headOf = memo(
  ({ title, tags, source }: Post): SearchedHead => ({
    title: title.normalize(),
    tags: tags
      .map(({ name }) => name)
      .join(", ")
      .normalize(),
    description: onOneLine(source.document.description ?? "").normalize(),
  }),
);

const formulaOrEmoji = /\$[^$]*[\\^_=+][^$]*\$|\\[([]|\\begin\{|(?:```|~~~) *math|<su[bp]>|(?<!\w):[a-z\d_+-]+:(?!\w)/;
const drawnSign = /[\p{sc=Greek}\p{S}\p{No}\u2100-\u214f\u{1d400}-\u{1d7ff}/_]/u;

const showsFile = memo(
  ({ bodyBytes }: Document) => bodyBytes.includes("file=") && filesInFences(String(bodyBytes)).length > 0,
);
const drawsSigns = memo((document: Document) => formulaOrEmoji.test(bodyOf(document)));
const showingFiles = memo((posts: readonly Post[]) => posts.filter(({ source }) => showsFile(source.document)));

/**
 * The posts whose pages may show a term that their markdown does not hold: in a file's code, or as `\alpha` shows α.
 */
export async function withUnwrittenText(posts: readonly Post[], query: Query): Promise<Set<Post>> {
  const found = new Set(showingFiles(posts));
  if (query.some(({ text }) => drawnSign.test(text)))
    await forEachInSlices(posts, (post) => drawsSigns(post.source.document) && found.add(post));
  return found;
}

/** A rough look at a longer text would keep the server's thread, so that one is judged by its page, which the pool renders. */
export const longestRoughText = 50_000;

/** A post's markdown as text. It is decoded anew each time, since keeping it would double the posts' memory. */
export async function sourceOf(site: Site, post: Post): Promise<string> {
  const { text, isAsWritten } = await markdownOf(site, post);
  return isAsWritten && post.source.document.isPlainUtf8 ? text : text.normalize();
}

/** A pattern for a clue as markdown may write it, entities apart. */
export const clueInMarkdown = ({ clue }: Matcher): string =>
  patternFor(clue, `(?:${ignored}|${hyphen}|${markupInWord}){0,8}`) || ".";

const cluesOf = memo((matchers: readonly Matcher[]) => new RegExp(matchers.map(clueInMarkdown).join("|"), "gu"));

/** As much of what a page is sure to show as `matchers` may match. */
export const sureTextFor = (markdown: string, matchers: readonly Matcher[]): string =>
  surelyShown(markdown, cluesOf(matchers));

/** Whether a text may hold a term at all. Most do not, and this is far quicker than reading them. */
export const hasClue = (markdown: string, matchers: readonly Matcher[]): boolean =>
  markdown.search(cluesOf(matchers)) >= 0 || /&#?\w+;/.test(markdown);
