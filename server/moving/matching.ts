// Which file each old URL was made from. A wrong match would publish a file, so one that is in doubt is not made.

import { decodeHTML } from "entities/decode";
import countBy from "lodash/countBy.js";
import uniqBy from "lodash/uniqBy.js";
import { toAscii } from "../base/ascii.js";
import { addUnder } from "../base/lists-by-key.js";
import { textOf } from "../content/metadata/text-of.js";
import { usualPage } from "../engines/known/plain/plain.js";
import { languageSuffix, lastPartOf, parentOf } from "../files/file-paths.js";
import { lettersOf } from "../site/posts/name-from-file.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { oldPathOf } from "./arrivals.js";
import type { OldSite, OldUrl } from "./old-site.js";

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

/** A match by title alone is the least sure, since a private note can have a page's title by chance. */
const byTitleAlone = 1;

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
    [lastPartOf(name.replace(languageSuffix, "").replace(/\/index$/, "")), 2],
    [fileTitle.replace(/^\d+[-_. ]+/, ""), 1.5],
    [title, byTitleAlone],
    [toAscii(title), byTitleAlone],
  ];
  return names.map(([text, sureness]) => [lettersOf(text), sureness]);
}

interface Candidate extends UrlMatch {
  readonly post: Post;
  readonly sureness: number;
  readonly hasTitle: boolean;
  readonly score: number;
}

/** Gives the function that says which of `posts` an old URL may be from. */
function candidateFinder(
  site: Pick<Site, "urls">,
  posts: readonly Post[],
  { kind, withheld }: OldSite,
): (entry: OldUrl) => Candidate[] {
  const byName = new Map<string, [Post, number][]>();
  for (const post of posts)
    for (const [key, sureness] of namesOf(post)) if (key) addUnder(byName, key, [post, sureness]);
  // A converter writes all posts of one slug to one file. The title tells which of them the file holds, unless a
  // private post has the same slug and title.
  const keyOf = ({ slug = "", title }: OldUrl): string => `${lettersOf(slug)} ${titleKey(title)}`;
  const contested = new Set(withheld.map(keyOf));

  return (entry) => {
    const path = oldPathOf(site, entry);
    const stem = withoutEnding(path ?? "");
    const [last, words] = [entry.slug ?? lastPartOf(stem), new Set(wordsIn(parentOf(stem)))];
    const names =
      kind === "export"
        ? [last]
        : [last, last.replace(/^(\d{4}-?\d\d-?\d\d|\d+)[-_]/, ""), decodeHTML(entry.title ?? "")];
    const listName = listPath.exec(stem)?.[1]?.toLowerCase();
    return [...new Set(names.map(lettersOf))]
      .flatMap((key) => byName.get(key) ?? [])
      .flatMap(([post, sureness]) => {
        const isSameTitle = titleKey(post.source.document.title) === titleKey(entry.title);
        const hasTitle = isSameTitle && entry.title !== undefined;
        const folders = wordsIn(`${parentOf(post.ownFolder)} ${languageSuffix.exec(post.ownFolder)?.[1] ?? ""}`);
        if (kind === "export" && (!isSameTitle || sureness === byTitleAlone || contested.has(keyOf(entry)))) return [];
        if (listName && !folders.includes(listName) && !hasTitle) return [];
        const isSameDay = entry.day !== undefined && Math.abs(Date.parse(entry.day) - post.date) <= 86_400_000;
        const shared = new Set([...folders, ...post.month.split("/")].filter((word) => words.has(word))).size;
        const score =
          sureness + 4 * (shared + Number(hasTitle) + Number(isSameDay)) + (post.markedState === "draft" ? 0 : 0.25);
        return { file: post.file, post, entry, path, sureness, hasTitle, score };
      });
  };
}

const folderOf = ({ post }: Candidate): string => parentOf(post.ownFolder);
/** What the URLs of one section have in common. */
const shapeOf = ({ path = "" }: Candidate): string => parentOf(withoutEnding(path)).replace(/\d+/g, "0");

/** `posts` are all the markdown files, and `site` gives the base path. A file may have had several URLs, and its likeliest comes first. */
export function matchUrls(site: Pick<Site, "urls">, posts: readonly Post[], old: OldSite): UrlMatch[] {
  const all = old.listed.map(candidateFinder(site, posts, old));
  // Of two files with one name, the one that lies among the site's other posts is likelier.
  const inFolder = countBy(uniqBy(all.flat(), "file"), folderOf);
  const compare = (a: Candidate, b: Candidate): number =>
    b.score - a.score || (inFolder[folderOf(b)] ?? 0) - (inFolder[folderOf(a)] ?? 0);
  const best = all.flatMap((candidates) => {
    const [first, second] = uniqBy(candidates.sort(compare), "file");
    return first && (!second || compare(first, second) < 0) ? first : [];
  });

  const shapes = countBy(best, shapeOf);
  const [usual] = Object.entries(shapes).sort(([a, one], [b, other]) => other - one || b.length - a.length)[0] ?? [];
  const usualFolders = new Set(best.filter((one) => shapeOf(one) === usual).map(folderOf));
  /**
   * A URL that is shaped unlike the posts' URLs, such as `/projects`, may be that of a page made by code. A draft can
   * have the same name by chance, so such a match needs more evidence.
   */
  function isBelievable(one: Candidate): boolean {
    const shape = shapeOf(one);
    if (one.hasTitle || old.kind === "export" || shape === usual || (shape !== "" && (shapes[shape] ?? 0) > 1))
      return true;
    if (one.sureness === byTitleAlone) return false;
    const isOneWord = shape === "" && wordsIn(withoutEnding(one.path ?? "")).length === 1;
    const { kind, name, source } = one.post;
    const isPage = kind === "page" || (usualPage.test(lastPartOf(name)) && source.document.dates.length === 0);
    return !isOneWord || isPage || !usualFolders.has(folderOf(one));
  }
  return best
    .filter(isBelievable)
    .sort((a, b) => compare(a, b) || (shapes[shapeOf(b)] ?? 0) - (shapes[shapeOf(a)] ?? 0));
}
