// Works out the config with which a folder is the blog that it was. Each guess is tried on the site that it would make.

import omit from "lodash/omit.js";
import { present } from "../base/present.js";
import { itemsOf } from "../content/metadata/text-of.js";
import type { Mapping, Value } from "../content/metadata/values.js";
import { isValidSetting } from "../engines/engine-config.js";
import { listAt, mappingAt, textAt } from "../engines/kit/mappings.js";
import { isReadme } from "../engines/known/plain/plain.js";
import { compareText, isWithin, parentOf } from "../files/file-paths.js";
import { hasUrl } from "../files/layout.js";
import { encodePath } from "../files/url-spelling.js";
import { isExternal } from "../markdown/html/schemes.js";
import { locate } from "../site/addresses/what-is-at.js";
import { postInFile } from "../site/posts/catalog.js";
import { withoutFinalSlash } from "../site/posts/name-from-file.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { usualFeedId } from "../views/documents/feeds.js";
import type { UrlMatch } from "./matching.js";
import { matchUrls } from "./matching.js";
import type { OldSite, OldUrl } from "./old-site.js";
import { arrivalAt } from "./old-site.js";
import { faceOfPlainFolder } from "./own-face.js";
import { permalinkFor } from "./patterns.js";
import { postsFolderOf } from "./posts-folder.js";

/** The site that the folder makes under these settings alone. */
export type TrySettings = (settings: Mapping) => Promise<Site>;

export interface Adoption {
  /** To be written over those that the config has. */
  readonly settings: Mapping;
  readonly site: Site;
  /** The old URLs that would not answer, each with the file that it seems to be from. */
  readonly leftOver: readonly { readonly entry: OldUrl; readonly file: string | undefined }[];
  /** The files that the old site did not list, and that would be public here. */
  readonly unlisted: readonly string[];
  /** Those that are held back for that. */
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

const leadsSomewhere = async (site: Site, url: string): Promise<boolean> =>
  isExternal(url) || (await arrivalAt(site, { url, line: 1 })) !== undefined;

/** `given` is what the folder's config says already, and `engine` the one that it names or is recognised by. */
export async function planAdoption(
  trying: TrySettings,
  given: Mapping,
  engine: string,
  old: OldSite | undefined,
): Promise<Adoption> {
  const settings: Record<string, Value> = { engine };
  const load = (): Promise<Site> => trying({ ...given, ...settings });
  const whole = await trying({ engine: "plain", articleDir: "." });
  const files = whole.catalog.everything.filter(({ kind }) => hasUrl(kind));
  let site = engine === "plain" ? await trying({ url: given.url ?? null, engine, articleDir: "." }) : await load();
  const before = site;
  const matches = old ? matchUrls(site, files, old) : [];
  const matched = new Set(matches.map(({ file }) => file));
  const found = files.filter(({ file }) => (old ? matched.has(file) : !isRepositoryNote(file)));

  const isMissed = (post: Post): boolean => post.markedState !== "draft" && !postInFile(site, post.file);
  if (engine === "plain") {
    if (found.length === 0)
      throw new Error(
        old
          ? "no URL of that file fits a markdown file here; check that it is this blog's"
          : "there is no markdown file here besides a README; name the blog's folder",
      );
    const face = { ...old?.settings, ...(whole.format.engine && faceOfPlainFolder(whole.format.engine.folder)) };
    Object.assign(settings, { articleDir: given.articleDir ?? postsFolderOf(found) }, omit(face, Object.keys(given)));
  } else if (!given.articleDir && found.filter(isMissed).length * 2 > found.length)
    settings.articleDir = postsFolderOf(found);
  if (engine === "plain" || settings.articleDir) site = await load();

  // Under an engine, only what the new `articleDir` brings in is held back. The engine's own rules decide the rest.
  const wasPublic = new Set(engine === "plain" ? [] : filesOf(publicPosts(before)));
  const wasAdopted = engine === "plain" && given.engine === "plain" && old === undefined;
  const isFull = old !== undefined && old.kind !== "feed";
  const strangers = publicPosts(site).filter(
    (post) => !wasPublic.has(post.file) && !wasAdopted && (isFull ? !isVouchedFor(post) : isForDevelopers(post)),
  );
  function isForDevelopers({ file }: Post): boolean {
    return isRepositoryNote(file) || (isReadme(file) && parentOf(file) === "" && whole.files.has("package.json"));
  }
  /** An introduction has no URL of its own, so it goes with the posts beside it. */
  function isVouchedFor(post: Post): boolean {
    if (post.kind !== "introduction") return matched.has(post.file);
    return (
      old?.kind !== "export" &&
      !isForDevelopers(post) &&
      matches.some(({ file }) => isWithin(parentOf(post.file), file))
    );
  }
  const held = filesOf(strangers);
  if (held.length > 0) settings.holdBack = [...itemsOf(given.holdBack), ...held];
  const intro = site.catalog.introductions.get("");
  if (
    engine === "plain" &&
    !given.title &&
    !settings.title &&
    intro?.source.document.title &&
    !held.includes(intro.file)
  )
    settings.title = intro.title;

  if (old) {
    const origins = new Set(old.listed.map(({ url }) => /^https?:\/\/[^/?#]+/i.exec(url)?.[0]));
    const [origin] = origins;
    if (!site.config.url && origin && origins.size === 1 && isValidSetting("url", `${origin}/`))
      settings.url = `${origin}/`;
    if (engine === "plain" && origin && settings.url && !given.title)
      settings.title ??= new URL(origin).hostname.replace(/^www\./, "");
    const placed = matches.flatMap(({ file, path }) => {
      const post = postInFile(site, file);
      return post?.kind === "article" && path && !post.source.document.permalink ? { post, path } : [];
    });
    const permalink = given.permalink ? undefined : permalinkFor(placed, site.config);
    if (permalink) settings.permalink = permalink;
    site = await load();
    const redirects = await redirectsFor(site, matches);
    if (Object.keys(redirects).length > 0) settings.redirects = { ...mappingAt(given, "redirects"), ...redirects };
    const feedIds = feedIdsFor(site, matches);
    if (engine !== "none" && Object.keys(feedIds).length > 0)
      settings.feedIds = { ...mappingAt(given, "feedIds"), ...feedIds };
  }
  // Pages that were code are gone.
  const menu = await Promise.all(
    listAt(settings, "menu").map(async (item) =>
      (await leadsSomewhere(site, textAt(item, "url") ?? "")) ? item : undefined,
    ),
  );
  if (settings.menu) settings.menu = present(menu);
  // A blog in donabe's own format has had subscribers here.
  if (engine !== "none" && !mappingAt(given, "feed").ids) settings.feed = { ...mappingAt(given, "feed"), ids: "url" };
  site = await load();

  const [leftOver, reached]: [Adoption["leftOver"][number][], Set<string>] = [[], new Set(matched)];
  const fileOf = new Map(matches.map(({ entry, file }) => [entry, file]));
  for (const entry of old?.listed ?? []) {
    reached.add((await postAt(site, entry))?.file ?? "");
    const file = fileOf.get(entry);
    const isAnswered = file ? await postAt(site, entry) : await arrivalAt(site, entry);
    if (!isAnswered) leftOver.push({ entry, file });
  }
  const unlisted = old ? filesOf(publicPosts(site).filter(({ kind, file }) => hasUrl(kind) && !reached.has(file))) : [];
  return { settings, site, leftOver, unlisted, held };
}

/** For each post that is public, and whose old URL would lead nowhere. */
async function redirectsFor(site: Site, matches: readonly UrlMatch[]): Promise<Record<string, string>> {
  const redirects: Record<string, string> = {};
  for (const { file, entry, path } of matches) {
    const post = postInFile(site, file);
    const isPublic = post && site.catalog.byPath.get(withoutFinalSlash(post.path)) === post;
    if (isPublic && path && (await postAt(site, entry)) !== post && (await locate(site, path))?.type !== "view")
      redirects[encodePath(path)] = encodePath(post.path);
  }
  return redirects;
}

/** For the posts in the feed whose old id is not what `feed.ids: url` gives. Older ones are sent to nobody again. */
function feedIdsFor(site: Site, matches: readonly UrlMatch[]): Record<string, string> {
  const inFeed = new Set(site.catalog.articles.slice(0, site.config.feed.limit));
  const pairs = matches.flatMap(({ file, entry, path }) => {
    const post = postInFile(site, file);
    const id = entry.id ?? (path && post?.path !== path && !site.format.feedId ? site.urls.absolute(path) : undefined);
    return post && inFeed.has(post) && id && id !== usualFeedId(site, post) ? [[post.path, id]] : [];
  });
  return Object.fromEntries(pairs);
}
