// Finds `{{< name >}}` and `{{% name %}}`. Hugo does so before it reads markdown, and therefore inside code too.
import { withCodeMasked } from "../../../markdown/code-spans.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";

const head = /\s*(?:(\/)\s*)?([\p{L}\p{N}_][\p{L}\p{N}_./-]*?)(?=[\s"`]|\/?[>%]\}\})/uy;
const ending = /\s*(?:(\/)\s*)?[>%]\}\}/y;
/** Perhaps a name, then a value: in quotes, in backticks or bare. */
const argument =
  /\s*(?:([\p{L}\p{N}_-]+)\s*=\s*)?(?:"((?:\\"|[^"\n])*)"|`([^`]*)`|((?:(?!\/?[>%]\}\}|\{\{[<%])[^\s"`])+))/uy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** `broken` has the offsets of the openings that are no whole tag. */
export function findTags(text: string): { tags: readonly Tag[]; broken: readonly number[] } {
  const tags: Tag[] = [];
  const broken: number[] = [];
  const neverClosed = new Set<string>();
  const opening = /\{\{([<%])(\/\*)?/g;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const [start, inside] = [found.index, opening.lastIndex];
    const closer = found[1] === "<" ? ">}}" : "%}}";
    if (found[2]) {
      const end = neverClosed.has(closer) ? -1 : text.indexOf(`*/${closer}`, inside);
      if (end < 0) neverClosed.add(closer);
      else tags.push({ type: "text", start, end: end + 5, text: `{{${found[1]}${text.slice(inside, end)}${closer}` });
      if (end >= 0) opening.lastIndex = end + 5;
      continue;
    }
    const tag = readTag(text, start);
    if (!tag) broken.push(start);
    const kept = tag ?? brokenTag(text, start);
    tags.push(kept);
    opening.lastIndex = kept.end;
  }
  return { tags: withoutCommentedOut(text, tags), broken };
}

const mostArguments = 100;

function readTag(text: string, start: number): Tag | undefined {
  const [opening, slash, name] = matchAt(head, text, start + 3) ?? [];
  if (!opening || !name) return undefined;
  const positional: string[] = [];
  const named: [string, string][] = [];
  let at = start + 3 + opening.length;
  while (positional.length + named.length < mostArguments) {
    const last = matchAt(ending, text, at);
    const span = { start, end: at + (last?.[0].length ?? 0), name };
    if (last && slash) return { type: "close", ...span };
    if (last) return { type: last[1] ? "single" : "open", ...span, positional, named: Object.fromEntries(named) };
    const [all, key, inQuotes, raw, bare] = matchAt(argument, text, at) ?? [];
    if (!all) return undefined;
    const value = inQuotes?.replaceAll('\\"', '"') ?? raw ?? bare ?? "";
    if (key) named.push([key, value]);
    else positional.push(value);
    at += all.length;
  }
  return undefined;
}

/** The rest of the tag's line, up to its end or another tag. */
const brokenRest = /((?:(?![>%]\}\}|\{\{[<%]).)*)(?:[>%]\}\})?/y;

/** Its words stay, and its delimiters go. */
function brokenTag(text: string, start: number): Tag {
  const [all = "", words = ""] = matchAt(brokenRest, text, start + 3) ?? [];
  return { type: "text", start, end: start + 3 + all.length, text: words.trim() };
}

/** What a shortcode turns into could end the HTML comment round it, so such a comment is taken out whole. */
function withoutCommentedOut(text: string, tags: readonly Tag[]): readonly Tag[] {
  if (!text.includes("<!--")) return tags;
  const prose = withCodeMasked(text, "templated");
  const kept: Tag[] = [];
  const lastEnd = prose.lastIndexOf("-->");
  let from = 0;
  for (const tag of tags) {
    if (tag.start < from) continue;
    const before = prose.slice(from, tag.start);
    const opened = before.lastIndexOf("<!--");
    const isInComment = opened > before.lastIndexOf("-->") && tag.end <= lastEnd;
    const end = isInComment ? prose.indexOf("-->", tag.end) : -1;
    const next: Tag = end < 0 ? tag : { type: "text", start: from + opened, end: end + 3, text: "" };
    kept.push(next);
    from = next.end;
  }
  return kept;
}
