import { forEachInSlices } from "../../base/time-slices.js";
import { inFile, type Problem } from "../../content/problem.js";
import { compareText, foldersUpFrom, parentOf } from "../../files/file-paths.js";
import { hasUrl } from "../../files/layout.js";
import { Claims } from "../addresses/url-claims.js";
import { type Groups, groupArticles } from "./groups.js";
import { withoutFinalSlash } from "./name-from-file.js";
import type { Post } from "./post.js";
import { isPublic, type PostState, stateOf } from "./visibility.js";

/** What each language has of its own. */
export interface Lists {
  /** The listed articles, newest first. */
  readonly articles: readonly Post[];
  readonly groups: Groups;
  readonly pages: readonly Post[];
  readonly byName: ReadonlyMap<string, Post>;
  /** The sidebars and the introductions are keyed by folder. */
  readonly sidebars: ReadonlyMap<string, Post>;
  readonly introductions: ReadonlyMap<string, Post>;
}

/** The posts as readers find them at one moment. Only `everything` and `problems` know of the hidden ones. */
export interface Catalog extends Lists {
  readonly now: number;
  /** When the next post is due to appear or to go. */
  readonly expires: number;
  readonly everything: readonly Post[];
  /** Articles and pages, oldest first, then sidebars and introductions. */
  readonly shown: readonly Post[];
  /** Whether hidden posts are among those, as under `--dev` or in a preview. */
  readonly showsHidden: boolean;
  /** Keys have no final slash. */
  readonly byPath: ReadonlyMap<string, Post>;
  readonly aliases: ReadonlyMap<string, Post>;
  /** The lists of each language after the first. */
  readonly editions: ReadonlyMap<string, Lists>;
  readonly problems: readonly Problem[];
}

/** Whether readers find this very post at its URL. */
export const isAtItsPath = ({ byPath }: Catalog, post: Post): boolean =>
  byPath.get(withoutFinalSlash(post.path)) === post;

export const oldestFirst = (a: Post, b: Post): number =>
  a.date - b.date || (a.created ?? Infinity) - (b.created ?? Infinity) || compareText(a.file, b.file);

/** Where a post stands, or would stand, among articles that are newest first. */
export function placeIn(articles: readonly Post[], post: Post): number {
  let [low, high] = [0, articles.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (oldestFirst(articles[middle] ?? post, post) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a post stands in `articles`, or -1. */
export function placeOf({ articles }: Lists, post: Post): number {
  const place = placeIn(articles, post);
  return articles[place] === post ? place : -1;
}

export async function buildCatalog(
  described: readonly Post[],
  now: number,
  showsHidden: (post: Post) => boolean,
  languages: readonly string[],
): Promise<Catalog> {
  const isShown = (post: Post, state: PostState): boolean =>
    isPublic(state) || (state !== "unreadable" && showsHidden(post));
  const open: Post[] = [];
  const previews: Post[] = [];
  const fragments: Post[] = [];
  const hidden: Post[] = [];
  const problems: Problem[] = [];
  let expires = Infinity;
  await forEachInSlices(withIntroductions(described.toSorted(oldestFirst), now), (post) => {
    const state = stateOf(post, now);
    (!isShown(post, state) ? hidden : !hasUrl(post.kind) ? fragments : isPublic(state) ? open : previews).push(post);
    if (state === "scheduled") expires = Math.min(expires, post.liveAt);
    if (post.endsAt > now) expires = Math.min(expires, post.endsAt);
    if (state === "scheduled" && post.delayedBy) problems.push(...inFile(post.file, [post.delayedBy]));
    if (state !== post.markedState && post.endsAt <= now && post.endedBy)
      problems.push(...inFile(post.file, [post.endedBy]));
    if (post.faults.length > 0) problems.push(...inFile(post.file, post.faults));
  });

  // Public posts choose first: a draft that moved one of them aside would give itself away.
  const claims = new Claims(languages);
  const withUrls = (await claims.settle(open)).concat(await claims.settle(previews));
  if (previews.length > 0) withUrls.sort(oldestFirst);
  const listsIn = async (edition: string): Promise<Lists> => {
    const listed = (kind: Post["kind"]): Post[] =>
      withUrls.filter((post) => post.kind === kind && post.markedState !== "unlisted" && post.edition === edition);
    const byFolder = (kind: Post["kind"], edition: string): [string, Post][] =>
      fragments.filter((post) => post.kind === kind && post.edition === edition).map((post) => [post.folder, post]);
    const articles = listed("article").reverse();
    return {
      articles,
      groups: await groupArticles(articles),
      pages: listed("page").sort((a, b) => compareText(a.name, b.name)),
      byName: claims.namesIn(edition),
      // A sidebar stands in for its missing translation.
      sidebars: new Map([...byFolder("sidebar", ""), ...byFolder("sidebar", edition)]),
      introductions: new Map(byFolder("introduction", edition)),
    };
  };
  const editions = new Map<string, Lists>();
  for (const language of languages.slice(1)) editions.set(language, await listsIn(language));
  const withAliases = withUrls.filter(({ source }) => source.document.aliases.length > 0);
  await forEachInSlices(withAliases, (post) => claims.addAliases(post));
  return {
    now,
    expires,
    everything: withUrls.concat(fragments, hidden),
    shown: withUrls.concat(fragments),
    showsHidden: previews.length > 0 || fragments.some((post) => !isPublic(stateOf(post, now))),
    ...(await listsIn("")),
    byPath: claims.byPath,
    aliases: claims.aliases,
    editions,
    problems: problems.concat(claims.problems),
  };
}

/** `x/index.md` introduces `x` once another post lies under it. A hidden or unlisted one changes nothing. */
function withIntroductions(posts: Post[], now: number): Post[] {
  const articles = posts.filter((post) => post.kind === "article");
  if (!articles.some((post) => post.mayIntroduce)) return posts;
  const homes = articles
    .filter((post) => stateOf(post, now) === "published")
    .map((post) => (post.isIndex ? parentOf(post.folder) : post.folder));
  const categories = new Set(["", ...[...new Set(homes)].flatMap(foldersUpFrom)]);
  return posts.map((post) =>
    post.kind === "article" && post.mayIntroduce && categories.has(post.folder)
      ? { ...post, kind: "introduction" }
      : post,
  );
}

/** The post that lies in `file`, hidden or not. */
export const postInFile = ({ catalog }: { readonly catalog: Catalog }, file: string | undefined): Post | undefined =>
  catalog.everything.find((post) => post.file === file);
