import { forEachInTurn } from "../../base/time-slices.js";
import { languagesOf } from "../../content/config.js";
import { decodeText } from "../../content/encoding.js";
import { below } from "../../files/file-paths.js";
import { buildCatalog } from "../posts/catalog.js";
import type { Site } from "../site.js";
import { changedValues } from "./fields.js";
import { fileChangesOf, isUntouched } from "./file-changes.js";
import { lostUrlsOf } from "./lost-urls.js";
import { postChangeOf } from "./post-changes.js";
import type { Moves } from "./post-pairs.js";
import { pairPosts } from "./post-pairs.js";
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

function changedSetupFiles(before: Site, after: Site): string[] {
  const configs = changedValues(Object.fromEntries(configTextsOf(before)), Object.fromEntries(configTextsOf(after)));
  const inTheme = ({ files, layout }: Site): string[] => [...files.keys()].filter((file) => below(layout.theme, file));
  const theme = before.theme === after.theme ? [] : [...new Set([...inTheme(before), ...inTheme(after)])];
  return [...configs.map(({ name }) => name), ...theme.filter((file) => !isUntouched(before, after, file))];
}

/** What changes for readers when `to` takes the place of `from`. Everything that reports or guards a write asks here. */
export async function changesForReaders(from: Site, to: Site, moves?: Moves): Promise<ReaderChanges> {
  // At one address, so that a new `url` is one changed setting and not a move of every post.
  const [old, after] = [await asReadersHaveIt(from), await asReadersHaveIt(to)];
  const before = old.urls.absolute("/") === after.urls.absolute("/") ? old : { ...old, urls: after.urls };
  const pairs = pairPosts(before, after, moves);
  const posts: PostChange[] = [];
  await forEachInTurn(pairs, async (pair) => {
    const change = await postChangeOf(before, after, pair);
    if (change) posts.push(change);
  });
  return {
    posts,
    ...(await fileChangesOf(before, after)),
    lostUrls: await lostUrlsOf(before, after, pairs),
    settings: changedValues(before.config, after.config),
    setupFiles: changedSetupFiles(before, after),
  };
}
