import { forEachInSlices } from "../../base/time-slices.js";
import { hasUrl } from "../../files/layout.js";
import { allListings } from "../addresses/all-routes.js";
import { formerPathsOf } from "../addresses/moved-posts.js";
import { articlesIn, listPath } from "../addresses/routes.js";
import { servedFiles } from "../addresses/served-files.js";
import { locate } from "../addresses/what-is-at.js";
import { writtenPath } from "../posts/name-from-file.js";
import { isPublic, stateOf } from "../posts/visibility.js";
import type { Site } from "../site.js";
import type { PostPair } from "./post-pairs.js";
import type { LostUrl } from "./types.js";

async function pathsAtRisk(site: Site, { before: old, after: post }: PostPair, now: number): Promise<string[]> {
  if (!old || !hasUrl(old.kind) || !isPublic(stateOf(old, now))) return [];
  const aliases = old.source.document.aliases.map(writtenPath);
  const staysPut = post?.path === old.path && post.origin === old.origin && isPublic(stateOf(post, now));
  return staysPut ? aliases : [old.path, ...aliases, ...(await formerPathsOf(site, old))];
}

/** The URLs that stop answering: those of the changed posts with their redirects, of files, and of lists. */
export async function lostUrlsOf(before: Site, after: Site, pairs: readonly PostPair[]): Promise<LostUrl[]> {
  const ended = allListings(before).filter((listing) => listing.view !== "archives" && !articlesIn(after, listing));
  const owners = new Map<string, string | null>(ended.map((listing) => [listPath(listing), null]));
  for (const [path, file] of servedFiles(before)) if (!servedFiles(after).has(path)) owners.set(path, file);
  for (const pair of pairs)
    for (const path of await pathsAtRisk(before, pair, after.catalog.now)) owners.set(path, pair.before?.file ?? null);
  const lost: LostUrl[] = [];
  await forEachInSlices(owners, async ([path, file]) => {
    if (!(await locate(after, path))) lost.push({ url: before.urls.absolute(path), file });
  });
  return lost;
}
