import { withCodeMasked } from "../../../markdown/code-spans.js";

/** After this many comments with marks of code in them, any `%%` starts a comment, so that the time stays linear. */
const mostRereadings = 50;

/** Takes out `%%comments%%`, which cannot start in code. One that is never closed hides the rest. */
export function withoutComments(text: string): string {
  if (!text.includes("%%")) return text;
  let prose = withCodeMasked(text);
  let [kept, at, rereadings] = ["", 0, 0];
  for (let start = prose.indexOf("%%"); start >= 0; start = prose.indexOf("%%", at)) {
    kept += text.slice(at, start);
    const closing = text.indexOf("%%", start + 2);
    if (closing < 0) return kept;
    at = closing + 2;
    // A backtick or a fence inside a comment starts no code after it.
    if (/`|~~~/.test(text.slice(start, at)))
      prose = ++rereadings > mostRereadings ? text : withCodeMasked("x".repeat(at) + text.slice(at));
  }
  return kept + text.slice(at);
}
