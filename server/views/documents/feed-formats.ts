// One feed as RSS 2.0, Atom and JSON Feed 1.1. Every address here is absolute.
import { escapeHtml } from "../../markdown/html/escape.js";
import type { FeedFormat } from "../../site/addresses/routes.js";
import type { Audio, Author } from "../models.js";
import { iso } from "../pages/summaries.js";

export interface FeedItem {
  readonly id: string;
  readonly url: string;
  /** What a link post is about. */
  readonly link?: string | null;
  readonly title: string;
  /** Plain text. */
  readonly summary: string;
  readonly html: string;
  readonly published: number;
  readonly updated: number;
  readonly authors: readonly Author[];
  /** All the authors as one name, since JSON Feed 1.0 has room for only one author. */
  readonly byline: string | null;
  readonly tags: readonly string[];
  readonly picture: string | null;
  readonly audio: Audio | null;
}

export interface FeedContent {
  readonly title: string;
  readonly description: string;
  readonly url: string;
  readonly selfUrl: string;
  readonly language: string;
  readonly author: string;
  readonly logo: string | null;
  readonly icon: string | null;
  readonly items: readonly FeedItem[];
}

const notInXml = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const mediaNamespace = { "xmlns:media": "http://search.yahoo.com/mrss/" };

// The RSS Best Practices Profile asks for numbered references, which more readers show correctly.
const escaped = (text: string): string =>
  text.replace(/[&<>]/g, (character) => `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`);

type XmlAttributes = Readonly<Record<string, string | number | null>>;
type XmlLines = readonly (string | XmlLines)[];

function startOf(name: string, attributes: XmlAttributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== null);
  return `<${name}${given.map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`).join("")}`;
}

const empty = (name: string, attributes: XmlAttributes): string => `${startOf(name, attributes)}/>`;

/** Nothing, if there is no text. */
const text = (name: string, content: string | null, attributes: XmlAttributes = {}): string =>
  content ? `${startOf(name, attributes)}>${escaped(content)}</${name}>` : "";

const markup = (name: string, html: string, attributes: XmlAttributes = {}): string =>
  html && `${startOf(name, attributes)}><![CDATA[${html.replaceAll("]]>", "]]&gt;")}]]></${name}>`;

const linesOf = (lines: XmlLines): string[] =>
  lines.flatMap((line) => (typeof line === "string" ? line || [] : linesOf(line)));

const parent = (name: string, children: XmlLines, attributes: XmlAttributes = {}): XmlLines => [
  `${startOf(name, attributes)}>`,
  linesOf(children).map((line) => `    ${line}`),
  `</${name}>`,
];

const asXml = (root: XmlLines): string =>
  linesOf(['<?xml version="1.0" encoding="utf-8"?>', root]).join("\n").replace(notInXml, " ");

/** A feed's date comes from its items and never from the clock, so that the same blog always gives the same bytes. */
const lastChangeOf = ({ items }: FeedContent): number => Math.max(0, ...items.map(({ updated }) => updated));

/**
 * Neither RSS nor Atom has an element for an item's picture, and feed readers look for both of these from Media RSS.
 */
const mediaOf = ({ picture: url }: FeedItem): XmlLines =>
  url ? [empty("media:content", { url, medium: "image" }), empty("media:thumbnail", { url })] : [];

function asRss(feed: FeedContent): string {
  const item = (one: FeedItem): XmlLines =>
    parent("item", [
      text("title", one.title),
      text("link", one.url),
      text("guid", one.id, { isPermaLink: "false" }),
      text("pubDate", new Date(one.published).toUTCString()),
      markup("description", escapeHtml(one.summary)),
      markup("content:encoded", one.html),
      one.tags.map((tag) => text("category", tag)),
      // RSS requires a length, and takes 0 for one that is not known.
      one.audio ? empty("enclosure", { length: one.audio.bytes ?? 0, type: one.audio.type, url: one.audio.url }) : "",
      // `dc:creator` is used because RSS's own `author` must be an e-mail address.
      one.authors.map(({ name }) => text("dc:creator", name)),
      mediaOf(one),
    ]);
  const channel = parent("channel", [
    text("title", feed.title),
    text("link", feed.url),
    text("description", feed.description),
    feed.items.length > 0 ? text("lastBuildDate", new Date(lastChangeOf(feed)).toUTCString()) : "",
    text("docs", "https://www.rssboard.org/rss-specification"),
    text("generator", "donabe"),
    text("language", feed.language),
    feed.logo ? parent("image", [text("url", feed.logo), text("title", feed.title), text("link", feed.url)]) : "",
    empty("atom:link", { href: feed.selfUrl, rel: "self", type: "application/rss+xml" }),
    feed.items.map(item),
  ]);
  return asXml(
    parent("rss", channel, {
      version: "2.0",
      "xmlns:dc": "http://purl.org/dc/elements/1.1/",
      "xmlns:content": "http://purl.org/rss/1.0/modules/content/",
      "xmlns:atom": "http://www.w3.org/2005/Atom",
      ...mediaNamespace,
    }),
  );
}

function asAtom(feed: FeedContent): string {
  const html = { type: "html" };
  const entry = (one: FeedItem): XmlLines =>
    parent("entry", [
      markup("title", escapeHtml(one.title), html),
      // An Atom id must be a URI, which the `guid` from another engine need not be.
      text("id", /^[a-z][\w+.-]*:\S+$/i.test(one.id) ? one.id : `urn:guid:${encodeURIComponent(one.id)}`),
      empty("link", { href: one.url }),
      one.audio
        ? empty("link", { rel: "enclosure", href: one.audio.url, type: one.audio.type, length: one.audio.bytes })
        : "",
      text("updated", iso(one.updated)),
      markup("summary", escapeHtml(one.summary), html),
      markup("content", one.html, html),
      one.authors.map(({ name, url }) => parent("author", [text("name", name), text("uri", url)])),
      one.tags.map((term) => empty("category", { term })),
      text("published", iso(one.published)),
      mediaOf(one),
    ]);
  const children = [
    text("id", feed.url),
    text("title", feed.title),
    text("updated", iso(lastChangeOf(feed))),
    text("generator", "donabe"),
    parent("author", [text("name", feed.author)]),
    empty("link", { rel: "alternate", href: feed.url }),
    empty("link", { rel: "self", href: feed.selfUrl }),
    text("subtitle", feed.description),
    text("logo", feed.logo),
    text("icon", feed.icon),
    feed.items.map(entry),
  ];
  return asXml(
    parent("feed", children, { xmlns: "http://www.w3.org/2005/Atom", ...mediaNamespace, "xml:lang": feed.language }),
  );
}

function asJson(feed: FeedContent): string {
  const unlessEmpty = <Item>(items: readonly Item[]): readonly Item[] | undefined =>
    items.length > 0 ? items : undefined;
  const item = ({ audio, ...one }: FeedItem): object => ({
    id: one.id,
    content_html: one.html,
    url: one.url,
    external_url: one.link ?? undefined,
    title: one.title,
    summary: one.summary || undefined,
    image: one.picture ?? undefined,
    date_modified: iso(one.updated),
    date_published: iso(one.published),
    author: one.byline ? { name: one.byline } : undefined,
    tags: one.tags,
    authors: unlessEmpty(one.authors.map(({ name }) => ({ name }))),
    attachments: audio
      ? [{ url: audio.url, mime_type: audio.type, size_in_bytes: audio.bytes ?? undefined }]
      : undefined,
  });
  const whole = {
    version: "https://jsonfeed.org/version/1.1",
    title: feed.title,
    home_page_url: feed.url,
    feed_url: feed.selfUrl,
    description: feed.description,
    icon: feed.logo ?? undefined,
    favicon: feed.icon ?? undefined,
    author: { name: feed.author },
    authors: [{ name: feed.author }],
    language: feed.language,
    items: feed.items.map(item),
  };
  return JSON.stringify(whole, null, 2);
}

export const feedWriters: Readonly<Record<FeedFormat, (feed: FeedContent) => string>> = {
  rss: asRss,
  atom: asAtom,
  json: asJson,
};
