import type { Document } from "../../content/document.js";
import { readFields } from "../../content/metadata/fields.js";
import type { MetadataEntry } from "../../content/metadata/values.js";
import { momentInWords } from "../moments.js";
import type { Post, Term } from "../posts/post.js";
import { isDatedByFile } from "../posts/post.js";
import type { Site } from "../site.js";
import type { FieldChange } from "./types.js";

const namesOf = (terms: readonly Term[]): string => terms.map(({ name }) => name).join(", ");

/** Whether donabe makes one of a post's own fields, or its visibility, of this entry. */
function isUnderstood(entry: MetadataEntry): boolean {
  const { title, dates, authors, tags, description, series, lang, slug, permalink, draft, unlisted } = readFields([
    entry,
  ]);
  const given = [title, dates[0], authors[0], tags[0], description, series?.names[0], lang, slug, permalink];
  return draft || unlisted || given.some((field) => field !== undefined);
}

/** All of a public post's metadata is in its JSON, and a theme may show any of it. */
function otherMetadata({ entries, meta }: Document): Record<string, unknown> {
  return Object.fromEntries(entries.filter((entry) => !isUnderstood(entry)).map(({ key }) => [key, meta[key]]));
}

function ownFields({ config }: Pick<Site, "config">, post: Post, withDate: boolean): Record<string, unknown> {
  return {
    title: post.title,
    date: withDate ? momentInWords(post.date, config) : undefined,
    author: namesOf(post.authors),
    description: post.source.document.description,
    tags: namesOf(post.tags),
    series: namesOf(post.series),
    language: post.lang,
  };
}

function asText(value: unknown): string | null {
  if (value === undefined || value === null || value === "") return null;
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** The keys whose values differ. */
export function changedValues(
  before: Readonly<Record<string, unknown>>,
  after: Readonly<Record<string, unknown>>,
): FieldChange[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .map((name) => ({ name, before: asText(before[name]), after: asText(after[name]) }))
    .filter((field) => field.before !== field.after);
}

export function changedFields(oldSite: Site, old: Post, site: Site, post: Post): FieldChange[] {
  const withDate = old.date !== post.date && post.kind === "article" && ![old, post].some(isDatedByFile);
  const [before, after] = [old.source.document, post.source.document];
  return [
    ...changedValues(ownFields(oldSite, old, withDate), ownFields(site, post, withDate)),
    ...(before.meta === after.meta ? [] : changedValues(otherMetadata(before), otherMetadata(after))),
  ];
}
