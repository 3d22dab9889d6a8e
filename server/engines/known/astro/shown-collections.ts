// Which collections the routes show, and which of them hold the posts.

import { type Problem, quoted, warningAt } from "../../../content/problem.js";
import { below, isWithin, lastPartOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { fromTop } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { isMarkdown } from "../../syntax/mdx/mdx.js";
import { type Collection, plainCollection, readCollections } from "./collections.js";
import type { AstroConfig } from "./config.js";
import { plainRoute, type Route, readRoutes } from "./routes.js";

export const nameForPosts = /blog|post|article|writing|essay|note|news|journal|weekly|^til$/i;
const nameForPages = /^(docs?|pages?|projects?|works?|portfolio|authors?|legal|about|series|services|products)$/i;

/** A collection with the routes that show it. */
export interface Shown extends Collection {
  readonly routes: readonly Route[];
  readonly files: readonly string[];
  /** Whether donabe's own config names its folder. */
  readonly isChosen: boolean;
}

interface AstroContent {
  readonly collections: readonly Shown[];
  /** The one that a new post goes into. */
  readonly main: Shown | undefined;
  readonly routes: readonly Route[];
  readonly problems: readonly Problem[];
}

export const holdsPosts = ({ name }: Collection): boolean => nameForPosts.test(name) || !nameForPages.test(name);

/** The path of `file` below the collection's folder, if it is one of its entries. */
export function entryIn({ folder, includes }: Collection, file: string): string | undefined {
  const path = below(folder, file);
  return path !== undefined && isMarkdown(path) && includes(path) ? path : undefined;
}

export function readContent(folder: Folder, config: AstroConfig, articleDir: string | undefined): AstroContent {
  const defined = readCollections(folder, config);
  const names = defined.collections.map(({ name }) => name);
  const routes = readRoutes(folder, config, names);
  const all = [...defined.collections];
  // A folder that donabe's own config names is published, whether or not it is known as a collection.
  const isOutsidePages = articleDir !== undefined && !isWithin(fromTop(config.srcDir, "pages"), articleDir);
  if (isOutsidePages && !all.some((one) => isWithin(articleDir, one.folder)))
    all.push(plainCollection(lastPartOf(articleDir) || "posts", articleDir));
  const collections = all.map((collection): Shown => {
    const own = routes.filter((route) => route.collection === collection.name);
    const usual = plainRoute(`${collection.name}/[...slug]`, collection.name);
    const files = [...mounted(folder.files, collection.folder)].flatMap(([, file]) =>
      entryIn(collection, file) ? file : [],
    );
    const isChosen = collection.folder === articleDir;
    return { ...collection, files, isChosen, routes: own.length === 0 && isChosen ? [usual] : own };
  });
  const routed = collections
    .filter((one) => one.routes.some(({ entry }) => entry === undefined))
    .sort((a, b) => b.files.length - a.files.length);
  const main =
    routed.find(({ isChosen }) => isChosen) ?? routed.find(({ name }) => nameForPosts.test(name)) ?? routed[0];
  const faults = routes.find(({ permalink }) => permalink)?.permalink?.problems ?? [];
  const problems = [...defined.problems, ...collections.flatMap(warningIfUnshown), ...faults];
  return { collections, main, routes, problems };
}

function warningIfUnshown({ name, folder, routes, files: [file] }: Shown): Problem[] {
  if (routes.length > 0 || !file || !nameForPosts.test(name)) return [];
  const message = `no route was found that shows the collection ${quoted(name)}, so it is not published; to publish it, add draft: true to any post that the site hid, then set articleDir: ${folder}`;
  return [{ file, ...warningAt(1, message) }];
}
