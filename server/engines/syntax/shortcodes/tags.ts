import { Output } from "../output.js";
import type { RewriteContext } from "../rewrite.js";
import type { Span } from "../spans.js";
import { TextSearch } from "../text-search.js";
import { expandShortcode } from "./expand.js";
import type { BuiltInLookup, Shortcode } from "./shortcode.js";

export type Tag = Span &
  (
    | ({
        /** An `open` that nothing closes is a `single`. */
        readonly type: "open" | "single";
      } & Pick<Shortcode, "name" | "positional" | "named">)
    | { readonly type: "close"; readonly name: string }
    /** Replaced by `text`: a comment by nothing, an escaped tag by what it stands for. */
    | { readonly type: "text"; readonly text: string }
  );

/** Tags that are nested deeper than this are not paired. Their text is still shown, only without its shape. */
const deepest = 50;

/** `tags` are in order and do not overlap. Nothing is looked for again in what they expand to. */
export function expandTags(text: string, tags: readonly Tag[], context: RewriteContext, known: BuiltInLookup): string {
  const closings = pairUp(tags);
  const search = new TextSearch(text);

  /** What lies between two tags, by their indexes. */
  function expand(opening: number, last: number, depth: number): string {
    const output = new Output();
    let at = tags[opening]?.end ?? 0;
    for (let index = opening + 1; index < last; index++) {
      const tag = tags[index];
      if (!tag) break;
      output.addText(text.slice(at, tag.start));
      if (tag.type === "text") output.addText(tag.text);
      else if (tag.type !== "close") {
        const { name, positional, named } = tag;
        const line = search.lineAt(tag.start);
        const closing = depth < deepest ? closings.get(index) : undefined;
        const body = closing === undefined ? undefined : unindented(expand(index, closing, depth + 1), output.indent);
        output.addExpansion(expandShortcode({ name, positional, named, body, line }, context, known));
        index = closing ?? index;
      }
      at = tags[index]?.end ?? at;
    }
    output.addText(text.slice(at, tags[last]?.start));
    return output.text;
  }
  return expand(-1, tags.length, 0);
}

/** The index of each opening tag's closing one. The tags that are still open inside a pair get none. */
export function pairUp(tags: readonly { readonly type: string; readonly name?: string }[]): Map<number, number> {
  const closings = new Map<number, number>();
  const open: { name: string; index: number }[] = [];
  const counts = new Map<string, number>();
  const count = (name: string, step: number): unknown => counts.set(name, (counts.get(name) ?? 0) + step);
  for (const [index, { type, name = "" }] of tags.entries()) {
    if (type === "open") {
      open.push({ name, index });
      count(name, 1);
    }
    if (type !== "close" || !counts.get(name)) continue;
    const ended = open.splice(open.findLastIndex((one) => one.name === name));
    for (const one of ended) count(one.name, -1);
    if (ended[0]) closings.set(ended[0].index, index);
  }
  return closings;
}

/** Without the quote marks of the line that its tag is on, and the indentation that all of its later lines share. */
export function unindented(body: string, indent = ""): string {
  const marks = indent.slice(0, indent.lastIndexOf(">") + 1);
  const [first = "", ...rest] = body.split("\n");
  const lines = rest.map((line) => (marks && line.startsWith(marks) ? line.slice(marks.length) : line));
  const shared = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...lines.map((line) => (line.trim() ? line.slice(shared) : ""))].join("\n");
}
