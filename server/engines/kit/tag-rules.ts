// Finds the tags in a text by a table of an engine's syntax.
import { wordsIn } from "../syntax/shortcodes/octopress.js";
import type { Tag } from "../syntax/shortcodes/tags.js";
import type { Span } from "../syntax/spans.js";
import { TextSearch } from "../syntax/text-search.js";

/** The text that takes a tag's place, the name of the shortcode that it ends, or the shortcode that it starts. */
export type TagMeaning =
  | string
  | { ends: string }
  | { name: string; positional?: string[]; named?: Record<string, string>; isSingle?: boolean };

export interface TagRule {
  /** Sticky, and tried at each `{{`, `{%`, `{#` and `<!--`. */
  readonly pattern: RegExp;
  /**
   * Finds where the tag ends, as a global pattern or a function. No syntax is read before that end, and the rule does
   * not apply if there is no end.
   */
  readonly until?: RegExp | ((from: number) => Span);
  readonly only?: "prose" | "code";
  /** `inner` is the text before `until`. Undefined leaves the place to the next rule. */
  read(match: RegExpExecArray, place: { inner: string; line: number }): TagMeaning | undefined;
}

/** For a pattern with the two groups of `{% name some words %}`, a tag that `{% endname %}` ends. */
export const wordsTag = ([, name = "", rest = ""]: RegExpExecArray): TagMeaning =>
  name.startsWith("end") ? { ends: name.slice(3) } : { name, positional: wordsIn(rest) };

/** The first rule that fits a place counts. `prose` is the text with its code masked. */
export function tagsByRules(text: string, prose: string, rules: readonly TagRule[]): Tag[] {
  const search = new TextSearch(text);
  function tagsAt(start: number): Tag[] {
    for (const { pattern, until, only, read } of rules) {
      const match = only !== (prose[start] === "x" ? "prose" : "code") && search.match(pattern, start);
      if (!match) continue;
      const end = start + match[0].length;
      const last = typeof until === "function" ? until(end) : until ? search.next(until, end) : { start: end, end };
      const meaning = last && read(match, { inner: text.slice(end, last.start), line: search.lineAt(start) });
      if (!last || meaning === undefined) continue;
      if (typeof meaning === "string") return [{ type: "text", start, end: last.end, text: meaning }];
      if ("ends" in meaning) return [{ type: "close", start, end, name: meaning.ends }];
      const { name, positional = [], named = {}, isSingle } = meaning;
      const first: Tag = { type: isSingle ? "single" : "open", start, end, name, positional, named };
      return until ? [first, { type: "close", name, ...last }] : [first];
    }
    return [];
  }
  const tags: Tag[] = [];
  for (const { index } of text.matchAll(/\{(?=[{%#])|<!--/g))
    if (index >= (tags.at(-1)?.end ?? 0)) tags.push(...tagsAt(index));
  return tags;
}
