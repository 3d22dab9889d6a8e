import { withCodeMasked } from "../../../markdown/code-spans.js";
import { matchesIn, withSpansReplaced } from "../spans.js";

/** Like `replace`, but not in code. `change` is given the matched text. */
export function replaceInProse(text: string, pattern: RegExp, change: (found: string) => string): string {
  if (text.search(pattern) < 0) return text;
  return withSpansReplaced(text, matchesIn(withCodeMasked(text, "templated"), pattern), (_, found) => change(found));
}
