import type { DateTime } from "luxon";
import type { Document } from "../../../content/document.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import { quoted, warningAt } from "../../../content/problem.js";
import { below } from "../../../files/file-paths.js";
import type { Description } from "../../engine.js";
import { withDefaults } from "../../kit/mappings.js";
import { inlineHtml } from "../../syntax/markup.js";
import type { PelicanConfig } from "./config.js";
import { namesIn, type PelicanContent, translationKeyOf } from "./metadata.js";
import { slugify, withoutMarkup } from "./slugs.js";
import { filled, savedPath } from "./urls.js";

export function describe(config: PelicanConfig, content: PelicanContent, written: Document): Description {
  const { file, kind, meta, slug, status } = content;
  const [saveAs, url] = [patternOf(config, content, "save_as"), patternOf(config, content, "url")];
  const fields = {
    ...Object.fromEntries(Object.entries(meta).map(([key, value]) => [key, textOf(value)])),
    slug,
    lang: content.language,
    path: textOf(meta.path) || (below(config.content, file) ?? file),
    category: slugify(config, content.category, "CATEGORY"),
    author: slugify(config, content.authors[0] ?? "", "AUTHOR"),
  };
  const inherited = withDefaults(written, content.inherited);
  const isDraft = inherited.draft || written.draft || status === "draft";
  const reasonSkipped = isDraft ? undefined : whySkipped(config, content, saveAs);
  // `Status` is Pelican's own mark, which needs no explaining.
  const otherMark = status === "published" || (status === "hidden" && isDraft) ? inherited.heldBy : undefined;
  const summary = textOf(meta.summary);
  const document: Document = {
    ...inherited,
    title: inherited.title?.includes("</") ? withoutMarkup(inherited.title) : inherited.title,
    description: summary && !meta.description ? withoutMarkup(inlineHtml(summary)) : inherited.description,
    // The slug and the permalink are cleared, because both are already in the path.
    slug: undefined,
    permalink: undefined,
    tags: kind === "page" ? [] : [...new Set([...namesIn(meta.tags), ...itemsOf(meta.category)])],
    aliases: [...written.aliases, ...namesIn(meta.alias).map((alias) => `/${alias.replace(/^\//, "")}`)],
    draft: isDraft || reasonSkipped !== undefined,
    unlisted: written.unlisted || status === "hidden",
    heldBy: reasonSkipped ? warningAt(1, `held back, because ${reasonSkipped}`) : otherMark,
  };
  function path(date: DateTime): string {
    const fill = (pattern: string): string | undefined => filled(pattern, fields, asWritten(date, textOf(meta.date)));
    return savedPath(fill(saveAs) || `${slug}.html`, fill(url));
  }
  return { kind, document, path, translationKey: translationKeyOf(content) };
}

function patternOf(config: PelicanConfig, { kind, meta, language }: PelicanContent, key: "save_as" | "url"): string {
  if (Object.hasOwn(meta, key)) return textOf(meta[key]).replace(/[{}]/g, "$&$&");
  const isForeign = language !== config.language;
  // The i18n_subsites plugin builds a whole site for each of its languages, in a folder.
  const hasSubsite = isForeign && Object.hasOwn(config.mapping("I18N_SUBSITES"), language);
  const setting = config.text(`${kind}_${isForeign && !hasSubsite ? "lang_" : ""}${key}`.toUpperCase());
  return hasSubsite && setting ? `${language}/${setting}` : setting;
}

function whySkipped(config: PelicanConfig, { kind, meta, status }: PelicanContent, saveAs: string): string | undefined {
  if (status !== "published" && status !== "hidden")
    return `Pelican does not publish the status ${quoted(status)}; write Status: published, hidden or draft`;
  if (!Object.hasOwn(meta, "title"))
    return "Pelican skips a file without a title; start it with a line such as Title: Tea";
  if (kind === "article" && !meta.date && !config.value("DEFAULT_DATE"))
    return "Pelican skips an article without a date; add a line such as Date: 2026-03-14";
  return /^(false|none)?$/i.test(saveAs)
    ? "Pelican saves no page for it; give it a Save_as, or add Status: draft"
    : undefined;
}

/** Pelican takes the day in a URL from the date as written, in that date's own offset. */
function asWritten(date: DateTime, written: string): DateTime {
  const [offset, hours = "+0", minutes = "00"] =
    /(?<=:\d\d(?:\.\d+)? ?)(?:Z|UTC|([+-]\d\d):?(\d\d)?)$/.exec(written) ?? [];
  return offset ? date.setZone(`UTC${hours}:${minutes}`) : date;
}
