// Where an export's URLs differ from the server's: a page is a folder, and its name must do as a file's on any host.
import escapeRegExp from "lodash/escapeRegExp.js";
import { memo } from "../base/memo.js";
import type { Urls } from "../files/url-spelling.js";
import { allListings } from "../site/addresses/all-routes.js";
import { listPath } from "../site/addresses/routes.js";
import { servedFiles } from "../site/addresses/served-files.js";
import type { Site } from "../site/site.js";
import { hexHash } from "./content-hash.js";

const isPageFile = (path: string): boolean => /\.html?$/.test(path);

export const pageFile = (path: string): string => (isPageFile(path) ? path : `${path.replace(/\/$/, "")}/index.html`);

/** What Netlify or Windows refuses in a name, and the first dot of one that hosts hide. */
const refusedInName =
  /[#?:*"<>|\\]|(?<=\/)\.(?!well-known\/|nojekyll$)|[. ](?=\/|$)|(?<=\/)(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:[./]|$))./gi;

export const isPortable = (path: string): boolean => path.search(refusedInName) < 0;

/** What looks like an escape is escaped too, so that no two names become one. */
const escaped = (path: string): string =>
  path
    .replace(/~(?=[\da-f]{2})/g, "~7e")
    .replace(refusedInName, (character) => `~${character.charCodeAt(0).toString(16)}`);

const mostNameBytes = 255;
/** What the URL of a card or of a photo's copy adds to a name. */
const pictureEnding = String.raw`\.(?:card\.)?[\da-f]{12}\.`;
const pictureEndingBytes = 24;

function shortened(name: string): string {
  const start = Buffer.from(name)
    .subarray(0, 180)
    .toString()
    .replace(/\uFFFD+$/, "");
  return `${start}~${hexHash(name).slice(0, 8)}`;
}

/** A part of a path, what an export has in its place, and the pattern of what must follow it. */
type Renaming = readonly [from: string, to: string, before: string];

/**
 * A list's name is made by donabe, so it is changed where a host would refuse it. The name of a post or a file is its
 * writer's, and readers have linked to it, so it is changed only where no file system could hold it.
 */
function renamingsOf(site: Site): Renaming[] {
  const atEndOfName = "[/.]|$";
  const lists = allListings(site).map((listing) => listPath({ ...listing, edition: "" }));
  const [pages, files] = [[...lists, ...site.catalog.byPath.keys()], [...servedFiles(site).keys()]];
  const namesOver = (bytes: number, paths: readonly string[]): string[] =>
    paths
      .filter((path) => path.length * 3 > bytes)
      .flatMap((path) => path.split("/").filter((name) => Buffer.byteLength(name) > bytes));
  const shorten =
    (before: string) =>
    (name: string): Renaming => [`/${name}`, `/${shortened(name)}`, before];
  const tooLong = mostNameBytes - ".json".length;
  const portable = (path: string): string =>
    escaped(path).replace(/[^/]+/g, (name) =>
      Buffer.byteLength(name) + pictureEndingBytes > mostNameBytes ? shortened(name) : name,
    );
  return [
    ...lists.filter((path) => escaped(path) !== path).map((path): Renaming => [path, portable(path), atEndOfName]),
    ...namesOver(tooLong, pages).map(shorten(atEndOfName)),
    ...namesOver(mostNameBytes - pictureEndingBytes, [...pages, ...files]).map(shorten(pictureEnding)),
  ];
}

function renamer(renamings: readonly Renaming[]): (path: string) => string {
  if (renamings.length === 0) return (path) => path;
  const names = new Map(renamings.map(([from, to]) => [from, to]));
  const longestFirst = renamings.toSorted(([a], [b]) => b.length - a.length);
  const pattern = new RegExp(
    longestFirst.map(([from, , before]) => `${escapeRegExp(from)}(?=${before})`).join("|"),
    "g",
  );
  return (path) => path.replace(pattern, (from) => names.get(from) ?? from);
}

const renamings = memo(renamingsOf);

/** Gives the function that turns a path of the site into the path of its file in the export. */
export const exportedPathsOf = memo((site: Site) => renamer(renamings(site)));

/** The same site with the URLs of its export. */
export function asExported(site: Site): Site {
  const { urls } = site;
  const exported = exportedPathsOf(site);
  const original = renamer(renamings(site).map(([from, to, before]) => [to, from, before]));
  const own: Urls = {
    ...urls,
    of: (path) => urls.of(exported(path)),
    absolute: (path) => urls.absolute(exported(path)),
    canonical: (path) => urls.absolute(exported(path)) + (isPageFile(path) || path.endsWith("/") ? "" : "/"),
    pathOf(url) {
      const path = urls.pathOf(url);
      return path && original(path);
    },
  };
  return { ...site, urls: own };
}
