// Finds `{{ name(a="b") }}` and `{% name() %}…{% end %}`, and from Zola 0.23 on, Tera's components and statements.
// Zola does so before it reads markdown, and therefore inside code too.
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { type TagMeaning, type TagRule, tagsByRules } from "../../kit/tag-rules.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";

/** The names under which Tera's own syntax is handed to the built-ins. No shortcode can have them. */
export const teraExpression = "{{";
export const teraStatement = "{%";

const string = /"[^"]*"|'[^']*'|`[^`]*`/.source;
const literal = `${string}|[\\w.-]+(?![\\w.-])`;
const shortcodeArgument = `(\\w+)\\s*=\\s*(${literal}|\\[(?:${string}|[^\\]["'\`{}])*\\])`;
const componentArgument = `\\w+(?:=(?:${string}|\\{[^{}]*\\}))?|\\{\\.\\.\\.\\w+\\}`;
const namedArgument = new RegExp(`${shortcodeArgument}|(\\w+)=(\\{[^{}]*\\})`, "g");
const head = /\{([{%])-?\s*/.source;
const shortcodeHead = `${head}([A-Za-z_]\\w*)\\s*\\(`;
const shortcode = `${shortcodeHead}((?:[\\s,]*${shortcodeArgument}){0,100})[\\s,]*\\)\\s*-?[}%]\\}`;
const component = `${head}<(/?[A-Za-z_][\\w.]*)((?:\\s+(?:${componentArgument})){0,100})\\s*/?>\\s*-?[}%]\\}`;

/** Quotes have no escapes, and a list is given as its items with commas between them. */
function callOf([, mark, name = "", written = ""]: RegExpExecArray): TagMeaning {
  const entries = [...written.matchAll(namedArgument)].map((match) => {
    const [, key = "", value = ""] = match.filter(Boolean);
    const items = value.match(new RegExp(literal, "g")) ?? [];
    return [key, items.map((item) => (/^["'`]/.test(item) ? item.slice(1, -1) : item)).join(", ")];
  });
  return name.startsWith("/")
    ? { ends: name.slice(1) }
    : { name, named: Object.fromEntries(entries), isSingle: mark === "{" };
}

const commentsAndEscapes: readonly TagRule[] = [
  // `{#name}` gives a heading its id.
  { pattern: /\{#(?![^\s{}#]+(?: +\.[^\s{}#]+)* *\})/y, until: /#\}/g, only: "prose", read: () => "" },
  {
    pattern: /\{%-?\s*raw\s*(?:-%\}\s*|%\})/y,
    until: /\{%-?\s*endraw\s*-?%\}/g,
    only: "prose",
    read: (_, { inner }) => inner,
  },
  { pattern: /\{%\/\*/y, until: /\*\/%\}/g, read: (_, { inner }) => `{%${inner}%}` },
  { pattern: /\{\{\/\*/y, until: /\*\/\}\}/g, read: (_, { inner }) => `{{${inner}}}` },
];

const tera: readonly TagRule[] = [
  { pattern: new RegExp(component, "y"), read: callOf },
  {
    pattern: /\{\{([^{}]*)\}\}/y,
    read: ([, code = ""]) => ({ name: teraExpression, positional: [code], isSingle: true }),
  },
  {
    pattern: /\{%-?\s*(end)?([a-z_]+)\b(?:[^{%]|%(?!\})|\{(?![{%]))*?%\}/y,
    read: ([, isEnd, keyword = ""]) =>
      isEnd && keyword !== "set"
        ? { ends: teraStatement }
        : { name: teraStatement, positional: [keyword], isSingle: !/^(if|for|filter|block|component)$/.test(keyword) },
  },
];

/**
 * With `isTemplate`, the whole text is read as a Tera template. Otherwise only shortcodes are read, and comments that
 * lie outside code.
 */
export function findTags(text: string, isTemplate: boolean, warn: RewriteContext["warn"]): Tag[] {
  if (isTemplate) return tagsByRules(text, text, [...commentsAndEscapes, ...tera]);
  const openNames: string[] = [];
  function opened(match: RegExpExecArray): TagMeaning {
    if (match[1] === "%") openNames.push(match[2] ?? "");
    return callOf(match);
  }
  const unreadable = 'this shortcode cannot be read; write it like {{ name(key="value") }}';
  return tagsByRules(text, withCodeMasked(text, "templated"), [
    ...commentsAndEscapes,
    { pattern: /\{%\s*end\s*%\}/y, read: () => (openNames.length > 0 ? { ends: openNames.pop() ?? "" } : undefined) },
    { pattern: new RegExp(shortcode, "y"), read: opened },
    { pattern: new RegExp(shortcodeHead, "y"), only: "prose", read: (_, { line }) => void warn(line, unreadable) },
  ]);
}

/** Whether a text calls a component outside its code, which only Zola 0.23 and later understand. */
export const callsComponent = (text: string): boolean =>
  /\{[{%]-?\s*</.test(text) && /\{\{-?\s*<\w[^<>]*\/>\s*-?\}\}|\{%-?\s*<\/\w/.test(withCodeMasked(text, "templated"));
