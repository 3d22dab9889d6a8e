// Works out the config with which a folder is the blog that it was. Each guess is tried on the site that it would make.

import omit from "lodash/omit.js";
import uniqBy from "lodash/uniqBy.js";
import { itemsOf } from "../content/metadata/text-of.js";
import type { Mapping, Value } from "../content/metadata/values.js";
import { listAt, mappingAt, textAt } from "../engines/kit/mappings.js";
import { isReadme } from "../engines/known/plain/plain.js";
import { compareText, lastPartOf, parentOf } from "../files/file-paths.js";
import { hasUrl } from "../files/layout.js";
import { encodePath } from "../files/url-spelling.js";
import { isExternal } from "../markdown/html/schemes.js";
import { locate } from "../site/addresses/what-is-at.js";
import { isAtItsPath, postInFile } from "../site/posts/catalog.js";
import { withoutFinalSlash } from "../site/posts/name-from-file.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { usualFeedId } from "../views/documents/feeds.js";
import { arrivalAt, oldPathOf } from "./arrivals.js";
import type { UrlMatch } from "./matching.js";
import { matchUrls } from "./matching.js";
import type { OldSite, OldUrl } from "./old-site.js";
import { addressOfOldSite } from "./old-site.js";
import { faceOfPlainFolder } from "./own-face.js";
import type { PlacedPost } from "./patterns.js";
import { permalinkFor } from "./patterns.js";
import { postsFolderOf } from "./posts-folder.js";

/** The site that the folder makes under these settings alone. */
export type TrySettings = (settings: Mapping) => Promise<Site>;

export interface Adoption {
  /** The settings to write over those that the config has. */
  readonly settings: Mapping;
  readonly site: Site;
  /** The old URLs that would not answer, each with the file that it seems to be from. */
  readonly leftOver: readonly { readonly entry: OldUrl; readonly file: string | undefined }[];
  /** The files that the old site did not list, and that would be public here. */
  readonly unlisted: readonly string[];
  /** The files that are held back from readers, because nothing shows that the old site published them. */
  readonly held: readonly string[];
}

/** What a repository says to its developers. */
const isRepositoryNote = (file: string): boolean =>
  /^(contributing|licen[cs]e|change(log|s)|code.of.conduct|security|authors|todo|agents|claude)\.\w+$/i.test(file);

const publicPosts = ({ catalog }: Site): readonly Post[] =>
  catalog.everything.filter(({ markedState }) => markedState !== "draft");
const filesOf = (posts: readonly Post[]): string[] => posts.map(({ file }) => file).sort(compareText);

async function postAt(site: Site, entry: OldUrl): Promise<Post | undefined> {
  const location = await arrivalAt(site, entry);
  return location?.type === "view" && location.route.type === "post" ? location.route.post : undefined;
}

/** What every step of the plan goes by. */
interface Findings {
  /** What the folder's config says already. */
  readonly given: Mapping;
  readonly old: OldSite | undefined;
  readonly matches: readonly UrlMatch[];
  /** Every markdown file of the folder, read as a plain one. */
  readonly whole: Site;
}

/** `engine` is the one that the folder's config names, or that it is recognised by. */
export async function planAdoption(
  trying: TrySettings,
  given: Mapping,
  engine: string,
  old: OldSite | undefined,
): Promise<Adoption> {
  const settings: Record<string, Value> = { engine };
  const load = (): Promise<Site> => trying({ ...given, ...settings });
  const isPlain = engine === "plain";
  const before = isPlain ? undefined : await load();
  const url = before?.config.url ?? given.url ?? (old && addressOfOldSite(old));
  const whole = await trying({ engine: "plain", articleDir: ".", url: url ?? null });
  const files = whole.catalog.everything.filter(({ kind }) => hasUrl(kind));
  const findings = { given, old, whole, matches: old ? matchUrls(whole, files, old) : [] };
  const matched = new Set(findings.matches.map(({ file }) => file));
  const found = files.filter(({ file }) => (old ? matched.has(file) : !isRepositoryNote(file)));
  if (isPlain && found.length === 0)
    throw new Error(
      old
        ? "no URL of that file fits a markdown file here; check that it is this blog's"
        : "there is no markdown file here besides a README; name the blog's folder",
    );

  const missed = found.filter(
    ({ file, markedState }) => markedState !== "draft" && before && !postInFile(before, file),
  );
  if (!given.articleDir && (isPlain || missed.length * 2 > found.length)) settings.articleDir = postsFolderOf(found);
  if (url && !before?.config.url) settings.url = url;
  let site = await load();
  const held = filesToHoldBack(site, before, findings);
  if (isPlain) Object.assign(settings, omit(faceOf(site, held, findings), Object.keys(given)));
  if (held.length > 0) settings.holdBack = [...itemsOf(given.holdBack), ...held];
  const permalink = given.permalink ? undefined : permalinkFor(placedIn(site, findings.matches), site.config);
  if (permalink) settings.permalink = permalink;

  site = await load();
  const addTo = (key: string, added: Mapping): void => {
    if (Object.keys(added).length > 0) settings[key] = { ...mappingAt(given, key), ...added };
  };
  addTo("redirects", await redirectsFor(site, findings.matches));
  // A blog in donabe's own format keeps its feed ids, since its subscribers got them from donabe.
  if (engine !== "none") addTo("feedIds", feedIdsFor(site, uniqBy(findings.matches, "file")));
  if (engine !== "none" && !mappingAt(given, "feed").ids) addTo("feed", { ids: "url" });
  if (settings.menu) settings.menu = await liveItems(site, listAt(settings, "menu"));
  site = await load();
  return { settings, site, held, ...(await outcomeOf(site, findings)) };
}

/** `before` is what an engine published by its own rules, which is not questioned. */
function filesToHoldBack(site: Site, before: Site | undefined, { given, old, matches, whole }: Findings): string[] {
  if (given.engine === "plain" && !old) return [];
  const [wasPublic, matched] = [before ? publicPosts(before) : [], matches].map(
    (all) => new Set(all.map(({ file }) => file)),
  );
  const listed = new Set(old?.listed.map((entry) => lastPartOf(withoutFinalSlash(oldPathOf(site, entry) ?? "?"))));
  const isForDevelopers = (file: string): boolean =>
    isRepositoryNote(file) || (isReadme(file) && parentOf(file) === "" && whole.files.has("package.json"));
  function isVouchedFor({ kind, file }: Post): boolean {
    if (!old || old.kind === "feed") return !isForDevelopers(file);
    if (kind !== "introduction") return matched?.has(file) === true;
    // An introduction was published if its folder had a URL.
    return old.kind !== "export" && !isForDevelopers(file) && listed.has(lastPartOf(parentOf(file)));
  }
  return filesOf(publicPosts(site).filter((post) => !wasPublic?.has(post.file) && !isVouchedFor(post)));
}

/** The name, menu and links of a plain folder. */
function faceOf({ catalog, config }: Site, held: readonly string[], { old, whole }: Findings): Mapping {
  const intro = catalog.introductions.get("");
  const heading = intro && !held.includes(intro.file) ? intro.source.document.title : undefined;
  const title =
    heading && !/^(home|index|readme)$/i.test(heading)
      ? heading
      : config.url && new URL(config.url).hostname.replace(/^www\./, "");
  return {
    ...(title && { title }),
    ...old?.settings,
    ...(whole.format.engine && faceOfPlainFolder(whole.format.engine.folder)),
  };
}

const placedIn = (site: Site, matches: readonly UrlMatch[]): PlacedPost[] =>
  uniqBy(matches, "file").flatMap(({ file, path }) => {
    const post = postInFile(site, file);
    return post?.kind === "article" && path && !post.source.document.permalink ? { post, path } : [];
  });

/** Drops the menu items that lead nowhere here, such as links to pages that the old site made with code. */
async function liveItems(site: Site, menu: readonly Value[]): Promise<Value[]> {
  const leadsSomewhere = async (url = ""): Promise<unknown> => isExternal(url) || arrivalAt(site, { url, line: 1 });
  const answers = await Promise.all(menu.map((item) => leadsSomewhere(textAt(item, "url"))));
  return menu.filter((_, index) => answers[index]);
}

async function outcomeOf(site: Site, { old, matches }: Findings): Promise<Pick<Adoption, "leftOver" | "unlisted">> {
  const fileOf = new Map(matches.map(({ entry, file }) => [entry, file]));
  const [leftOver, reached]: [Adoption["leftOver"][number][], Set<string | undefined>] = [[], new Set(fileOf.values())];
  for (const entry of old?.listed ?? []) {
    const [file, post] = [fileOf.get(entry), await postAt(site, entry)];
    reached.add(post?.file);
    if (!(file ? post : await arrivalAt(site, entry))) leftOver.push({ entry, file });
  }
  const isNamed = ({ kind, file }: Post): boolean =>
    !reached.has(file) && (hasUrl(kind) || site.format.engine?.name === "plain");
  return { leftOver, unlisted: old ? filesOf(publicPosts(site).filter(isNamed)) : [] };
}

/** Makes a redirect for each public post whose old URL would otherwise lead nowhere. */
async function redirectsFor(site: Site, matches: readonly UrlMatch[]): Promise<Record<string, string>> {
  const redirects: Record<string, string> = {};
  for (const { file, entry, path } of matches) {
    const post = postInFile(site, file);
    const isPublic = post && isAtItsPath(site.catalog, post);
    if (isPublic && path && (await postAt(site, entry)) !== post && (await locate(site, path))?.type !== "view")
      redirects[encodePath(path)] = encodePath(post.path);
  }
  return redirects;
}

/**
 * Gives the old id of each post in the feed for which `feed.ids: url` would give another. Posts too old for the feed
 * need no id, since no subscriber gets them again.
 */
function feedIdsFor(site: Site, matches: readonly UrlMatch[]): Record<string, string> {
  const inFeed = new Set(site.catalog.articles.slice(0, site.config.feed.limit));
  const pairs = matches.flatMap(({ file, entry, path }) => {
    const post = postInFile(site, file);
    const id = entry.id ?? (path && post?.path !== path && !site.format.feedId ? site.urls.absolute(path) : undefined);
    return post && inFeed.has(post) && id && id !== usualFeedId(site, post) ? [[post.path, id]] : [];
  });
  return Object.fromEntries(pairs);
}
