// Where and how a listed post wants to be shown: to search engines, in feeds, in the blog's own search and on its pages.
import { memo } from "../../base/memo.js";
import { itemsOf, textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { isMapping, type Value, valueUnder } from "../../content/metadata/values.js";
import type { Post } from "./post.js";

const settingOf = ({ source }: Post, key: string): Value | undefined =>
  valueUnder(source.document.meta, key) ?? (source.withDefaults && valueUnder(source.withDefaults.meta, key));

const says = (post: Post, key: string, answer: boolean): boolean => yesOrNo(textOf(settingOf(post, key))) === answer;

const directive = /^(?:all|none|(?:no)?(?:index|follow)|no[a-z]+|max-[a-z-]+ ?: ?[\w-]+)$/;

/** The content of its robots tag, if its metadata gives one. */
export function robotsTagOf(post: Post): string | undefined {
  const given = itemsOf(settingOf(post, "robots"), /,|(?<!:) /).map((item) => item.toLowerCase());
  const directives = [
    ...(says(post, "noindex", true) ? ["noindex"] : []),
    ...given.filter((item) => directive.test(item)),
  ];
  return [...new Set(directives)].join(", ") || undefined;
}

export const mayBeIndexed = (post: Post): boolean => !/\b(?:noindex|none)\b/.test(robotsTagOf(post) ?? "");

export function wantsSitemap(post: Post): boolean {
  const setting = settingOf(post, "sitemap");
  // This is how Hugo keeps a page out of the sitemap.
  const isDisabled = isMapping(setting) && setting.disable === true;
  return mayBeIndexed(post) && !isDisabled && !says(post, "sitemap", false);
}

export const wantsFeeds = (post: Post): boolean =>
  !["feed", "rss", "includeinfeeds"].some((key) => says(post, key, false));

/** Pages that keep from search engines, such as one that thanks for an order, keep from the blog's own search too. */
export const searchedAmong = memo((posts: readonly Post[]): readonly Post[] =>
  posts.filter((post) => !says(post, "insearchindex", false) && (post.kind === "article" || wantsSitemap(post))),
);

export const wantsHomePage = (post: Post): boolean => !says(post, "home", false);

export const wantsContents = (post: Post): boolean => !says(post, "toc", false);

/** The name that its metadata gives under `layout`. */
export const layoutNameOf = (post: Post): string => textOf(settingOf(post, "layout"));

/** Hexo's `sticky` is a rank, so any number above zero counts. */
export function isPinned({ source }: Post): boolean {
  const value = valueUnder(source.document.meta, "pinned", "pin", "sticky");
  return value === true || (typeof value === "number" && value > 0);
}
