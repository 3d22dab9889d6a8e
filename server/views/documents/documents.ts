import type { DocumentRoute } from "../../site/addresses/routes.js";
import { editionOf } from "../../site/editions.js";
import { feedTypes, frame } from "../pages/frame.js";
import { viewOf } from "../site-view.js";
import { renderTemplate } from "../templates/render-template.js";
import type { ViewContext } from "../view-context.js";
import { feedOf } from "./feeds.js";
import { robotsOf, sitemapOf } from "./sitemap.js";

/** Feeds, sitemaps, robots.txt and the theme's own files, each with its media type. */
export async function documentOf(
  context: ViewContext,
  route: DocumentRoute,
): Promise<{ type: string; text: string } | undefined> {
  const { site } = context;
  if (route.type === "robots") return { type: "text/plain", text: robotsOf(site) };
  if (route.type === "themeDocument") {
    const base = await frame(viewOf(context), { view: "page", title: site.config.title, path: `/${route.name}` });
    const type = route.name.endsWith(".txt") ? "text/plain" : `application/${route.name.replace(/.*\./, "")}`;
    return { type, text: await renderTemplate(context, "", `pages/${route.name}`, base) };
  }
  if (route.type === "feed")
    return {
      type: feedTypes[route.format],
      text: await feedOf(viewOf(context, route.listing.edition), route.listing, route.format),
    };
  if (route.type === "changesFeed") {
    const { changesFeedOf } = await import("./changes-feed.js");
    return { type: feedTypes[route.format], text: await changesFeedOf(editionOf(site, route.edition), route.format) };
  }
  const text = await sitemapOf(site, route.part);
  return text === undefined ? undefined : { type: "application/xml", text };
}
