import { forEachInSlices } from "../../base/time-slices.js";
import { languagesOf } from "../../content/config.js";
import { decodeText } from "../../content/encoding.js";
import { below } from "../../files/file-paths.js";
import { servedFiles } from "../addresses/served-files.js";
import { buildCatalog } from "../posts/catalog.js";
import { targetOf, usesOf } from "../posts/used-files.js";
import type { Site } from "../site.js";
import { changedValues } from "./fields.js";
import { lostUrlsOf } from "./lost-urls.js";
import { postChangeOf } from "./post-changes.js";
import { type Moves, pairPosts } from "./post-pairs.js";
import type { PostChange, ReaderChanges } from "./types.js";

/** A site under `--dev`, or a branch's, shows drafts that readers do not get. */
async function asReadersHaveIt(site: Site): Promise<Site> {
  const { showsHidden, now } = site.catalog;
  if (!site.branch && !showsHidden) return site;
  const catalog = await buildCatalog(site.posts, now, () => false, languagesOf(site.config));
  return { ...site, branch: undefined, catalog };
}

/** The text of each config that a site was read with. One that is not there is empty. */
export function configTextsOf({ place, configFile, format }: Site): Map<string, string> {
  const theirs = [...format.configTexts].map(([file, text = ""]) => [file, text] as const);
  return new Map([[place.configFile, decodeText(configFile.bytes)], ...theirs]);
}

/** Whether a file holds the same in both sites, as far as that shows without reading it. */
function isUntouched(before: Site, after: Site, file: string): boolean {
  const [one, other] = [before.files.get(file), after.files.get(file)];
  return one?.size === other?.size && one?.modified === other?.modified && one?.inode === other?.inode;
}

/** Each file that is served, with the first of its paths. */
const pathsByFile = (site: Site): Map<string, string> =>
  new Map([...servedFiles(site)].reverse().map(([path, file]) => [file, path]));

/** The new texts are read against the old site, which still knows what their addresses meant. */
async function stillUsed(before: Site, after: Site, gone: readonly string[]): Promise<ReaderChanges["missingFiles"]> {
  const missing = [];
  for (const { post, file, address } of await usesOf(before, gone, after.catalog.shown))
    if (!(await targetOf(after, post, address))) missing.push({ file, usedBy: post.file, title: post.title });
  return missing;
}

function changedSetupFiles(before: Site, after: Site): string[] {
  const configs = changedValues(Object.fromEntries(configTextsOf(before)), Object.fromEntries(configTextsOf(after)));
  const inTheme = ({ files, format }: Site): string[] => [...files.keys()].filter((file) => below(format.theme, file));
  const theme = before.theme === after.theme ? [] : [...new Set([...inTheme(before), ...inTheme(after)])];
  return [...configs.map(({ name }) => name), ...theme.filter((file) => !isUntouched(before, after, file))];
}

/** What changes for readers when `to` takes the place of `from`. Everything that reports or guards a write asks here. */
export async function changesForReaders(from: Site, to: Site, moves?: Moves): Promise<ReaderChanges> {
  // Both sites are compared at one address, so that a new `url` is one changed setting and not a move of every post.
  const [old, after] = [await asReadersHaveIt(from), await asReadersHaveIt(to)];
  const before = old.urls.absolute("/") === after.urls.absolute("/") ? old : { ...old, urls: after.urls };
  const pairs = pairPosts(before, after, moves);
  const posts: PostChange[] = [];
  await forEachInSlices(pairs, async (pair) => {
    const change = await postChangeOf(before, after, pair);
    if (change) posts.push(change);
  });
  const [was, is] = [pathsByFile(before), pathsByFile(after)];
  const served = [...is].reverse().map(([file, path]) => ({ file, url: after.urls.absolute(path) }));
  const gone = [...was.keys()].filter((file) => !is.has(file));
  return {
    posts,
    publishedFiles: served.filter(({ file }) => !was.has(file)),
    replacedFiles: served.filter(({ file }) => was.has(file) && !isUntouched(before, after, file)),
    missingFiles: await stillUsed(before, after, gone),
    lostUrls: await lostUrlsOf(before, after, pairs),
    settings: changedValues(before.config, after.config),
    setupFiles: changedSetupFiles(before, after),
  };
}
