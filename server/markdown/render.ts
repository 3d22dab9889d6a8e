import { Marked } from "marked";
import { reasonOf } from "../base/errors.js";
import { soonWithDeadline } from "../content/deadline.js";
import { errorAt } from "../content/problem.js";
import { loadExtensions } from "./extension-list.js";
import { rawHtml } from "./extensions/raw-html.js";
import { escapeHtml } from "./html/escape.js";
import { scanHtml } from "./html/scan.js";
import { Slots } from "./html/slots.js";
import { applyTargets, findTargets } from "./link-targets.js";
import { readingMinutes } from "./reading-time.js";
import { boundedReferences, requireModestMarkup } from "./size-guard.js";
import { summaryTokens } from "./summary.js";
import type { Context, Rendered, RenderOptions } from "./types.js";
import { Warnings } from "./warnings.js";

/** A text that cannot be rendered comes back as plain text, with an error among its faults. */
export async function renderMarkdown(source: string, options: RenderOptions): Promise<Rendered> {
  const warnings = new Warnings(source, options.firstLine);
  const slots = new Slots();
  let inSummary = false;
  const context: Context = {
    source,
    options,
    toc: [],
    inSummary: () => inSummary,
    warn(near, message) {
      if (!inSummary) warnings.add(near, message);
    },
    trusted: (html, text) => slots.add(html, text),
    textOf: (html) => (/[<&]/.test(html) ? scanHtml(html, slots.textFor).text : html.trim()),
    word: (key) => options.words[key] ?? key,
  };
  const raw = await rawHtml(context);
  const extensions = [raw.extension, ...(await loadExtensions(context))];
  const marked = new Marked(boundedReferences(), ...extensions);

  const convert = () => {
    requireModestMarkup(source);
    const tokens = marked.lexer(source);
    warnings.skipCode(tokens);
    const unsafe = marked.parser(tokens) + extensions.map((extension) => extension.appendix?.(marked) ?? "").join("");

    const body = raw.clean(unsafe);
    inSummary = true;
    const { kept, hasMore } = summaryTokens(tokens, options.summaryDelimiter);
    const summary = raw.clean(marked.parser(kept));
    return {
      body,
      summary,
      hasMore,
      scan: scanHtml(body, slots.textFor),
      summaryScan: scanHtml(summary, slots.textFor),
    };
  };
  let converted: ReturnType<typeof convert>;
  try {
    converted = await soonWithDeadline(convert);
  } catch (error) {
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    return unrendered(source, options.firstLine, isOverflow ? "it is nested too deeply" : reasonOf(error));
  }

  const { body, summary, hasMore, scan, summaryScan } = converted;
  const { targets, internalLinks } = await findTargets(scan, options, warnings);
  const linkedSummary = applyTargets(summary, summaryScan.references, targets, options, options.links.self);
  return {
    html: slots.fill(applyTargets(body, scan.references, targets, options)),
    summary: slots.fill(linkedSummary) + summaryScan.unclosed,
    summaryText: summaryScan.text,
    hasMore,
    text: scan.text,
    readingMinutes: readingMinutes(scan.text),
    toc: context.toc,
    ids: scan.ids,
    internalLinks,
    faults: warnings.faults,
  };
}

function unrendered(source: string, line: number, reason: string): Rendered {
  const text = source.replace(/<!--[\s\S]*?(-->|$)/g, "");
  const message = `the markdown is shown as plain text because ${reason.split("\n")[0]}; simplify or split it`;
  return {
    html: `<pre class="unrendered">${escapeHtml(text)}</pre>`,
    summary: "",
    summaryText: "",
    hasMore: true,
    text,
    readingMinutes: readingMinutes(text),
    toc: [],
    ids: new Set(),
    internalLinks: [],
    faults: [errorAt(line, message)],
  };
}
