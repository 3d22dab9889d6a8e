// What can be told of the value of a pipeline in a shortcode's Go template, without running it.
import type { Mapping } from "../../../content/metadata/values.js";
import { mappingAt, valueAt } from "../../kit/mappings.js";
import { argument } from "../../syntax/shortcodes/arguments.js";
import type { Shortcode } from "../../syntax/shortcodes/shortcode.js";
import { paramAt } from "./config.js";

/** What is known of a value in a template. Either field is undefined if only running the template could tell. */
export interface TemplateValue {
  /** `true` stands for anything that counts as true, and "" for anything that is empty or not set. */
  readonly is?: string | boolean | undefined;
  readonly hasBody: boolean | undefined;
}

/** The value of a name or a call on the public site, such as `site.Params.notes` or `.Get "title"`. */
export type TemplateLookup = (code: string) => TemplateValue["is"];

export function lookupIn(config: Mapping, meta: Mapping, shortcode: Shortcode): TemplateLookup {
  return (code) => {
    if (/^\$?\.IsNamedParams$/.test(code)) return Object.keys(shortcode.named).length > 0;
    const [, name, position] = /^\$?\.Get (?:"(\w+)"|(\d+))$/.exec(code) ?? [];
    const given = argument(shortcode, name?.toLowerCase() ?? Number(position));
    // `false` and `0` would be true if they were written in quotes, so the truth of such an argument is unknown.
    if (name || position) return given === "false" || given === "0" ? undefined : given !== undefined || "";
    const [, owner, key = ""] = /^(?:\$?\.Page|\$)?\.?([sS]ite|Page)\.Params\.([\w.]+)$/.exec(code) ?? [];
    const languages = Object.values(mappingAt(config, "languages"));
    if (!owner || languages.some((one) => valueAt(one, `params.${key}`) !== undefined)) return undefined;
    // A parameter that is not set here is unknown and not false, since a theme or a cascade may set it.
    const value = owner === "Page" ? paramAt(meta, key) : valueAt(config, `params.${key}`);
    return typeof value === "boolean" ? value : undefined;
  };
}

function constantOf(code: string): TemplateValue["is"] {
  if (/^(false|[\w.$]*\.(IsServer|IsDevelopment|BuildDrafts|Draft))$/.test(code)) return false;
  if (code === "true" || code === "hugo.IsProduction") return true;
  if (code === "0" || code === "nil") return "";
  return code === "hugo.Environment" ? "production" : /^["`]([^"`\\]*)["`]$/.exec(code)?.[1];
}

/** A partial that is given the shortcode itself may print its body. */
export const wholeShortcode: TemplateValue = { is: true, hasBody: undefined };
export const unknown: TemplateValue = { hasBody: false };

export const truthOf = ({ is }: TemplateValue): boolean | undefined => (is === undefined ? undefined : Boolean(is));

/** What holds for a value that may be either of two. */
export function either(a: TemplateValue, b: TemplateValue): TemplateValue {
  const is = a.is === b.is ? a.is : (truthOf(a) && truthOf(b)) || undefined;
  return a === b ? a : { is, hasBody: a.hasBody === b.hasBody ? a.hasBody : undefined };
}

/** These functions may give false even when they are given the shortcode's body, so their truth is unknown. */
const doubting = /\b(lt|le|in|findRE\w*|Contains\w*|[hH]as[A-Z]\w+)$/;

/** Any function that does not choose among its arguments is taken to pass on all of them. */
export function joined(parts: readonly TemplateValue[]): TemplateValue {
  const bodies = parts.filter(({ hasBody }) => hasBody !== false);
  const sure = bodies.find(({ hasBody }) => hasBody);
  return sure ? { is: sure.is || undefined, hasBody: true } : { hasBody: bodies.length > 0 && undefined };
}

const chosen = (truth: boolean | undefined, yes: TemplateValue, no: TemplateValue): TemplateValue =>
  truth === undefined ? either(yes, no) : truth ? yes : no;
const negated = (value: TemplateValue): TemplateValue =>
  value.is === undefined ? unknown : { is: !value.is, hasBody: false };

function areEqual([a, b, ...more]: readonly TemplateValue[]): TemplateValue {
  const [one, other] = more.length === 0 ? [a?.is, b?.is] : [];
  if (one && other && typeof one === "string" && typeof other === "string")
    return { is: one === other, hasBody: false };
  return (one === "" && other) || (other === "" && one) ? { is: false, hasBody: false } : unknown;
}

/**
 * The result of calling `name`. `head` is the value of `name` itself, which holds the body if `name` is a method of a
 * value that holds it.
 */
function resultOf(name: string, head: TemplateValue, given: readonly TemplateValue[]): TemplateValue {
  const [first = unknown, second = unknown, third = unknown] = given;
  if (name === "not") return negated(first);
  if (name === "eq") return areEqual(given);
  if (name === "ne") return negated(areEqual(given));
  if (name === "and") return given.reduce((a, b) => chosen(truthOf(a), b, a));
  if (name === "or") return given.reduce((a, b) => chosen(truthOf(a), a, b));
  if (name === "cond" || name === "compare.Conditional") return chosen(truthOf(first), second, third);
  // Hugo's `default` keeps a value of false, and replaces only a value that is empty or not set.
  if (name === "default" || name === "compare.Default")
    return chosen(second.is === false || truthOf(second), second, first);
  const result = joined([head, ...given]);
  return doubting.test(name) ? { hasBody: result.hasBody } : result;
}

const token = /"(?:[^"\\]|\\.)*"?|`[^`]*`?|[()|]|[^\s"`()|]+/g;

/** `names` has the variables, the dot and `.Inner`. */
export function valueOfPipeline(code: string, names: ReadonlyMap<string, TemplateValue>, lookup: TemplateLookup) {
  function valueOfWord(word: string): TemplateValue {
    const is = constantOf(word) ?? lookup(word);
    if (is !== undefined) return { is, hasBody: false };
    const whole = names.get(/\.Inner(Deindent)?$/.test(word) ? ".Inner" : word);
    const owner = names.get(/^(\$\w*|\.)/.exec(word)?.[0] ?? "") ?? unknown;
    return whole ?? (owner === wholeShortcode ? unknown : joined([owner]));
  }

  const words: string[] = code.match(token)?.reverse() ?? [];
  /** Reads up to the bracket that closes it. A command's result is the last argument of the next. */
  function pipeline(piped: readonly TemplateValue[]): TemplateValue {
    const written: string[] = [];
    const values: TemplateValue[] = [];
    let word = words.pop();
    for (; word !== undefined && word !== "|" && word !== ")"; word = words.pop()) {
      written.push(word);
      values.push(word === "(" ? pipeline([]) : valueOfWord(word));
    }
    const [head = unknown, ...given] = [...values, ...piped];
    const is = lookup(written.join(" "));
    const called = given.length === 0 ? head : resultOf(written[0] ?? "", head, given);
    const result = is === undefined ? called : { is, hasBody: false };
    return word === "|" ? pipeline([result]) : result;
  }
  return pipeline([]);
}
