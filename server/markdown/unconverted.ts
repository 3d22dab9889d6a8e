import { htmlComment } from "../base/html-comment.js";
import { errorAt } from "../content/problem.js";
import { escapeHtml } from "./html/escape.js";
import { readingMinutes } from "./reading-time.js";
import type { Converted } from "./types.js";

/** A text that cannot be rendered is shown as it was typed, apart from its comments. */
export function unconverted(source: string, reason: string): Converted {
  const text = source.replace(htmlComment, "");
  const message = `the markdown is shown as plain text because ${reason.split("\n")[0]}; simplify or split it`;
  return {
    body: { html: `<pre class="unrendered">${escapeHtml(text)}</pre>`, references: [] },
    summary: { html: "", references: [] },
    summaryText: "",
    hasMore: true,
    text,
    readingMinutes: readingMinutes(text),
    toc: [],
    ids: [],
    assumed: [],
    faults: [errorAt(1, message)],
  };
}
