import { listingsOf } from "../../site/addresses/all-routes.js";
import { type FeedFormat, feedBelow, feedFormats, feedPath, home, listPath } from "../../site/addresses/routes.js";
import { changesUrlOf } from "../../site/addresses/what-is-at.js";
import type { Site } from "../../site/site.js";
import type { Subscriptions } from "../models.js";
import { feedAnchor } from "./frame.js";
import { collator } from "./group-views.js";
import { listTitle } from "./list-view.js";

const formatNames: Readonly<Record<FeedFormat, string>> = { rss: "RSS", atom: "Atom", json: "JSON Feed" };

function sectionsOf(site: Site): Subscriptions["sections"] {
  const { theme, urls } = site;
  const headings = { series: "allSeries", author: "authors", category: "categories", tag: "tags" };
  const listings = listingsOf(site);
  return Object.entries(headings).flatMap(([view, word]) => {
    const lists = listings
      .filter((listing) => listing.view === view)
      .map((listing) => ({
        id: feedAnchor(listing),
        // Two categories can end in the same name.
        title: view === "category" ? listing.key : listTitle(site, listing),
        url: urls.of(listPath(listing)),
        address: urls.absolute(feedPath(listing, "rss")),
      }))
      .sort((a, b) => collator(site.config).compare(a.title, b.title));
    return lists.length > 0 ? { title: theme.translate(word), lists } : [];
  });
}

export async function subscriptionsOf(site: Site): Promise<Subscriptions> {
  const url = await changesUrlOf(site);
  return {
    changes: url === null ? null : { url, address: feedBelow(site.urls.origin + url, "rss") },
    formats: feedFormats.map((format) => ({
      title: formatNames[format],
      address: site.urls.absolute(feedPath(home, format)),
    })),
    sections: sectionsOf(site),
  };
}
