import { markOrFormula, mathmlOf } from "../content/leading-heading.js";
import { escapeHtml } from "./html/escape.js";

const longest = 1000;

/** A title with its code and formulas drawn. Undefined if it has neither, like nearly every one. */
export function titleAsHtml(title: string): string | undefined {
  if (title.length > longest || !/[`$]/.test(title)) return undefined;
  let [html, at] = ["", 0];
  for (const { 0: all, 1: ticks, 3: doubled, 4: quoted, 5: plain, index } of title.matchAll(markOrFormula)) {
    const tex = doubled ?? quoted ?? plain;
    const drawn = ticks
      ? `<code>${escapeHtml(all.slice(ticks.length, -ticks.length).trim())}</code>`
      : tex && mathmlOf(tex);
    if (!drawn) continue;
    html += escapeHtml(title.slice(at, index)) + drawn;
    at = index + all.length;
  }
  return at > 0 ? html + escapeHtml(title.slice(at)) : undefined;
}
