// Where a category, and a file that posts share, went when their folder was renamed. Only public versions of posts tell.

import { memo } from "../../base/memo.js";
import { assetsFolderOf, below, foldersUpFrom, joinPath, lastPartOf, parentOf } from "../../files/file-paths.js";
import { mountsWithArticles } from "../../files/layout.js";
import { lineageOf } from "../../git/history/version-graph.js";
import { editionsOf } from "../editions.js";
import { ownFolderAt } from "../posts/former-places.js";
import type { Post } from "../posts/post.js";
import { layInPrivate } from "../posts/visibility.js";
import type { Site } from "../site.js";
import { formerNamings, movedPosts } from "./moved-posts.js";
import { articlesIn, feedFormats, feedPath, jsonPath, type Listing, listPath } from "./routes.js";
import { mountedPaths, pathsOfFile, servedFiles } from "./served-files.js";

type FolderMove = readonly [from: string, to: string];

/** `drinks/green` becoming `beverages/green` is also `drinks` becoming `beverages`. */
function withFoldersAbove([from, to]: FolderMove): FolderMove[] {
  if (from === to || from === "") return [];
  const above = lastPartOf(from) === lastPartOf(to) ? withFoldersAbove([parentOf(from), parentOf(to)]) : [];
  return [[from, to], ...above];
}

/** By each old folder, where its posts went, and how many of them. */
function tally(moves: readonly FolderMove[]): Map<string, Map<string, number>> {
  const targets = new Map<string, Map<string, number>>();
  for (const [from, to] of moves.flatMap(withFoldersAbove)) {
    const counts = targets.get(from) ?? new Map<string, number>();
    targets.set(from, counts.set(to, (counts.get(to) ?? 0) + 1));
  }
  return targets;
}

/** A category that is gone leads to the one that took most of its posts, with its feeds and its JSON. */
async function categoryRedirects(site: Site): Promise<[from: string, to: string][]> {
  const namingsOf = await formerNamings(site);
  return editionsOf(site).flatMap(({ catalog, edition: own }) => {
    const moves = catalog.articles.flatMap((post) =>
      [...new Set(namingsOf(post).map(({ category }) => category))].map((from): FolderMove => [from, post.category]),
    );
    const listing = (key: string): Listing => ({ view: "category", key, edition: own?.language });
    const pathsOf = (key: string): string[] => [
      listPath(listing(key)),
      jsonPath(listPath(listing(key))),
      ...feedFormats.map((format) => feedPath(listing(key), format)),
    ];
    return [...tally(moves)].flatMap(([from, counts]) => {
      const [to] = [...counts].filter(([key]) => key !== "").sort((a, b) => b[1] - a[1])[0] ?? [];
      if (to === undefined || articlesIn(site, listing(from))) return [];
      return pathsOf(from).map((path, at): [string, string] => [path, pathsOf(to)[at] ?? path]);
    });
  });
}

function movesOf(site: Site, post: Post, files: readonly string[]): FolderMove[] {
  return files
    .filter((file) => !layInPrivate(file, post.file))
    .flatMap((file): FolderMove[] => [
      [parentOf(file), parentOf(post.file)],
      [ownFolderAt(site, file), post.ownFolder],
      [assetsFolderOf(file), assetsFolderOf(post.file)],
    ]);
}

/** Each served file that git knows to have moved the same way as a listed post. */
async function fileRedirects(site: Site): Promise<[from: string, to: string][]> {
  const { record, format } = site;
  const moved = [...(await movedPosts(site))].filter(([post]) => post.markedState !== "unlisted");
  const folders = tally(moved.flatMap(([post, files]) => movesOf(site, post, files)));
  if (!record || folders.size === 0) return [];
  const wentAlong = (old: string, file: string): boolean =>
    foldersUpFrom(parentOf(old)).some((from) =>
      [...(folders.get(from)?.keys() ?? [])].some((to) => joinPath(to, below(from, old) ?? "") === file),
    );
  return [...new Set(servedFiles(site).values())].flatMap((file) => {
    const version = record.history.versionOf(record.root + file);
    const olds = new Set([...(version ? lineageOf(version) : [])].map(({ path }) => path.slice(record.root.length)));
    const paths = [...olds].filter((old) => old !== file && wentAlong(old, file));
    const [to = ""] = pathsOfFile(site, file);
    return paths
      .flatMap((old) => mountedPaths(mountsWithArticles(format), old))
      .map((from): [string, string] => [from, to]);
  });
}

/** From each old path to the present one. */
export const pathsInMovedFolders = memo(
  async (site: Site): Promise<ReadonlyMap<string, string>> =>
    new Map([...(await categoryRedirects(site)), ...(await fileRedirects(site))]),
);

/** Where a path in a renamed folder leads now. A later page of a category leads to its first. */
export async function inMovedFolder(site: Site, path: string): Promise<string | undefined> {
  const paths = await pathsInMovedFolders(site);
  return paths.get(path) ?? paths.get(path.replace(/\/page\/\d+$/, ""));
}
