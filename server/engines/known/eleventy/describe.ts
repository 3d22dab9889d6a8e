import { posix } from "node:path";
import { DateTime } from "luxon";
import { bodyOf, type Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { warningAt } from "../../../content/problem.js";
import { below, isWithin, lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Description, Folder, ListPage, ListTarget } from "../../engine.js";
import { flagAt, mappingAt, textAt, withDefaults } from "../../kit/mappings.js";
import { startEvaluation } from "../../syntax/liquid/evaluation.js";
import { headingLetters, listNamed, ownLetters } from "../../syntax/liquid/list-templates.js";
import { hasTemplateSyntax, type TemplateLanguage } from "../../syntax/liquid/scan.js";
import { type Cascade, valuesOf } from "./cascade.js";
import { type EleventyConfig, languageOf } from "./config.js";
import { outcomeOf, type TemplateOutcome } from "./outcome.js";
import { defaultPath, pageNames, pathOfPermalink } from "./permalinks.js";
import { withScriptFrontMatter } from "./script-data.js";

/** What blogs call their posts, in a folder's name, a tag or a layout. */
export const postWords = /^_?(posts?|blog(posts?)?|articles?|writings?|essays?)$/i;
/** Tags that only gather templates in a collection. */
const isCollectionTag = (tag: string): boolean => postWords.test(tag) || /^(all|nav|pages?|_.*)$/.test(tag);

/** A whole timestamp, which is what a permalink holds when its date went through a filter that is not run. */
const wholeDate = /\d{4}-\d\d-\d\dT\d\d:/;
const unknownDateFilter =
  'the permalink formats a date with code, which is never run; write it like page.date | date("%Y/%m")';

export interface EleventyReading {
  readonly config: EleventyConfig;
  readonly cascade: Cascade;
  readonly folder: Folder;
  readonly templates: readonly string[];
  /** The only folder with posts, if donabe's own config names one. */
  readonly postsFolder: string | undefined;
  /** Whether the site's own collections are known to keep a post out of all its lists. */
  isFilteredOut(file: string, data: TemplateOutcome["data"]): boolean;
}

interface Template {
  readonly document: Document;
  /** `more` is what pagination adds to its data. */
  outcomeWith(more: Mapping): TemplateOutcome;
  /** A value of its metadata that is itself a template, where shortcodes give nothing. */
  filled(text: string, more?: Mapping, date?: DateTime): string;
}

export function languageOfFile(config: EleventyConfig, file: string, data: Mapping): TemplateLanguage | undefined {
  if (data.templateEngineOverride !== undefined) return languageOf(data.templateEngineOverride);
  if (file.endsWith(".md")) return config.markdownLanguage;
  return file.endsWith(".html") ? config.htmlLanguage : languageOf(posix.extname(file).slice(1));
}

/** `document` has all that the template inherits. */
export function templateOf({ config, cascade }: EleventyReading, file: string, written: Document): Template {
  const { document: own, data } = withScriptFrontMatter(file, written);
  const layers = [...cascade.layersFor(file, textAt(own.meta, "layout")), { file, data }];
  const inherited = valuesOf(layers);
  const document = withDefaults(config.setup.heed(own, file), inherited);
  const tags = [...new Set([...itemsOf(inherited.tags), ...itemsOf(own.meta.tags)])];
  const meta: Mapping = { ...document.meta, tags };
  return {
    document: { ...document, meta },
    filled(text, more, date) {
      if (!hasTemplateSyntax(text)) return text;
      const page = { ...pageNames(config, file), date: date?.toISO() };
      const variables = { ...meta, date: page.date ?? meta.date, page, ...more };
      const flavour = languageOfFile(config, file, meta) ?? "liquid";
      const options = { flavour, timezone: "UTC", variables, escapes: false, warn() {}, tag: () => "" };
      return startEvaluation(options).render(text);
    },
    outcomeWith: (more) => outcomeOf(config, file, own, [...layers, { file, data: more }]),
  };
}

export function describe(
  reading: EleventyReading,
  file: string,
  written: Document,
): Description | ListPage | undefined {
  const { config } = reading;
  const { document, outcomeWith, filled } = templateOf(reading, file, written);
  const data = document.meta;
  const dates = datesOf(file, document);
  const day = DateTime.fromISO(dates[0]?.text.slice(0, 10) ?? "", { zone: "utc" });
  const someDay = day.isValid ? day.endOf("day") : DateTime.fromMillis(0, { zone: "utc" });
  const outcome = outcomeWith({});
  const { permalink } = outcome;
  const pathOn = (date: DateTime): string => {
    const path = filled(permalink ?? "", {}, date).trim();
    return path && path !== "false" ? pathOfPermalink(path) : defaultPath(config, file);
  };
  const undated = pathOn(someDay);
  // Front matter in JavaScript is reported as unreadable unless the file is described. Such a file that makes no page
  // is therefore described as a list that leads to the home page.
  const noPage: ListPage | undefined =
    written.unreadable && !document.unreadable ? { kind: "list", path: "/", to: { view: "index" } } : undefined;
  if (!/(\/[^./]*|\.html?)$/.test(undated)) return noPage;
  const isOff = outcome.isOff || (permalink !== undefined && filled(permalink).trim() === "false");
  const list = isOff || outcome.heldBy || document.draft ? undefined : listIn(document, file, undated);
  if (list) return { kind: "list", path: undated, to: list };
  // One template that makes many pages.
  if (data.pagination) return noPage;

  const { fileSlug } = pageNames(config, file);
  const title = textAt(data, "eleventyComputed.title");
  const isArticle = isPost(reading, file, data, dates.length > 0);
  const isDraft = document.draft || isOff || /(^|\/)_?drafts\//.test(below(config.input, file) ?? file);
  const doubts = [...(wholeDate.test(undated) ? [unknownDateFilter] : []), ...(isDraft ? [] : outcome.doubts)];
  const navigation = mappingAt(data, "eleventyNavigation");
  return {
    kind: isArticle ? "article" : "page",
    path: permalink?.includes("date") ? pathOn : undated,
    name: nameOf(reading, file, isArticle),
    ...(fileSlug !== "" && fileSlug === lastPartOf(parentOf(file)) && isArticle ? { ownFolder: parentOf(file) } : {}),
    document: {
      ...document,
      title: (title && filled(title)) || document.title || textAt(navigation, "key"),
      dates,
      permalink: undefined,
      faults: [...document.faults, ...doubts.map((message) => warningAt(1, message))],
      tags: [...new Set([...itemsOf(data.tags), ...document.tags])].filter((tag) => !isCollectionTag(tag)),
      draft: isDraft || outcome.heldBy !== undefined,
      heldBy: isDraft ? document.heldBy : (outcome.heldBy ?? document.heldBy),
      unlisted:
        document.unlisted ||
        flagAt(data, "eleventyExcludeFromCollections") === true ||
        (isArticle && reading.isFilteredOut(file, outcome.data)) ||
        outcome.excludedFrom.some((name) => name === "*" || (isArticle && postWords.test(name))),
    },
  };
}

function datesOf(file: string, document: Document): Document["dates"] {
  const named = /\d{4}-\d\d-\d\d/.exec(file)?.[0];
  const stated = document.dates.filter(({ text }) => !/^(git )?(created|last modified)$/i.test(text));
  const [dated, others] = [stated.filter(({ key }) => key === "date"), stated.filter(({ key }) => key !== "date")];
  return [...dated, ...(named ? [{ text: named, line: 1 }] : []), ...others];
}

/** Eleventy has only templates, so a post is told by the signs that its blogs commonly use. */
function isPost({ config, postsFolder }: EleventyReading, file: string, data: Mapping, isDated: boolean): boolean {
  if (postsFolder !== undefined) return isWithin(postsFolder, file);
  const folders = defaultPath(config, file).split("/").slice(1, -2);
  const layout = lastPartOf(textAt(data, "layout") ?? "").replace(/\..*/, "");
  if ([...folders, ...itemsOf(data.tags)].some((word) => postWords.test(word))) return true;
  return isDated && (postWords.test(layout) || (folders.length > 0 && !folders.includes("pages")));
}

function nameOf({ config }: EleventyReading, file: string, isArticle: boolean): string {
  const { filePathStem, fileSlug } = pageNames(config, file);
  const folders = parentOf(filePathStem).split("/").filter(Boolean);
  if (filePathStem.endsWith("/index") || folders.at(-1) === fileSlug) folders.pop();
  const start = isArticle ? folders.findIndex((name) => postWords.test(name)) + 1 : 0;
  return [...folders.slice(start), fileSlug || "index"].join("/");
}

/** The list that a template stands for, if it has no words of its own to speak of. */
function listIn(document: Document, file: string, path: string): ListTarget | undefined {
  const body = bodyOf(document);
  const paged = textAt(document.meta, "pagination.data") ?? "";
  if (/^collections\./.test(paged) && Number(textAt(document.meta, "pagination.size")) > 1) return { view: "index" };
  const letters = ownLetters(body);
  if (paged || letters >= (path === "/" || file.endsWith(".md") ? headingLetters : 3 * headingLetters))
    return undefined;
  if (!/\{[{%][^{}]*\bcollections\b/.test(body) && letters > 0) return undefined;
  if (path === "/") return { view: "index" };
  const view = listNamed(lastPartOf(path.replace(/\/$|\.html$/, "")));
  return view ? { view } : undefined;
}
