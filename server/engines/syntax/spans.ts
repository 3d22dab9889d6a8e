import { codeSpans } from "../../markdown/code-spans.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export const matchesIn = (text: string, pattern: RegExp): (Span & { readonly match: RegExpExecArray })[] =>
  [...text.matchAll(pattern)].map((match) => ({ start: match.index, end: match.index + match[0].length, match }));

/** `spans` are in order and do not overlap. One for which `replace` gives nothing stays as it is. */
export function withSpansReplaced<Found extends Span>(
  text: string,
  spans: readonly Found[],
  replace: (span: Found, written: string) => string | undefined,
): string {
  let [result, at] = ["", 0];
  for (const span of spans) {
    const written = text.slice(span.start, span.end);
    result += text.slice(at, span.start) + (replace(span, written) ?? written);
    at = span.end;
  }
  return result + text.slice(at);
}

export const fencedBlocks = (text: string): Span[] =>
  codeSpans(text, "templated").flatMap(([start, end, isBlock]) => (isBlock ? { start, end } : []));
