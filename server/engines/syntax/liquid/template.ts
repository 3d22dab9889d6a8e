// From a body with Liquid or Nunjucks in it to markdown: tags become shortcodes, and includes are read.
import { posix } from "node:path";
import { memoByText } from "../../../base/memo.js";
import { quoted } from "../../../content/problem.js";
import { lastPartOf } from "../../../files/file-paths.js";
import { compactHtml, htmlAsMarkdown, startsWithBlock } from "../../kit/html-body.js";
import { inlineHtml } from "../markup.js";
import type { RewriteContext } from "../rewrite.js";
import { commonBuiltIns } from "../shortcodes/built-ins.js";
import { expandShortcode } from "../shortcodes/expand.js";
import { fallback } from "../shortcodes/fallback.js";
import type { BuiltIns, Shortcode } from "../shortcodes/shortcode.js";
import { unindented } from "../shortcodes/tags.js";
import { type EvaluationOptions, startEvaluation } from "./evaluation.js";
import { Expansions, withoutMarks } from "./expansions.js";
import { printed } from "./filters.js";
import { hasTemplateSyntax, type TagPiece } from "./scan.js";

export interface TemplateRules extends Pick<EvaluationOptions, "flavour" | "variables" | "silentFilters"> {
  readonly isHtml: boolean;
  readonly builtIns: BuiltIns;
  /** For each tag that includes a file, the folders in which it looks. */
  readonly includeFolders: ReadonlyMap<string, readonly string[]>;
  /** Tags that give an address, from their whole markup. */
  readonly addressTags?: ReadonlyMap<string, (markup: string) => string>;
}

const deepestInclude = 10;
/** Tags whose body is for the layout or for later calls. */
const silentTags = new Set(["macro", "css", "js", "layout", "contentfor", "seo", "feed_meta"]);
const codeTags = new Set(["highlight", "codeblock"]);
/** An include with such a name embeds another site. A built-in takes its place, which does not track the reader. */
const embedNames = /youtube|vimeo|tweet|twitter|(?<![a-z])gist/i;
const variableName = /^[a-z_][\w-]*(\.[\w-]+|\[[^\]]+\])*$/i;

interface Argument {
  readonly key: string | undefined;
  readonly text: string;
  /** A word without quotes may be the name of a variable. */
  readonly isQuoted: boolean;
}

/** An optional `key=` or `key: `, then a quoted string or a word. Commas and an object's braces only separate. */
const argumentPattern =
  /(?:([\w-]{1,60})(?: *= *|: +|:(?=["'])))?(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|“([^“”]*)”|([^\s,{}](?:[^\s,{}]|,(?=[^\s"']))*))/gs;

function readArguments(markup: string): Argument[] {
  return [...markup.matchAll(argumentPattern)].map(([, key, double, single, curly, word]) => ({
    key,
    text: word ?? (double ?? single ?? curly ?? "").replace(/\\(["'\\])/g, "$1"),
    isQuoted: word === undefined,
  }));
}

export function rewriteTemplate(body: string, context: RewriteContext, rules: TemplateRules): string {
  if (!hasTemplateSyntax(body)) return rules.isHtml ? htmlAsMarkdown(body) : body;
  const { flavour } = rules;
  const expansions = new Expansions();
  const textOf = memoByText((file) => context.include(file));
  /** The includes under way. A fault in one is reported at the post's own tag. */
  const includes: { file: string; line: number }[] = [];
  const said = new Set<string>();
  const warn = (line: number, fault: string): void => {
    const message = includes.length > 0 ? `in ${includes.at(-1)?.file}:${line}, ${fault}` : fault;
    const at = includes[0]?.line ?? line;
    if (said.size < 100 && !said.has(at + message)) context.warn(at, message);
    said.add(at + message);
  };
  const evaluation = startEvaluation({
    ...rules,
    timezone: context.config.timezone,
    limitMs: context.limitMs,
    warn,
    tag,
  });

  function evaluated({ text, isQuoted }: Argument, isVariable: boolean): unknown {
    if (isQuoted) return text;
    if (!variableName.test(text)) return String(Number(text)) === text ? Number(text) : text;
    return isVariable || /^(page|site|include)\./.test(text) ? evaluation.valueOf(text) : text;
  }

  function shortcodeOf(name: string, values: (readonly [string | undefined, unknown])[], line: number): Shortcode {
    const texts = values.map(([key, value]) => [key, expansions.inMarkdown(printed(value))] as const);
    const positional = texts.flatMap(([key, text]) => (key === undefined ? text : []));
    const named = Object.fromEntries(texts.filter(([key]) => key !== undefined));
    return { name, positional, named, body: undefined, line };
  }

  function placed(markdown: string): string {
    if (rules.isHtml && !markdown.includes("\n")) return inlineHtml(markdown);
    return /^$|\n|\]\(/.test(markdown) ? expansions.mark(markdown) : markdown;
  }

  function tag(part: TagPiece): string {
    const { name, inner } = part;
    if (silentTags.has(name)) return "";
    const markup = part.markup.includes("{{") ? evaluation.render(part.markup) : part.markup;
    const address = rules.addressTags?.get(name);
    if (address) return address(markup);
    const line = includes[0]?.line ?? part.line;
    const folders = rules.includeFolders.get(name);
    if (folders) return include(readArguments(markup), folders, line);
    const values = readArguments(markup).map(
      (one) => [one.key, evaluated(one, flavour !== "jekyll") ?? one.text] as const,
    );
    const text = inner && evaluation.render(inner);
    const body = text && unindented(codeTags.has(name) ? expansions.asCode(text) : expansions.inMarkdown(text));
    return placed(expandShortcode({ ...shortcodeOf(name, values, line), body }, context, rules.builtIns));
  }

  function include([first, ...rest]: Argument[], folders: readonly string[], line: number): string {
    if (!first) throw new Error("it names no file");
    const wanted = flavour === "jekyll" ? first.text : printed(evaluated(first, true) ?? first.text);
    const values = rest.map((one) => [one.key, evaluated(one, true)] as const);
    const name = lastPartOf(wanted).replace(/\..*/, "");
    const shortcode = shortcodeOf(name, values, line);
    const file = folders
      .flatMap((folder) => ["", ".liquid", ".html"].map((ending) => posix.join(folder, `./${wanted}${ending}`)))
      .find((file) => !file.startsWith("../") && textOf(file) !== undefined);
    if (file === undefined) return placed(expandShortcode(shortcode, context, rules.builtIns));

    const embed = commonBuiltIns.get(embedNames.exec(name)?.[0].toLowerCase() ?? "");
    const preferred = context.themeShortcode(name, shortcode.named, "") ?? embed?.(shortcode, context);
    if (preferred !== undefined) return placed(preferred);
    const parameters = Object.fromEntries(values.filter(([key]) => key !== undefined));
    const text = renderFile(file, line, flavour === "jekyll" ? { include: parameters } : parameters);
    if (/\.(md|markdown)$/i.test(file) || !text.trimStart().startsWith("<") || /\smarkdown=/.test(text)) return text;
    if (context.config.html !== "allow" && isOnlyScript(text)) return placed(fallback(shortcode));
    return rules.isHtml ? text : includedHtml(text);
  }

  function renderFile(file: string, line: number, scope: object): string {
    if (includes.length >= deepestInclude)
      throw new Error(`includes are nested more than ${deepestInclude} deep at ${quoted(file)}`);
    includes.push({ file, line });
    try {
      return evaluation.render(withoutMarks(textOf(file) ?? ""), scope);
    } finally {
      includes.pop();
    }
  }

  function includedHtml(html: string): string {
    const isBlock = startsWithBlock(html.trimStart()) || /^\s*<(iframe|pre|style|script|!--)/i.test(html);
    const markdown = isBlock ? `${expansions.inHtml(html)}\n` : expansions.inMarkdown(compactHtml(html));
    // An include inside another include stays HTML, since it is fitted into the text together with the outer one.
    return includes.length > 0 ? html : expansions.mark(markdown, expansions.asCode(html));
  }

  const text = evaluation.render(withoutMarks(body));
  return withoutMarks(rules.isHtml ? expansions.inHtml(text) : expansions.inMarkdown(text));
}

/** Whether nothing of it is left to see once its scripts are removed. */
function isOnlyScript(html: string): boolean {
  const rest = html.replace(/<(script|style)\b.*?(<\/\1>|$)/gis, "");
  return rest !== html && !/<(img|iframe|video|audio|svg)\b/i.test(rest) && !rest.replace(/<[^<>]*>/g, "").trim();
}
