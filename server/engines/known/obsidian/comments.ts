import { codeSpans, withSpansMasked } from "../../../markdown/code-spans.js";

/** After this many passes over a text, even a `%%` in code starts a comment, so that the time stays linear. */
const mostReadings = 50;

/**
 * The text with its code masked. Inline code over several lines is not masked, since it may end sooner than it seems
 * to, as at a callout's title, and must not keep a comment from being removed.
 */
const proseOf = (text: string): string =>
  withSpansMasked(
    text,
    codeSpans(text, "drawn").filter(([start, end, isBlock]) => isBlock || !text.slice(start, end).includes("\n")),
  );

/**
 * Takes the comments out in one pass. With `stopsAtCode`, the pass ends after a comment that holds a backtick or a
 * fence, since `prose` is then wrong about where code lies in the rest of the text.
 */
function withoutCommentsOnce(text: string, prose: string, stopsAtCode: boolean): string {
  let [kept, at] = ["", 0];
  for (let start = prose.indexOf("%%"); start >= 0; start = prose.indexOf("%%", at)) {
    kept += text.slice(at, start);
    const closing = text.indexOf("%%", start + 2);
    if (closing < 0) return kept;
    at = closing + 2;
    if (stopsAtCode && /`|~~~/.test(text.slice(start, at))) break;
  }
  return kept + text.slice(at);
}

/**
 * Takes out `%%comments%%`, which cannot start in code. One that is never closed hides the rest. What is left is read
 * again, since a comment that has gone can turn code below it into prose.
 */
export function withoutComments(given: string): string {
  let text = given;
  for (let readings = 0; text.includes("%%"); readings++) {
    const isCareful = readings < mostReadings;
    const shorter = withoutCommentsOnce(text, isCareful ? proseOf(text) : text, isCareful);
    if (shorter === text) break;
    text = shorter;
  }
  return text;
}
