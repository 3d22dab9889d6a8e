import { Marked, type Token } from "marked";
import { onOneLine, ReaderText } from "../content/reader-text.js";
import { githubDialect } from "./dialect.js";
import { loadExtensions } from "./extension-list.js";
import { rawHtml } from "./extensions/raw-html.js";
import { addressesIn, type Reference, scanHtml } from "./html/scan.js";
import { isExternal, isSafeAddress } from "./html/schemes.js";
import { Slots } from "./html/slots.js";
import { readingMinutes } from "./reading-time.js";
import { boundedReferences, requireModestMarkup, ShallowLexer } from "./size-guard.js";
import { summaryTokens } from "./summary.js";
import type { Context, Conversion, Converted } from "./types.js";
import { Warnings } from "./warnings.js";

/** The first step of rendering, which knows nothing of the blog. Loads what the text needs, and gives the work itself. */
export async function prepareConversion({ source, options, absent }: Conversion): Promise<() => Converted> {
  const warnings = new Warnings(source, 1);
  const slots = new Slots();
  const assumed = new Set<string>();
  const knownAbsent = new Set(absent);
  let inSummary = false;
  const context: Context = {
    source,
    options,
    dialect: options.dialect ?? githubDialect,
    toc: [],
    inSummary: () => inSummary,
    warn(near, message, linesBelow) {
      if (!inSummary) warnings.add(near, message, linesBelow);
    },
    exists(address) {
      if (!knownAbsent.has(address)) assumed.add(address);
      return assumed.has(address);
    },
    trusted: (html, text, typed = text) => slots.add(() => ({ html, text }), typed),
    trustedLater: (make, typed) => slots.add(make, typed),
    asTyped: slots.asTyped,
    textOf: (html) => (/[<&]/.test(html) ? onOneLine(scanHtml(html, slots.textFor).text) : html.trim()),
    word: (key) => options.words[key] ?? key,
  };
  const raw = await rawHtml(context);
  const extensions = await loadExtensions(context);
  const marked = new Marked({ breaks: context.dialect.breaks }, raw, ...extensions, boundedReferences());
  const render = (tokens: Token[]): string =>
    [...extensions, raw].reduce((html, { finish }) => finish?.(html, marked) ?? html, marked.parser(tokens));

  return () => {
    requireModestMarkup(source);
    // CommonMark replaces NUL before anything else is read. marked does not.
    const text = extensions.reduce((text, { prepare }) => prepare?.(text) ?? text, source.replaceAll("\0", "\ufffd"));
    const tokens = new ShallowLexer(marked.defaults).lex(text);
    const body = render(tokens);
    const scan = scanHtml(body, slots.textFor);
    inSummary = true;
    const { kept, hasMore } = options.isWhole
      ? // A list shows no footnotes.
        { kept: tokens, hasMore: /^ {0,3}\[\^.+?\]:/m.test(text) }
      : summaryTokens(tokens, options.summaryDelimiter);
    const summary = render(kept);
    const summaryScan = scanHtml(summary, slots.textFor, new ReaderText({ skipsStruck: true }));
    const inBody = scan.references.filter((reference) => needsLinking(reference) && !isHeadingAnchor(reference));
    return {
      body: slots.fillAround(body, inBody),
      summary: slots.fillAround(summary + summaryScan.unclosed, summaryScan.references.filter(needsLinking)),
      summaryText: onOneLine(summaryScan.text),
      hasMore,
      text: scan.text,
      readingMinutes: readingMinutes(scan.text),
      toc: context.toc.filter(({ id }) => scan.ids.get(id)?.isHidden === false),
      ids: [...scan.ids.keys()],
      assumed: [...assumed],
      faults: warnings.faults,
    };
  };
}

const needsLinking = ({ tag, attributes }: Reference): boolean =>
  tag === "iframe" || addressesIn(attributes).some((address) => !isExternal(address) || !isSafeAddress(address, tag));

const isHeadingAnchor = ({ attributes }: Reference): boolean =>
  attributes.class === "anchor" && addressesIn(attributes).every((address) => address.startsWith("#"));
