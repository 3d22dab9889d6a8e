// Finds `{{ name(a="b") }}` and `{% name() %}…{% end %}`, and from Zola 0.23 on, Tera's components and statements.
// Zola does so before it reads markdown, and therefore inside code too.
import { withCodeMasked } from "../../../markdown/code-spans.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";
import { TextSearch } from "../../syntax/text-search.js";

/** The names under which Tera's own syntax is handed to the built-ins. No shortcode can have them. */
export const teraExpression = "{{";
export const teraStatement = "{%";

const string = /"[^"]*"|'[^']*'|`[^`]*`/.source;
const literal = `${string}|[\\w.-]+`;
const shortcodeHead = /-?\s*([A-Za-z_]\w*)\s*\(/y;
const shortcodeArgument = new RegExp(`[\\s,]*(\\w+)\\s*=\\s*(${literal}|\\[(?:${string}|[^\\]["'\`{}])*\\])`, "y");
const shortcodeEnd = /[\s,]*\)\s*-?[}%]\}/y;
const bodyEnd = /\s*end\s*%\}/y;
const componentHead = /-?\s*<(\/?)([A-Za-z_][\w.]*)/y;
const componentArgument = new RegExp(`\\s+(?:(\\w+)(?:=(${string}|\\{[^{}]*\\}))?|\\{\\.\\.\\.\\w+\\})`, "y");
const componentEnd = /\s*\/?>\s*-?[}%]\}/y;
const anyStatement = /-?\s*(end)?([a-z_]+)\b((?:[^{}%]|%(?!\})|\{(?![{%])|\})*?)-?%\}/y;
const anyExpression = /([^{}]*)\}\}/y;
const rawStart = /\{%-?\s*raw\s*(?:-%\}\s*|%\})/y;

/** Quotes have no escapes, and a list is given as its items with commas between them. */
function textOfLiteral(written: string): string {
  const items = written.match(new RegExp(literal, "g")) ?? [];
  return items.map((item) => (/^["'`]/.test(item) ? item.slice(1, -1) : item)).join(", ");
}

const mostArguments = 100;

/** Reads the arguments that follow `head`, a match just after the braces whose last group is the name. */
function readCall(search: TextSearch, head: RegExpExecArray, argument: RegExp, ending: RegExp): Tag | undefined {
  const [start, name] = [head.index - 2, head.at(-1) ?? ""];
  const named: [string, string][] = [];
  for (let [at, count] = [head.index + head[0].length, 0]; count < mostArguments; count++) {
    const last = search.match(ending, at);
    const type = search.text[start + 1] === "%" ? "open" : "single";
    if (last) return { type, start, end: at + last[0].length, name, positional: [], named: Object.fromEntries(named) };
    const [all, key, value] = search.match(argument, at) ?? [];
    if (!all) break;
    if (key && value) named.push([key, textOfLiteral(value)]);
    at += all.length;
  }
  return undefined;
}

function readComponent(search: TextSearch, start: number): Tag | undefined {
  const head = search.match(componentHead, start + 2);
  const tag = head ? readCall(search, head, componentArgument, componentEnd) : undefined;
  return tag && head?.[1] ? { type: "close", start, end: tag.end, name: head[2] ?? "" } : tag;
}

function readTera(search: TextSearch, start: number): Tag | undefined {
  const isStatement = search.text[start + 1] === "%";
  const [all, first, keyword = ""] = search.match(isStatement ? anyStatement : anyExpression, start + 2) ?? [];
  if (!all) return undefined;
  const span = { start, end: start + 2 + all.length };
  if (!isStatement) return { type: "single", ...span, name: teraExpression, positional: [first ?? ""], named: {} };
  if (first && keyword !== "set") return { type: "close", ...span, name: teraStatement };
  const type = /^(if|for|filter|block|component)$/.test(keyword) ? "open" : "single";
  return { type, ...span, name: teraStatement, positional: [keyword], named: {} };
}

export interface ZolaTags {
  readonly tags: readonly Tag[];
  /** The offsets of what starts like a shortcode and is none. Zola shows it as typed. */
  readonly broken: readonly number[];
}

/** With `isTemplate`, the whole text is a Tera template. Without, only a comment outside code is taken for one. */
export function findTags(text: string, isTemplate: boolean): ZolaTags {
  const tags: Tag[] = [];
  const broken: number[] = [];
  const openNames: string[] = [];
  const prose = isTemplate ? text : withCodeMasked(text, "templated");
  const search = new TextSearch(text);

  /** From `start` to the next `closer`, replaced by what `replace` makes of the text between. */
  function upTo(closer: RegExp, start: number, from: number, replace: (inner: string) => string): Tag | undefined {
    const found = search.next(closer, from);
    return found && { type: "text", start, end: found.end, text: replace(text.slice(from, found.start)) };
  }

  function readTag(start: number): Tag | undefined {
    const mark = text[start + 1];
    if (mark === "#") {
      // `{#name}` gives a heading its id.
      const isComment = prose[start] === "{" && !search.match(/\{#[^\s{}#]+(?: +\.[^\s{}#]+)* *\}/y, start);
      return isComment ? upTo(/#\}/g, start, start + 2, () => "") : undefined;
    }
    const raw = (isTemplate || prose[start] === "{") && search.match(rawStart, start);
    if (raw) return upTo(/\{%-?\s*endraw\s*-?%\}/g, start, start + raw[0].length, (inner) => inner);
    if (text.startsWith("{%/*", start)) return upTo(/\*\/%\}/g, start, start + 4, (inner) => `{%${inner}%}`);
    if (text.startsWith("{{/*", start)) return upTo(/\*\/\}\}/g, start, start + 4, (inner) => `{{${inner}}}`);
    if (isTemplate) return readComponent(search, start) ?? readTera(search, start);

    const ending = mark === "%" && search.match(bodyEnd, start + 2);
    const opened = ending && openNames.pop();
    if (opened) return { type: "close", start, end: start + 2 + ending[0].length, name: opened };
    const head = search.match(shortcodeHead, start + 2);
    if (!head) return undefined;
    const tag = readCall(search, head, shortcodeArgument, shortcodeEnd);
    if (tag?.type === "open") openNames.push(tag.name);
    if (!tag && prose[start] === "{") broken.push(start);
    return tag;
  }

  const opening = /\{(?=[{%#])/g;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const tag = readTag(found.index);
    if (!tag) continue;
    tags.push(tag);
    opening.lastIndex = tag.end;
  }
  return { tags, broken };
}

/** Whether a text calls a component outside its code, which only Zola 0.23 and later understand. */
export const callsComponent = (text: string): boolean =>
  /\{[{%]-?\s*</.test(text) && /\{\{-?\s*<\w[^<>]*\/>\s*-?\}\}|\{%-?\s*<\/\w/.test(withCodeMasked(text, "templated"));
