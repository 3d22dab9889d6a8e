// What the old site had, from its sitemap, its feed, a list of its URLs or a WordPress export.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { decodeHTML } from "entities/decode";
import { DomUtils, parseDocument } from "htmlparser2";
import uniqBy from "lodash/uniqBy.js";
import * as z from "zod";
import { orUndefined, reasonOf } from "../base/errors.js";
import { decodeLeniently } from "../base/percent-encoding.js";
import { decodeText } from "../content/encoding.js";
import type { Mapping } from "../content/metadata/values.js";
import type { Problem } from "../content/problem.js";
import { errorAt, lineAt } from "../content/problem.js";
import { isValidSetting } from "../engines/engine-config.js";

export interface OldUrl {
  /** The URL exactly as the file has it. */
  readonly url: string;
  readonly line: number;
  readonly title?: string | undefined;
  readonly slug?: string | undefined;
  /** Its id in the feed. */
  readonly id?: string | undefined;
  /** Such as `2026-03-14`. */
  readonly day?: string | undefined;
}

export interface OldSite {
  readonly kind: "sitemap" | "list" | "feed" | "export";
  readonly listed: readonly OldUrl[];
  /** What an export holds that was not public to everyone. */
  readonly withheld: readonly OldUrl[];
  /** The settings for donabe's config that can be taken from the file. */
  readonly settings: Mapping;
}

type XmlElement = ReturnType<typeof DomUtils.getElementsByTagName>[number];

const childOf = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  DomUtils.getElementsByTagName(name, parent?.children ?? [], false)[0];

function textIn(parent: XmlElement | undefined, ...names: readonly string[]): string | undefined {
  const found = names.map((name) => childOf(parent, name)).find(Boolean);
  return (found && DomUtils.textContent(found).trim()) || undefined;
}

function inXml(text: string): OldSite {
  const document = parseDocument(text, { xmlMode: true, withStartIndices: true });
  const all = (name: string): XmlElement[] => DomUtils.getElementsByTagName(name, document);
  let [line, counted] = [1, 0];
  /** Elements must be asked for in their order. */
  const lineOf = ({ startIndex }: XmlElement): number => {
    line += lineAt(text.slice(counted, startIndex ?? counted), Infinity) - 1;
    counted = startIndex ?? counted;
    return line;
  };
  const [channel] = [...all("channel"), ...all("feed")];
  if (!channel) {
    const listed = all("loc").map((element) => ({ url: DomUtils.textContent(element).trim(), line: lineOf(element) }));
    return { kind: "sitemap", listed, withheld: [], settings: {} };
  }
  const isExport = all("wp:post_type").length > 0 || childOf(channel, "wp:wxr_version") !== undefined;
  const [listed, withheld]: [OldUrl[], OldUrl[]] = [[], []];
  for (const item of [...all("item"), ...all("entry")]) {
    const type = textIn(item, "wp:post_type") ?? "";
    if (/^(attachment|nav_menu_item|revision)$/.test(type)) continue;
    const links = DomUtils.getElementsByTagName("link", item.children, false);
    const link = links.find(({ attribs }) => (attribs.rel ?? "alternate") === "alternate");
    // In RSS an item's guid is its address, unless it says otherwise.
    const permalink = childOf(item, "guid")?.attribs.isPermaLink === "false" ? undefined : textIn(item, "guid");
    const url = link?.attribs.href ?? textIn(item, "link") ?? permalink ?? "";
    const [title, slug, id] = [textIn(item, "title"), textIn(item, "wp:post_name"), textIn(item, "guid", "id")];
    const day = textIn(item, "wp:post_date")?.slice(0, 10);
    // Plugins keep such things as orders and messages in types of their own, which are "published" too.
    const isPublic =
      /^(post|page)$/.test(type) && textIn(item, "wp:status") === "publish" && !textIn(item, "wp:post_password");
    (isExport && !isPublic ? withheld : listed).push({
      url,
      line: lineOf(item),
      title,
      slug: slug && decodeLeniently(slug),
      id,
      day,
    });
  }
  const stated = {
    title: textIn(channel, "title"),
    description: textIn(channel, "description", "subtitle"),
    culture: textIn(channel, "language"),
  };
  const settings = Object.fromEntries(
    Object.entries(stated).flatMap(([key, value]) => (value ? [[key, decodeHTML(value)]] : [])),
  );
  return { kind: isExport ? "export" : "feed", listed, withheld, settings };
}

const jsonFeed = z.object({
  items: z.array(
    z.object({ url: z.string().catch(""), id: z.coerce.string(), title: z.string().optional().catch(undefined) }),
  ),
});

function inText(text: string): OldSite {
  const feed = jsonFeed.safeParse(orUndefined(() => JSON.parse(text))).data;
  if (feed)
    return { kind: "feed", listed: feed.items.map((item) => ({ ...item, line: 1 })), withheld: [], settings: {} };
  const lines = text.split(/\r\n?|\n/).map((url, index) => ({ url: url.trim(), line: index + 1 }));
  return {
    kind: "list",
    listed: lines.filter(({ url }) => url !== "" && !url.startsWith("#")),
    withheld: [],
    settings: {},
  };
}

/** Gives the problem instead, if the file names no URL. */
export function readOldSite(file: string): OldSite | Problem {
  let text: string;
  try {
    const bytes = readFileSync(file);
    text = decodeText(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  } catch (error) {
    throw new Error(
      `${file} cannot be read (${reasonOf(error)}); give --old-urls a saved sitemap, feed or list of URLs`,
    );
  }
  if (/<sitemapindex\b/.test(text))
    return { file, ...errorAt(1, "this is an index of sitemaps; save those that it lists, and give each one") };
  if (
    /^\s*</.test(text) &&
    !/<\/(urlset|rss|feed|rdf:RDF)>\s*(<!--.*?-->\s*)*$/is.test(text.slice(-5000)) &&
    /<(urlset|rss|feed)\b/.test(text)
  )
    return { file, ...errorAt(1, "this file ends too soon, and so lacks URLs; save it again") };
  const old = /^\s*</.test(text) ? inXml(text) : inText(text);
  return old.listed.length > 0
    ? old
    : { file, ...errorAt(1, "there is no URL here; give a sitemap, a feed, or one URL on each line") };
}

/**
 * Joins what several files say of the old site. Only a WordPress export knows what was private, so if there is one, the
 * other kinds of file are ignored.
 */
export function joinedOldSites(all: readonly OldSite[]): OldSite | undefined {
  const exports = all.filter(({ kind }) => kind === "export");
  // A feed says more of a post than a sitemap does.
  const parts =
    exports.length > 0 ? exports : all.toSorted((a, b) => Number(b.kind === "feed") - Number(a.kind === "feed"));
  const last = parts.at(-1);
  const listed = uniqBy(
    parts.flatMap((one) => one.listed),
    "url",
  );
  return (
    last && {
      kind: last.kind,
      listed,
      withheld: parts.flatMap((one) => one.withheld),
      settings: parts[0]?.settings ?? {},
    }
  );
}

/** The old site's address. A project's pages on GitHub or GitLab lie below a path. */
export function addressOfOldSite({ listed }: OldSite): string | undefined {
  const startsBy = (pattern: RegExp): string[] => [...new Set(listed.map(({ url }) => pattern.exec(url)?.[0] ?? ""))];
  const [projects, origins] = [
    startsBy(/^https?:\/\/[\w-]+\.git(?:hub|lab)\.io\/[^/?#]+/i),
    startsBy(/^https?:\/\/(?!localhost|127\.)[^/?#]+/i),
  ];
  const isProject = projects.length === 1 && listed.some(({ url }) => url.replace(/\/$/, "") === projects[0]);
  const [start, other] = isProject ? projects : origins;
  return start && other === undefined && isValidSetting("url", `${start}/`) ? `${start}/` : undefined;
}
