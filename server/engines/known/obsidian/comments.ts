import { codeSpans, withSpansMasked } from "../../../markdown/code-spans.js";

/** After this many readings, any `%%` starts a comment, so that the time stays linear. */
const mostReadings = 50;

/** A span over several lines may end sooner than it seems to, at a callout's title for one, so it shields no comment. */
const proseOf = (text: string): string =>
  withSpansMasked(
    text,
    codeSpans(text, "drawn").filter(([start, end, isBlock]) => isBlock || !text.slice(start, end).includes("\n")),
  );

/** With `stopsAtCode`, it ends at a comment that holds a mark of code, which has misled `prose` about all that follows. */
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
