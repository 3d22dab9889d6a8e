// `::: NAME key="value"`, where the theme has a template of that name.
import { orUndefined, reasonOf } from "../../base/errors.js";
import { lineAt, quoted } from "../../content/problem.js";
import { asHtmlBlock, compactHtml } from "../../engines/kit/html-body.js";
import type { RewriteContext } from "../../engines/syntax/rewrite.js";
import { matchesInProse } from "../../markdown/code-spans.js";
import { containerOpening, endOfContainer } from "../../markdown/container-syntax.js";

const argument = /([\w-]+)=(?:"([^"]*)"|'([^']*)'|([^\s}]+))|"([^"]*)"|([^\s{}]+)/g;

/** A block's arguments, by name and by position. A `[title]` in brackets is the first. */
function argumentsIn(text: string): Record<string, string> {
  const named: [string, string][] = [];
  const positional: string[] = [];
  for (const [, key, ...values] of text
    .replace(/(?<=^|[\s=])[“„]([^"“”]*)[”“]/g, '"$1"')
    .replace(/^\s*\[([^\]"]*)\]/, '"$1" ')
    .matchAll(argument)) {
    const value = values.find((one) => one !== undefined) ?? "";
    if (key) named.push([key, value]);
    else positional.push(value);
  }
  return Object.fromEntries([...positional.entries(), ...named]);
}

/**
 * The template is given this mark in place of the body. The body stays markdown, so that its links and footnotes work
 * as anywhere else.
 */
const bodyMark = "\ue000body\ue000";
const deepest = 8;

type BlockContext = Pick<RewriteContext, "themeShortcode" | "warn">;

/** `text` with each such block as its template's HTML. `line` is where it starts. */
export function withOwnBlocks(
  text: string,
  names: readonly string[],
  context: BlockContext,
  line = 1,
  depth = 0,
): string {
  const blocks = [...(depth < deepest ? matchesInProse(text, /^ {0,3}:::/m, "drawn") : [])].flatMap(({ index }) => {
    const [first = "", , name = "", rest = ""] = containerOpening.exec(text.slice(index, index + 2000)) ?? [];
    if (!names.includes(name)) return [];
    const args = argumentsIn(rest);
    const hasBody = orUndefined(() => context.themeShortcode(name, args, bodyMark)?.includes(bodyMark)) ?? true;
    const closing = hasBody ? "" : (/^\n {0,3}:{3,}[ \t]*(?!.)/.exec(text.slice(index + first.length))?.[0] ?? "");
    return { index, first, name, args, hasBody, length: first.length + closing.length };
  });
  // A block whose template prints no text takes none, and so not the closing line of the block that it stands in.
  const shape = blocks
    .filter(({ hasBody }) => !hasBody)
    .reduce((rest, { index, length }) => rest.slice(0, index) + "\n".repeat(length) + rest.slice(index + length), text);
  let [result, at] = ["", 0];
  for (const { index, first, name, args, hasBody, length } of blocks) {
    if (index < at) continue;
    const ownLine = line - 1 + lineAt(text, index);
    const indent = /^ */.exec(first)?.[0] ?? "";
    // A block with no closing line has no body.
    const end = (hasBody && endOfContainer(shape.slice(index))) || { body: first.length, raw: length };
    const inside = text.slice(index + first.length + 1, index + end.body).replace(new RegExp(`^${indent}`, "gm"), "");
    const body = withOwnBlocks(inside, names, context, ownLine + 1, depth + 1).trimEnd();
    try {
      const drawn = context.themeShortcode(name, args, body && bodyMark) ?? "";
      const html = compactHtml(drawn)
        .split(bodyMark)
        .map((part) => part.trim() && asHtmlBlock(part.trim()))
        .join(`\n\n${body}\n\n`);
      result += `${text.slice(at, index)}\n${html.replace(/^/gm, indent)}\n`;
      at = index + end.raw;
    } catch (error) {
      context.warn(
        ownLine,
        `the block ${quoted(name)} failed (${reasonOf(error)}), so it is shown plainly; correct its template`,
      );
    }
  }
  return result + text.slice(at);
}
