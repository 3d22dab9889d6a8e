// The picture that stands for a page where somebody shares its link.

import { memo } from "../../base/memo.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { type Card, hashOfCard } from "../../images/cards/card.js";
import { imageSettingsOf } from "../../images/settings.js";
import { seemsToHaveSharp } from "../../images/sharp.js";
import { previewWidth } from "../../images/widths.js";
import { picturesIn } from "../../markdown/html/pictures.js";
import { absoluteUrl, isWebAddress } from "../../markdown/html/schemes.js";
import { allListings } from "../../site/addresses/all-routes.js";
import { cardPath, copyPath } from "../../site/addresses/picture-paths.js";
import { editionOfView, home, listPath, pathOfView, type ViewRoute } from "../../site/addresses/routes.js";
import { servedFiles } from "../../site/addresses/served-files.js";
import { editionOf, languageOf, wholeOf } from "../../site/editions.js";
import { previewedPhotoOf } from "../../site/pictures/photos.js";
import { isAtItsPath } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import { dateFormatter } from "../../theme/date-styles.js";
import { directionOf } from "../../theme/words.js";
import type { BaseModel, Picture } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { feedTitle } from "./list-view.js";
import { pictureOf } from "./pictures.js";

const homeOf = (edition: string): ViewRoute => ({ type: "list", listing: { ...home, edition }, page: 1 });

/** Only a post and the first page of a list have a card. Its words come from the blog alone, never from a request. */
function cardOf(given: Site, route: ViewRoute): Card | undefined {
  const site = editionOf(given, editionOfView(route));
  const { config } = site;
  const host = new URL(site.urls.origin).hostname;
  if (route.type === "list" && route.page === 1) {
    const { culture: lang, description } = config;
    const notes = description ? [description] : [];
    return { title: feedTitle(site, route.listing), blog: "", notes, host, lang, dir: directionOf(lang) };
  }
  if (route.type !== "post") return undefined;
  const { title, kind, date } = route.post;
  const lang = languageOf(site, route.post);
  const notes = kind === "article" ? [dateFormatter(config, "long").format(date), inDigits(config).format(date)] : [];
  return { title, blog: config.title, notes, host, lang, dir: directionOf(lang) };
}

/** Formats a date like 2026-03-14, which is how the Swedish locale writes it. */
const inDigits = memo(({ timezone }: Site["config"]) => new Intl.DateTimeFormat("sv", { timeZone: timezone }));

/** Undefined unless `path` is that of the route's present card. */
export function cardAt(site: Site, route: ViewRoute, path: string): Card | undefined {
  const card = imageSettingsOf(site.config).hasCards ? cardOf(site, route) : undefined;
  return card && cardPath(pathOfView(route), hashOfCard(card)) === path ? card : undefined;
}

/** The pages that are likeliest to be shared: the newest posts, and then the lists. */
const pagesWithExportedCards = memo((site: Site): Set<string> => {
  const posts = [...site.catalog.byPath.values()].sort((a, b) => b.date - a.date);
  const paths = [...posts.map(({ path }) => path), ...allListings(site).map((listing) => listPath(listing))];
  return new Set(paths.slice(0, imageSettingsOf(site.config).exportedCards));
});

async function cardUrl(site: Site, route: ViewRoute): Promise<string | null> {
  const card = imageSettingsOf(site.config).hasCards && (await seemsToHaveSharp()) && cardOf(site, route);
  return card ? wholeOf(site).urls.absolute(cardPath(pathOfView(route), hashOfCard(card))) : null;
}

async function ownCardUrl({ site, isExport }: ViewContext, route: ViewRoute): Promise<string | null> {
  return isExport && !pagesWithExportedCards(wholeOf(site)).has(pathOfView(route)) ? null : cardUrl(site, route);
}

function absolute(address: string | undefined, page: string): string | null {
  const url = address && absoluteUrl(address, page);
  return url && isWebAddress(url) ? url : null;
}

const configuredImage = memo(async (site: Site): Promise<string | null> => {
  const { image } = lenientSettingsOf(site.config);
  return image ? shareableUrl(site, (await pictureOf(site, image))?.url ?? "") : null;
});

const imageInPlaceOfOwn = question("card", async (context, post: Post): Promise<string | null> => {
  const { site } = context;
  const isShown = isAtItsPath(site.catalog, post);
  return (
    (isShown ? await ownCardUrl(context, { type: "post", post }) : null) ??
    (await configuredImage(wholeOf(site))) ??
    (await cardUrl(site, homeOf(post.edition)))
  );
});

/** No site that shows link previews reads these image formats. */
const unreadFormat = /\.(svg|avif|heic|jxl|ico)([?#]|$)/i;

/** The absolute URL of a picture as other sites can show it: itself, or a copy. Null if there is neither. */
export async function shareableUrl(site: Site, address: string): Promise<string | null> {
  const url = absolute(address, site.urls.absolute("/"));
  const path = url?.startsWith(`${site.urls.origin}/`) ? site.urls.pathOf(new URL(url).pathname) : undefined;
  const file = path && servedFiles(site).get(path);
  const photo = file && (await previewedPhotoOf(site, file));
  if (path && photo) return site.urls.absolute(copyPath(path, photo.hash, previewWidth));
  return url && !unreadFormat.test(url) ? url : null;
}

const shareable = question("shareable", ({ site }, address: string) => shareableUrl(wholeOf(site), address));

const mostPictures = 20;

/** A post's picture for link previews: its cover, its first suitable picture, its card, or else the blog's picture. */
export async function imageOfPost(
  site: SiteView,
  post: Post,
  cover: Picture | null,
  html: string,
): Promise<string | null> {
  const page = site.urls.absolute(post.path);
  const ofCover = cover && (await shareable(site, absolute(cover.url, page) ?? ""));
  if (ofCover) return ofCover;
  for (const attributes of picturesIn(html).slice(0, mostPictures)) {
    const url = absolute(attributes.src, page);
    // An AVIF is slow to decode, so only one that was chosen as the cover is converted.
    const shared = url && !/\.avif([?#]|$)/i.test(url) && (await shareable(site, url));
    if (shared) return shared;
  }
  return imageInPlaceOfOwn(site, post);
}

const imageAt = question(
  "image",
  async (context, route: ViewRoute): Promise<string | null> =>
    (await configuredImage(wholeOf(context.site))) ??
    (await ownCardUrl(context, route)) ??
    (await cardUrl(context.site, homeOf(editionOfView(route)))),
);

/** Gives `image` to the model of anything but a post, which has its own. */
export async function withImage(site: SiteView, model: BaseModel, route = homeOf("")): Promise<BaseModel> {
  if (model.image !== undefined) return model;
  return { ...model, image: await imageAt(site, route.type === "list" ? { ...route, page: 1 } : route) };
}
