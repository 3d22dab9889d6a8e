// Which file each old URL was made from. A wrong match would publish a file, so one that is in doubt is not made.

import { decodeHTML } from "entities/decode";
import countBy from "lodash/countBy.js";
import { toAscii } from "../base/ascii.js";
import { addUnder } from "../base/lists-by-key.js";
import { textOf } from "../content/metadata/text-of.js";
import { lastPartOf, parentOf } from "../files/file-paths.js";
import { lettersOf } from "../site/posts/name-from-file.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import type { OldSite, OldUrl } from "./old-site.js";
import { oldPathOf } from "./old-site.js";

export interface UrlMatch {
  readonly file: string;
  readonly entry: OldUrl;
  /** Undefined if the URL has only a query. */
  readonly path: string | undefined;
}

/** A list of a tag is not the post that has the tag's name. */
const listPath = /\/(tags?|categor(y|ies)|authors?|topics?|series|page)\/[^/]+\/?$/i;

const withoutEnding = (path: string): string => path.replace(/(\/index)?\.(html?|php|aspx?|mdx?)$|\/+$/i, "");
const wordsIn = (path: string): string[] =>
  path
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
const titleKey = (title: string | undefined): string => lettersOf(decodeHTML(title ?? ""));

/** What the last part of a post's URL may have been made from, each with how sure a match by it is. */
function namesOf({ name, ownFolder, fileTitle, title, source, path }: Post): [key: string, sureness: number][] {
  const { meta, permalink } = source.document;
  const stated = Object.entries(meta).filter(([key]) => /slug$|^(\w*id|abbrlink|path|url)$/i.test(key));
  const lastOf = (text: string): string => lastPartOf(withoutEnding(text));
  const names: [string, number][] = [
    ...stated.map(([, value]): [string, number] => [lastOf(textOf(value)), 3]),
    [lastPartOf(name), permalink ? 2 : 3],
    [lastOf(path), 3],
    [lastPartOf(ownFolder), 2],
    [fileTitle, 2],
    [fileTitle.replace(/^\d+[-_. ]+/, ""), 1],
    [title, 1],
    [toAscii(title), 1],
  ];
  return names.map(([text, sureness]) => [lettersOf(text), sureness]);
}

/** `posts` are all the markdown files, and `site` gives the base path of the URLs. */
export function matchUrls(site: Pick<Site, "urls">, posts: readonly Post[], old: OldSite): UrlMatch[] {
  const byName = new Map<string, [Post, number][]>();
  for (const post of posts)
    for (const [key, sureness] of namesOf(post)) if (key) addUnder(byName, key, [post, sureness]);

  function candidatesFor(entry: OldUrl): { post: Post; entry: OldUrl; score: number }[] {
    const path = withoutEnding(oldPathOf(site, entry) ?? "");
    const [last, words] = [entry.slug ?? lastPartOf(path), new Set(wordsIn(parentOf(path)))];
    const undated = last.replace(/^\d{4}-?\d\d-?\d\d[-_]/, "");
    const keys = new Set([lettersOf(last), lettersOf(undated), titleKey(entry.title)]);
    return [...keys]
      .flatMap((key) => byName.get(key) ?? [])
      .flatMap(([post, sureness]) => {
        const { title } = post.source.document;
        const hasTitle = titleKey(title) === titleKey(entry.title);
        // A converter writes two posts of one name to one file, so the name does not tell which of them it holds.
        if (old.kind === "export" && !hasTitle) return [];
        const folders = wordsIn(parentOf(post.ownFolder));
        const listName = listPath.exec(path)?.[1]?.toLowerCase();
        if (listName && !folders.includes(listName) && !(entry.title && hasTitle)) return [];
        const isSameDay = entry.day !== undefined && Math.abs(Date.parse(entry.day) - post.date) <= 86_400_000;
        const shared = new Set([...folders, ...post.month.split("/")].filter((word) => words.has(word))).size;
        return { post, entry, score: sureness + 4 * shared + (entry.title && hasTitle ? 4 : 0) + (isSameDay ? 4 : 0) };
      });
  }

  const withheld = new Set(old.withheld);
  const all = [...old.listed, ...old.withheld].flatMap(candidatesFor);
  // Of two files with one name, the published one is likelier, and then the one that lies among other posts of the site.
  const inFolder = countBy([...new Set(all.map(({ post }) => post))], (post) => parentOf(post.ownFolder));
  const candidates = all.map((one) => {
    const neighbours = inFolder[parentOf(one.post.ownFolder)] ?? 1;
    // What the export withholds wins a tie, and is not left behind for being a draft.
    const isLikely = withheld.has(one.entry) || one.post.markedState !== "draft";
    return {
      ...one,
      score: one.score + (isLikely ? 0.5 : 0) + (withheld.has(one.entry) ? 0.25 : 0) + 0.2 / (1 + 1 / neighbours),
    };
  });

  const byEntry = new Map<OldUrl, typeof candidates>();
  for (const one of candidates) addUnder(byEntry, one.entry, one);
  const taken = new Set<Post | OldUrl>();
  const matches: UrlMatch[] = [];
  for (const { post, entry, score } of candidates.sort((a, b) => b.score - a.score)) {
    if (taken.has(post) || taken.has(entry)) continue;
    const isInDoubt = byEntry
      .get(entry)
      ?.some((other) => other.post !== post && other.score === score && !taken.has(other.post));
    if (withheld.has(entry)) taken.add(post);
    if (isInDoubt && withheld.has(entry)) continue;
    taken.add(entry);
    if (isInDoubt || withheld.has(entry)) continue;
    taken.add(post);
    matches.push({ file: post.file, entry, path: oldPathOf(site, entry) });
  }
  return matches;
}
