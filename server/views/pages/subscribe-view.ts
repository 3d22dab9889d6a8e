import {
  articlesIn,
  type FeedFormat,
  feedFormats,
  feedPath,
  home,
  type Listing,
  listPath,
  subscribePath,
} from "../../site/addresses/routes.js";
import type { Site } from "../../site/site.js";
import type { Link, Model } from "../models.js";
import type { ViewContext } from "../view-context.js";
import { feedAnchor, frame } from "./frame.js";
import { collator } from "./group-views.js";
import { listTitle } from "./list-view.js";

interface FeedAddress {
  readonly title: string;
  /** Absolute, to be copied. */
  readonly address: string;
}

interface Subscriptions extends Model {
  /** The whole blog's feed in each format. */
  readonly formats: readonly FeedAddress[];
  /** The RSS feeds of the series, authors, categories and tags. */
  readonly sections: readonly {
    readonly title: string;
    readonly lists: readonly (FeedAddress & Link & { readonly id: string })[];
  }[];
}

const formatNames: Readonly<Record<FeedFormat, string>> = { rss: "RSS", atom: "Atom", json: "JSON Feed" };

function sectionsOf(site: Site): Subscriptions["sections"] {
  const { catalog, theme, urls, edition } = site;
  const kinds = [
    ["series", "allSeries", catalog.bySeries],
    ["author", "authors", catalog.byAuthor],
    ["category", "categories", catalog.byCategory],
    ["tag", "tags", catalog.byTag],
  ] as const;
  return kinds.flatMap(([view, word, groups]) => {
    const lists = [...groups.keys()]
      .map((key): Listing => ({ view, key, edition: edition?.language }))
      .filter((listing) => articlesIn(site, listing))
      .map((listing) => ({
        id: feedAnchor(listing),
        // Two categories can end in the same name.
        title: view === "category" ? listing.key : listTitle(site, listing),
        url: urls.of(listPath(listing)),
        address: urls.absolute(feedPath(listing, "rss")),
      }))
      .sort((a, b) => collator(site).compare(a.title, b.title));
    return lists.length > 0 ? { title: theme.translate(word), lists } : [];
  });
}

export async function subscribeView(context: ViewContext): Promise<Subscriptions> {
  const { site } = context;
  const path = subscribePath(site.edition?.language);
  return {
    ...(await frame(context, { view: "subscribe", title: site.theme.translate("subscribe"), path })),
    formats: feedFormats.map((format) => ({
      title: formatNames[format],
      address: site.urls.absolute(feedPath(home, format)),
    })),
    sections: sectionsOf(site),
  };
}
