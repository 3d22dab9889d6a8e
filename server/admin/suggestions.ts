// What the editor offers while a writer types.

import { lastPartOf, withoutExtension } from "../files/file-paths.js";
import { hasUrl } from "../files/layout.js";
import { encodePath } from "../files/url-spelling.js";
import type { Site } from "../site/site.js";
import type { Answers } from "./browser/messages.js";
import { addressFrom } from "./edits/relative-links.js";

const folded = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The newest posts that readers can open and whose title or path has all the words, with the ways to link to them from `file`. */
export function postsMatching(site: Site, file: string, words: string): Answers["posts"]["posts"] {
  const { isOwn: linksToFiles, wikiLinksBy } = site.format;
  const wanted = folded(words).split(/\s+/);
  const found: Answers["posts"]["posts"][number][] = [];
  for (const post of site.catalog.shown.toReversed()) {
    const text = folded(`${post.title} ${post.name}`);
    if (!hasUrl(post.kind) || post.file === file || !wanted.every((word) => text.includes(word))) continue;
    // A link to the file works on GitHub too, but another engine would not follow it.
    const address = linksToFiles
      ? addressFrom(file, post.file)
      : encodePath(post.path).replaceAll("(", "%28").replaceAll(")", "%29");
    const byFile = wikiLinksBy === "file" || /[[\]|#]/.test(post.title);
    const name = !wikiLinksBy ? null : byFile ? withoutExtension(lastPartOf(post.file)) : post.title;
    if (found.push({ title: post.title, address, name }) === 20) break;
  }
  return found;
}

/** The most used first. */
export function termsOf({ catalog }: Site, kind: "tags" | "series"): string[] {
  const terms = new Map<string, { name: string; count: number }>();
  for (const post of catalog.everything)
    for (const { key, name } of post[kind]) terms.set(key, { name, count: (terms.get(key)?.count ?? 0) + 1 });
  return [...terms.values()]
    .sort((a, b) => b.count - a.count)
    .slice(0, 2000)
    .map(({ name }) => name);
}
