import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { hasUrl } from "../../files/layout.js";
import type { Facts } from "../posts/facts.js";
import { nameFile, withoutFinalSlash } from "../posts/name-from-file.js";
import { type Post, pathFor } from "../posts/post.js";
import { onceLiveRevisions } from "../posts/public-revisions.js";
import { statedDate } from "../posts/stated-dates.js";
import type { Site } from "../site.js";
import { dateInFormat1 } from "./format-1-dates.js";

interface Former {
  readonly path: string;
  readonly since: number;
}

/** How Hugo, Jekyll and Zola spell a name in a URL: in lower case, with hyphens for spaces and most punctuation. */
const simplified = (path: string): string =>
  withoutFinalSlash(path.replace(/(\/index)?\.html$/, ""))
    .toLowerCase()
    .replace(/[^\p{L}\p{N}/]+/gu, "-")
    .replace(/-?(\/|$)-?/g, "$1");

const formersOf = new WeakMap<Post, readonly Former[]>();

/** Made on the first request that nothing else answers, because it takes reading every past version once. */
const tables = memo(async (site: Site) => {
  const posts = site.catalog.shown.filter((post) => hasUrl(post.kind));
  const unknown = posts.filter((post) => !formersOf.has(post));
  await site.record?.past.learn(unknown.flatMap((post) => post.revisions.map((revision) => revision.blob)));

  const earlier = new Map<string, { post: Post; since: number }>();
  const simple = new Map<string, Post>();
  await forEachInSlices(posts, (post) => {
    const formers = formersOf.get(post) ?? findFormers(site, post);
    formersOf.set(post, formers);
    // Of several posts that once had a path, the last to take it gets it.
    for (const { path, since } of formers)
      if (since >= (earlier.get(path)?.since ?? 0)) earlier.set(path, { post, since });
    const key = simplified(post.path);
    if (!simple.has(key) && !post.source.document.unlisted) simple.set(key, post);
  });
  return { earlier, simple };
});

/** The post that used to be at a path, here or under the engine that served the blog before. */
export async function findMoved(site: Site, path: string): Promise<Post | undefined> {
  const { earlier, simple } = await tables(site);
  return (earlier.get(path) ?? earlier.get(`/article${path}`))?.post ?? simple.get(simplified(path));
}

export async function formerPaths(site: Site): Promise<string[]> {
  return [...(await tables(site)).earlier.keys()];
}

function findFormers(site: Site, post: Post): Former[] {
  const { record, layout, config, dates } = site;
  const current = [withoutFinalSlash(post.path), `/article/${post.name}`];
  const pathsOf = (file: string, facts: Facts, since: number): Former[] => {
    const kind = layout.kindOf(file);
    if (!hasUrl(kind)) return [];
    const naming = nameFile(file, kind, facts.slug, config);
    const days = [
      statedDate(facts, naming.fileDate, dates).date ?? post.date,
      dateInFormat1(site, post, facts, naming.fileDate),
    ];
    const own = days.map((date) => withoutFinalSlash(pathFor(kind, facts.permalink?.text, naming, date, config)));
    const paths = new Set(kind === "article" ? [...own, `/article/${naming.name}`] : own);
    return [...paths].filter((path) => !current.includes(path)).map((path) => ({ path, since }));
  };
  const committed = onceLiveRevisions(site, post).flatMap(({ path, blob, commit }) =>
    record && path.startsWith(record.root)
      ? pathsOf(path.slice(record.root.length), record.past.factsOf(blob), commit.date)
      : [],
  );
  return [...committed, ...pathsOf(post.file, post.source.document, 0)];
}
