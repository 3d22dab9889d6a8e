import type { DocumentRoute } from "../../site/addresses/routes.js";
import { editionOf } from "../../site/editions.js";
import type { Site } from "../../site/site.js";
import { feedTypes } from "../pages/frame.js";
import { feedOf } from "./feeds.js";
import { robotsOf, sitemapOf } from "./sitemap.js";

/** Feeds, sitemaps and robots.txt, each with its media type. */
export async function documentOf(
  site: Site,
  route: DocumentRoute,
): Promise<{ type: string; text: string } | undefined> {
  if (route.type === "robots") return { type: "text/plain", text: robotsOf(site) };
  if (route.type === "feed")
    return {
      type: feedTypes[route.format],
      text: await feedOf(editionOf(site, route.listing.edition), route.listing, route.format),
    };
  const text = await sitemapOf(site, route.part);
  return text === undefined ? undefined : { type: "application/xml", text };
}
