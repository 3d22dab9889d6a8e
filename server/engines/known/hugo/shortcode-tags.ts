// Finds `{{< name >}}` and `{{% name %}}`. Hugo does so before it reads markdown, and therefore inside code too.

import { withCodeMasked } from "../../../markdown/code-spans.js";
import { type TagMeaning, type TagRule, tagsByRules } from "../../kit/tag-rules.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";

const head = /\{\{[<%]\s*(?<slash>\/\s*)?(?<name>[\p{L}\p{N}_][\p{L}\p{N}_./-]*?)(?=[\s"`]|\/?[>%]\}\})/u;
const ending = /\s*(?:\/\s*)?[>%]\}\}/;
/** Perhaps a name, then a value: in quotes, in backticks or bare. */
const argument =
  /\s*(?:([\p{L}\p{N}_-]+)\s*=\s*)?(?:"((?:\\"|[^"\n])*)"|`([^`]*)`|((?:(?!\/?[>%]\}\}|\{\{[<%])[^\s"`])+))/guy;
/** What a lookahead has matched is never split another way, so a tag that does not end fails quickly. */
const nextArgument = `(?!${ending.source})(?=(?<one>${argument.source}))\\k<one>`;
const wholeTag = new RegExp(`${head.source}(?<rest>(?:${nextArgument}){0,99})(?<last>${ending.source})`, "uy");
/** The rest of a tag's line, up to its end or another tag. */
const brokenTag = /\{\{[<%](?!\/\*)((?:(?![>%]\}\}|\{\{[<%]).)*)(?:[>%]\}\})?/y;

function readTag({ groups: { slash, name = "", rest = "", last = "" } = {} }: RegExpExecArray): TagMeaning {
  if (slash) return { ends: name };
  const positional: string[] = [];
  const named: [string, string][] = [];
  for (const [, key, inQuotes, raw, bare] of rest.matchAll(argument)) {
    const value = inQuotes?.replaceAll('\\"', '"') ?? raw ?? bare ?? "";
    if (key) named.push([key, value]);
    else positional.push(value);
  }
  return { name, positional, named: Object.fromEntries(named), isSingle: last.includes("/") };
}

/** The end of an HTML comment. A `-->` among a shortcode's arguments, known by the tag's end after it, is none. */
const commentEnd = /-->(?!(?:(?!\{\{[<%])[\s\S]){0,2000}?[>%]\}\})/g;
/** What a shortcode turns into could end the HTML comment round it, so such a comment is taken out whole. */
const readComment: TagRule["read"] = (_, { inner }) => (/\{\{[<%]/.test(inner) ? "" : `<!--${inner}-->`);

const rules: readonly TagRule[] = [
  { pattern: /<!--(?!-?>)/y, until: commentEnd, only: "prose", read: readComment },
  { pattern: /\{\{<\/\*/y, until: /\*\/>\}\}/g, read: (_, { inner }) => `{{<${inner}>}}` },
  { pattern: /\{\{%\/\*/y, until: /\*\/%\}\}/g, read: (_, { inner }) => `{{%${inner}%}}` },
  { pattern: wholeTag, read: readTag },
];

const unreadable = "this shortcode cannot be read; close its quotes, and end it with >}} or %}}";

/** An opening that is no whole tag is reported. Its words stay, and its delimiters go. */
export function findTags(text: string, warn?: RewriteContext["warn"]): readonly Tag[] {
  const read: TagRule["read"] = ([, words = ""], { line }) => {
    warn?.(line, unreadable);
    return words.trim();
  };
  const prose = text.includes("<!--") ? withCodeMasked(text, "templated") : text;
  return tagsByRules(text, prose, [...rules, { pattern: brokenTag, read }]);
}
