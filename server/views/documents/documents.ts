import type { DocumentRoute } from "../../site/addresses/routes.js";
import { editionOf } from "../../site/editions.js";
import { feedTypes } from "../pages/frame.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { feedOf } from "./feeds.js";
import { robotsOf, sitemapOf } from "./sitemap.js";

/** Feeds, sitemaps and robots.txt, each with its media type. */
export async function documentOf(
  context: ViewContext,
  route: DocumentRoute,
): Promise<{ type: string; text: string } | undefined> {
  const { site } = context;
  if (route.type === "robots") return { type: "text/plain", text: robotsOf(site) };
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
