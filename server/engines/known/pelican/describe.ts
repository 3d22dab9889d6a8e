import { type DateTime, FixedOffsetZone } from "luxon";
import type { Document } from "../../../content/document.js";
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { quoted, warningAt } from "../../../content/problem.js";
import { below } from "../../../files/file-paths.js";
import type { Description } from "../../engine.js";
import { withDefaults } from "../../kit/mappings.js";
import { inlineHtml } from "../../syntax/markup.js";
import type { PelicanConfig } from "./config.js";
import {
  authorsOf,
  categoryOf,
  inheritedMetadata,
  languageOf,
  metadataOf,
  namesIn,
  slugOf,
  statusOf,
} from "./metadata.js";
import { slugify, withoutMarkup } from "./slugs.js";
import { filled, savedPath } from "./urls.js";

type PelicanKind = "article" | "page";

export function describe(config: PelicanConfig, file: string, kind: PelicanKind, written: Document): Description {
  const meta = metadataOf(config, file, written);
  const slug = slugOf(config, file, meta);
  const patterns = patternsOf(config, kind, meta);
  const fields = {
    ...Object.fromEntries(Object.entries(meta).map(([key, value]) => [key, textOf(value)])),
    slug,
    lang: languageOf(config, meta),
    path: textOf(meta.path) || (below(config.content, file) ?? file),
    category: slugify(config, categoryOf(config, meta), "CATEGORY"),
    author: slugify(config, authorsOf(config, meta)[0] ?? "", "AUTHOR"),
  };
  const status = statusOf(meta);
  const inherited = withDefaults(written, inheritedMetadata(config, file));
  const isDraft = inherited.draft || written.draft || status === "draft";
  const reasonSkipped = isDraft ? undefined : whySkipped(config, kind, meta, patterns.saveAs);
  // `Status` is Pelican's own mark, which needs no explaining.
  const otherMark = status === "published" || (status === "hidden" && isDraft) ? inherited.heldBy : undefined;
  const summary = textOf(meta.summary);
  const document: Document = {
    ...inherited,
    title: inherited.title?.includes("</") ? withoutMarkup(inherited.title) : inherited.title,
    description: summary && !meta.description ? withoutMarkup(inlineHtml(summary)) : inherited.description,
    // Both are already in the path.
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
    return savedPath(fill(patterns.saveAs) || `${slug}.html`, fill(patterns.url));
  }
  return { kind, document, path, translationKey: `${kind} ${slug}` };
}

function patternsOf(config: PelicanConfig, kind: PelicanKind, meta: Mapping): { saveAs: string; url: string } {
  const language = languageOf(config, meta);
  const isForeign = language !== languageOf(config, {});
  // The i18n_subsites plugin builds a whole site for each of its languages, in a folder.
  const hasSubsite = isForeign && Object.hasOwn(config.mapping("I18N_SUBSITES"), language);
  const pattern = (key: string): string => {
    if (Object.hasOwn(meta, key)) return textOf(meta[key]).replace(/[{}]/g, "$&$&");
    const setting = config.text(`${kind}_${isForeign && !hasSubsite ? "lang_" : ""}${key}`.toUpperCase());
    return hasSubsite && setting ? `${language}/${setting}` : setting;
  };
  return { saveAs: pattern("save_as"), url: pattern("url") };
}

function whySkipped(config: PelicanConfig, kind: PelicanKind, meta: Mapping, saveAs: string): string | undefined {
  const status = statusOf(meta);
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
  const [offset, sign, hours = "0", minutes = "0"] =
    /(?<=:\d\d(?:\.\d+)? ?)(?:Z|UTC|([+-])(\d\d):?(\d\d)?)$/.exec(written) ?? [];
  if (!offset) return date;
  return date.setZone(FixedOffsetZone.instance((sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes))));
}
