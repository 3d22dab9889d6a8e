// The main thread's side of worker.ts.
import { RunawayError, runShortJob } from "../base/worker-pool.js";
import { limits } from "../content/limits.js";
import type { ProseDiff, ProseText } from "./diff/prose-diff.js";
import type { Conversion } from "./types.js";

/** Gives a `Converted` as JSON, or fails with a `RunawayError`. */
export type Converter = (conversion: Conversion) => Promise<string>;

const converting = { module: "markdown", name: "convert", limitMs: limits.renderMs };
const comparing = { ...converting, name: "diff" };

/** A short text with no diagram to draw and no pattern of the blog's own to match. */
const isQuick = ({ source, options }: Conversion): boolean =>
  source.length < 12_000 && options.summaryDelimiter === undefined && !/mermaid|aasvg|markdeep/i.test(source);

export const convertInPool: Converter = (conversion) => runShortJob(converting, conversion, isQuick(conversion));

/** Starts a thread and loads the renderer into it, for a caller who is about to need one. */
export function warmUpPool(): void {
  const source = "# A\n\n*b* [c](d) `e`\n\n- f\n\n> g\n\n```js\nh(1);\n```";
  // Whatever goes wrong here comes up again with the first real text.
  convertInPool({ source, options: { html: "escape", words: {} } }).catch(() => {});
}

/** Texts that take too long to compare are shown as one removed and the other added. */
export async function diffInPool(before: ProseText, after: ProseText): Promise<ProseDiff & { wasCutShort?: boolean }> {
  if (before.title === after.title && before.html === after.html) return { html: "", excerpt: "", count: 0 };
  try {
    return JSON.parse(await runShortJob(comparing, [before, after], before.html.length + after.html.length < 24_000));
  } catch (error) {
    if (!(error instanceof RunawayError)) throw error;
    const html = `<del class="diff-whole" id="change-1">${before.html}</del>\n<ins class="diff-whole">${after.html}</ins>`;
    return { html, excerpt: "", count: 1, wasCutShort: true };
  }
}
