import { Feed, type Item } from "feed";
import { memo, memoByText } from "../../base/memo.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import { type Attributes, rewriteReferences, scanHtml, withAbsoluteUrls } from "../../markdown/html/scan.js";
import type { Rendered } from "../../markdown/types.js";
import { readCopyPath } from "../../site/addresses/picture-paths.js";
import { articlesIn, type FeedFormat, feedPath, type Listing, listPath } from "../../site/addresses/routes.js";
import { oldestFirst } from "../../site/posts/catalog.js";
import { idOf, type Post } from "../../site/posts/post.js";
import { lastChangesOf } from "../../site/posts/updates.js";
import type { Audio } from "../models.js";
import { feedTitle } from "../pages/list-view.js";
import { audioOf } from "../pages/post-extras.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";

const notInXml = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// The library takes `&amp;` in a text for an ampersand that is already escaped, so every one is handed over that way.
const asText = (text: string, format: FeedFormat): string => (format === "json" ? text : text.replaceAll("&", "&amp;"));

/** What the site knows of an item, and the post itself does not. */
interface ItemFacts {
  readonly changed: number;
  readonly audio: Audio | null;
}

const contentsOfFeed = question("feed", async ({ site }, listing: Listing) => {
  const all = articlesIn(site, listing) ?? [];
  const posts = (listing.view === "series" ? all.toSorted(oldestFirst).reverse() : all).slice(
    0,
    site.config.feed.limit,
  );
  const lastChange = await lastChangesOf(site, posts);
  const facts: ItemFacts[] = [];
  for (const post of posts) facts.push({ changed: lastChange(post), audio: await audioOf(site, post) });
  return { title: feedTitle(site, listing), posts, facts };
});

export async function feedOf(site: SiteView, listing: Listing, format: FeedFormat): Promise<string> {
  const { config, urls } = site;
  const { title, posts, facts } = await contentsOfFeed(site, listing);
  const self = urls.absolute(feedPath(listing, format));
  const link = urls.absolute(listPath(listing));
  const feed = new Feed({
    id: link,
    link,
    title: asText(title, format),
    description: asText(config.description ?? title, format),
    language: config.culture,
    generator: "donabe",
    docs: "https://www.rssboard.org/rss-specification",
    // Never the clock, so that the same blog always gives the same bytes.
    updated: new Date(facts.reduce((last, { changed }) => Math.max(last, changed), 0)),
    feedLinks: { [format]: self },
    author: { name: asText(config.author ?? config.title, format) },
  });
  for (const [index, known] of facts.entries()) {
    const post = posts[index];
    if (post) feed.addItem(await itemOf(site, post, known, format));
  }
  if (format === "json") return asJsonFeed(feed, config.culture);
  return (format === "rss" ? asRss(feed) : asAtom(feed)).replace(notInXml, " ");
}

/** The library writes version 1, whose `author` is kept beside `authors` for older readers. */
function asJsonFeed(feed: Feed, language: string): string {
  const withAuthors = (one: { author?: object }): object => ({ ...one, authors: one.author && [one.author] });
  const asItem = ({ attachment, ...item }: { attachment?: object; author?: object }): object => ({
    ...withAuthors(item),
    attachments: attachment && [attachment],
  });
  const { items, ...head } = JSON.parse(feed.json1());
  const version = "https://jsonfeed.org/version/1.1";
  return JSON.stringify({ ...withAuthors(head), version, language, items: items.map(asItem) }, null, 2);
}

/** The library leaves `<` as it is in an attribute, and guesses an enclosure's type, which therefore comes as its title. */
function asAtom(feed: Feed): string {
  return feed
    .atom1()
    .replace(/(?<=<category term=")[^"]*/g, (term) => term.replaceAll("<", "&lt;"))
    .replace(/(<link rel="enclosure" href="[^"]*") title=("[^"]*") type="[^"]*"/g, "$1 type=$2");
}

const references: Readonly<Record<string, string>> = { "&amp;": "&#x26;", "&lt;": "&#x3C;", "&gt;": "&#x3E;" };

/** The RSS Best Practices Profile asks for numbered references in plain text, which more readers show correctly. */
function asRss(feed: Feed): string {
  const rss = feed.rss2().replace(/<!\[CDATA\[[\s\S]*?\]\]>|&\w+;/g, (found) => references[found] ?? found);
  return feed.items.length > 0 ? rss : rss.replace(/ *<lastBuildDate>.*\n/, "");
}

function enclosureOf({ url: address, type, bytes }: Audio, page: string, format: FeedFormat): Partial<Item> {
  const url = new URL(address, page).href;
  if (format === "atom") return { audio: { url, title: type, length: bytes ?? undefined } };
  // RSS requires a length, and takes 0 for one that is not known.
  if (format === "rss") return { audio: { url, type, length: bytes ?? 0 } };
  return {
    extensions: [{ name: "attachment", objects: { url, mime_type: type, size_in_bytes: bytes ?? undefined } }],
  };
}

// A post is in three formats of several feeds.
const contentsOf = memo(({ html }: Rendered) =>
  memoByText((link) => withAbsoluteUrls(withModerateImages(html.replace(/<a class="anchor" [^>]*><\/a>/g, "")), link)),
);

async function itemOf(site: SiteView, post: Post, { changed, audio }: ItemFacts, format: FeedFormat): Promise<Item> {
  const link = site.urls.absolute(post.path);
  const rendered = await site.text(post);
  const content = contentsOf(rendered)(link);
  const description = post.source.document.description ?? rendered.summaryText;
  const item: Item = {
    id: idOf(post),
    link,
    title: post.title,
    description,
    content,
    date: new Date(changed),
    published: new Date(post.date),
    author: post.author ? [{ name: asText(post.author, format) }] : undefined,
    category: post.tags.map(({ name }) => ({ name: asText(name, format) })),
    ...(audio && enclosureOf(audio, link, format)),
  };
  if (format === "json") return item;

  // These values are HTML inside CDATA, and the library splits only the first `]]>` of each.
  const markup = { ...item, description: escapeHtml(description), content: content.replaceAll("]]>", "]]&gt;") };
  if (format === "atom") {
    // Atom's id must be a URI, which the `guid` from another engine need not be.
    const id = URL.canParse(idOf(post)) ? idOf(post) : `urn:guid:${encodeURIComponent(idOf(post))}`;
    return { ...markup, id, title: escapeHtml(post.title), category: post.tags.map(({ name }) => ({ term: name })) };
  }
  // An RSS title is plain text, and its `author` must be an e-mail address.
  const extensions = [
    { name: "title", objects: { _text: asText(post.title, format) } },
    ...(post.author && content ? [{ name: "dc:creator", objects: { _text: asText(post.author, format) } }] : []),
  ];
  return { ...markup, author: undefined, extensions };
}

const widestInFeed = 1080;

/** Feed readers mostly ignore `srcset`, and would fetch every photo at full size. */
function withModerateImages(html: string): string {
  if (!html.includes(" srcset=")) return html;
  return rewriteReferences(html, scanHtml(html).references, ({ attributes }): Attributes => {
    const { srcset = "", sizes: _sizes, ...rest } = attributes;
    const copies = srcset.split(", ").map((candidate) => candidate.split(" ")[0] ?? "");
    const src = copies.findLast((url) => (readCopyPath(url)?.width ?? Infinity) <= widestInFeed);
    if (!src) return attributes;
    const scale = widestInFeed / Number(rest.width);
    const size = { width: String(widestInFeed), height: String(Math.round(Number(rest.height) * scale)) };
    return { ...rest, src, ...(scale < 1 && size) };
  });
}
