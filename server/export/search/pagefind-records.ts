import type { CustomRecord } from "pagefind";
import { onOneLine } from "../../content/reader-text.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import type { Post } from "../../site/posts/post.js";
import { iso } from "../../views/pages/summaries.js";
import type { SiteView } from "../../views/site-view.js";

/** What Pagefind is told of a post in the part of this name. */
export async function recordOf(site: SiteView, post: Post, name: string): Promise<CustomRecord> {
  const { text } = await site.text(post);
  // The id of a hit starts with its language, which is how the browser tells the parts apart.
  const language = `${site.config.culture.toLowerCase()}-x-${name}`;
  const url = site.urls.of(post.path);
  const title = inWords(post.title, language);
  return {
    url,
    language,
    // Pagefind drops a page that has no word.
    content: [inWords(onOneLine(text), language), title].find((words) => /[\p{L}\p{N}]/u.test(words)) ?? url,
    meta: { title, tags: inWords(post.tags.map(({ name }) => name).join(", "), language) },
    // The date is only for showing. As `meta`, its numbers would be found as words.
    filters: { in: foldersUpFrom(post.category), date: [iso(post.date)] },
  };
}

/** A run of Chinese or Japanese. */
const unspacedRun = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]+/gu;
const segmenter = new Intl.Segmenter("ja", { granularity: "word" });

/** Pagefind finds the words of Chinese and Japanese only if that is the language of the whole index. */
function inWords(text: string, language: string): string {
  // Pagefind takes a zero-width space for its own mark between words.
  const plain = text.normalize().replaceAll("\u200b", "");
  if (/^(zh|ja)\b/.test(language)) return plain;
  const spaced = (run: string): string => ` ${Array.from(segmenter.segment(run), ({ segment }) => segment).join(" ")} `;
  return plain.replace(unspacedRun, spaced);
}
