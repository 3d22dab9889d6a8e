// The panel beside the text. It holds nothing itself: it shows what the text says, and each change rewrites one key.

import { DateTime } from "luxon";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { type Document, readDocument } from "../../content/document.js";
import { asLanguage, commas, readFields } from "../../content/metadata/fields.js";
import { imagesIn } from "../../content/metadata/images.js";
import { itemsOf } from "../../content/metadata/text-of.js";
import { canonicalKey, isList, isMapping, type MetadataEntry } from "../../content/metadata/values.js";
import { quoted } from "../../content/problem.js";
import { hasUrl, isInDrafts } from "../../files/layout.js";
import { momentInWords } from "../../site/moments.js";
import type { Post } from "../../site/posts/post.js";
import { stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import type { DetailName } from "../browser/elements.js";
import type { Details } from "../browser/messages.js";
import { EditError } from "../errors.js";
import { typedSource } from "../typed-post.js";
import { withDraftFlag } from "./draft-flag.js";
import { draftMarkOf } from "./draft-mark.js";
import { withKey, withValue } from "./with-value.js";
import { type KeyPath, Timestamp } from "./written-value.js";

const localForm = "yyyy-MM-dd'T'HH:mm";
const descriptionKeys = ["description", "excerpt", "summary"];

const entryOf = ({ entries }: Document, ...keys: string[]): MetadataEntry | undefined =>
  keys.map((key) => entries.findLast((entry) => canonicalKey(entry.key) === key)).find(Boolean);

/** Where a key is: at the top, or in the first of `sections` that has it. */
function pathOf(own: Document, key: string, sections: readonly string[]): KeyPath | undefined {
  const top = entryOf(own, key);
  const section = own.entries.find(
    (entry) => sections.includes(entry.key) && isMapping(entry.value) && key in entry.value,
  );
  return top ? [top.key] : section && [section.key, key];
}

function tagsPath({ format }: Site, own: Document): KeyPath {
  const section = format.tagsSection;
  return section ? [section, "tags"] : (pathOf(own, "tags", ["taxonomies"]) ?? pathOf(own, "tag", []) ?? ["tags"]);
}

/** The key that holds the picture which the post has, or `image`, which most themes know. */
function coverPath(own: Document): KeyPath {
  const [address] = imagesIn(own.meta);
  for (const { key, value } of own.entries) {
    if (!address || !imagesIn({ [key]: value }).includes(address)) continue;
    const inner = isMapping(value) ? Object.keys(value).find((name) => value[name] === address) : undefined;
    if (inner || !isMapping(value)) return inner ? [key, inner] : [key];
  }
  return [entryOf(own, "image")?.key ?? "image"];
}

function valueAt({ meta }: Document, [key, inner]: KeyPath): MetadataEntry["value"] | undefined {
  const value = meta[key];
  return inner ? (isMapping(value) ? value[inner] : undefined) : value;
}

/** `post` is what the text would make. */
export function detailsOf(site: Site, post: Post, text: string): Details {
  const { config } = site;
  const own = readDocument(Buffer.from(text));
  const state = stateOf(post, Date.now());
  const isWaiting = post.liveAt > Date.now();
  const isDated = own.dates.length > 0 || post.firstPublic !== undefined;
  const dated = isDated
    ? `Dated ${momentInWords(post.date, config)}.`
    : "Left empty, it is dated when it is published.";
  return {
    values: {
      title: own.title ?? "",
      date: own.dates.length > 0 ? DateTime.fromMillis(post.date, { zone: config.timezone }).toFormat(localForm) : "",
      tags: itemsOf(valueAt(own, tagsPath(site, own)) ?? null, commas).join(", "),
      description: own.description ?? "",
      cover: imagesIn(own.meta)[0] ?? "",
      series: own.series?.names[0] ?? "",
      language: own.lang ?? "",
      visibility: post.markedState === "published" || post.markedState === "unlisted" ? post.markedState : "draft",
    },
    address: hasUrl(post.kind) ? decodeLeniently(site.urls.of(post.path)) : null,
    isTitleInText: own.heading !== undefined && !entryOf(own, "title"),
    isWaiting,
    when: isWaiting
      ? `${state === "scheduled" ? "Goes" : "Once published, it goes"} live on ${momentInWords(post.liveAt, config)}.`
      : dated,
  };
}

/** An empty value takes the key away. */
export function withDetail(site: Site, file: string, text: string, name: DetailName, typed: string): string {
  const own = readDocument(Buffer.from(text));
  const value = typed.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
  const likeBefore = (path: KeyPath): string => {
    const before = valueAt(own, path);
    return withValue(text, path, value && isList(before) ? [value, ...before.slice(1)] : value);
  };
  switch (name) {
    case "title":
      return withTitle(text, own, value);
    case "date":
      return withKey(text, own.dates[0]?.key ?? "date", value && timestampOf(value, site.config.timezone));
    case "tags": {
      const tags = [...new Set(itemsOf(value ?? null, commas))];
      return withValue(text, tagsPath(site, own), tags.length > 0 ? tags : undefined);
    }
    case "description":
      return withKey(text, (own.description && entryOf(own, ...descriptionKeys)?.key) || "description", value);
    case "cover":
      return likeBefore(coverPath(own));
    case "series":
      return likeBefore(pathOf(own, "series", ["taxonomies", "extra", "params"]) ?? ["series"]);
    case "language":
      if (value && !asLanguage(value))
        throw new EditError("invalid", `${quoted(value)} is not a language tag; write it like fr or pt-BR`);
      return withKey(text, "lang", value);
    case "visibility":
      return withVisibility(site, file, text, typed);
  }
}

function timestampOf(local: string, zone: string): Timestamp {
  const moment = DateTime.fromISO(local, { zone }).toISO({ suppressMilliseconds: true });
  if (!moment)
    throw new EditError("invalid", `${quoted(local)} is not a date and time; write it like 2026-03-14T09:30`);
  return new Timestamp(moment);
}

/** Sets a text's title. A first heading that repeats the title changes too, or it would show as a second title. */
function withTitle(text: string, own: Document, title: string | undefined): string {
  const lines = text.split("\n");
  const isTitle = (line: string): boolean => line.trimEnd() === `# ${own.title}`;
  const heading = own.heading?.wholeBody
    ? lines.findIndex((line, at) => at >= own.bodyLine - 1 && isTitle(line))
    : lines.slice(0, own.bodyLine).findLastIndex(isTitle);
  const hasKey = entryOf(own, "title") !== undefined;
  const renamed = heading >= 0 && title ? lines.with(heading, `# ${title}`).join("\n") : text;
  return renamed !== text && !hasKey ? renamed : withKey(renamed, "title", title);
}

function withVisibility(site: Site, file: string, text: string, visibility: string): string {
  if (isInDrafts(file) && visibility !== "draft")
    throw new EditError("invalid", "This post is in a folder of drafts; press Publish, which moves it out");
  const marked = withDraftFlag(text, visibility === "draft", draftMarkOf(site, file));
  if (visibility === "draft") return marked;
  const own = readDocument(Buffer.from(marked));
  if (visibility === "unlisted") return own.unlisted ? marked : withKey(marked, "unlisted", true);
  const marks = own.entries.filter((entry) => readFields([entry]).unlisted && !isMapping(entry.value));
  const listed = marks.reduce((rest, { key }) => withValue(rest, [key], undefined), marked);
  const isUnlisted = (one: string): boolean => typedSource(site, file, one)?.document.unlisted === true;
  // Below a cascade that unlists, the post must say that it is listed.
  const exempt = isUnlisted(listed) ? withKey(listed, "unlisted", false) : listed;
  return isUnlisted(exempt) ? listed : exempt;
}
