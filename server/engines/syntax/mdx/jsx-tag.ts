import { decodeHTML } from "entities/decode";
import { isList, isMapping, type Value } from "../../../content/metadata/values.js";
import type { MdxScope } from "./scope.js";
import type { MdxSource } from "./source.js";

interface JsxTag {
  readonly type: "open" | "single" | "close";
  /** Empty for a fragment. */
  readonly name: string;
  readonly named: Record<string, string>;
  /** The attributes whose value only running the code could tell. */
  readonly unknown: readonly string[];
  readonly end: number;
}

const opening = /<(\/?)([A-Za-z][\w.-]*(?=[\s/>])|(?=>))/y;
const ending = /\s*(\/?)\s{0,9}>/y;
/**
 * A name, perhaps with a value, or the opening brace of a spread. Of a value in braces, only the opening brace is
 * matched.
 */
const attribute = /\s*(?:([\w:@.-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\{)|([^\s"'<>{}]+?)(?=\s|\/?>)))?|(\{))/y;
const unitless = /^(opacity|zIndex|flex|flexGrow|flexShrink|fontWeight|lineHeight|order|zoom)$/;

/** Undefined if the `<` at `start` begins no tag. */
export function readJsxTag(source: MdxSource, start: number, scope: MdxScope): JsxTag | undefined {
  const [head, slash, name = ""] = source.match(opening, start) ?? [];
  if (!head) return undefined;
  const named = new Map<string, string>();
  const unknown: string[] = [];
  for (let at = start + head.length; ; ) {
    const [tail, isSingle] = source.match(ending, at) ?? [];
    const type = slash ? "close" : isSingle ? "single" : "open";
    if (tail) return { type, name, named: Object.fromEntries(named), unknown, end: at + tail.length };

    const [whole, key, double, single, brace, bare, spread] = source.match(attribute, at) ?? [];
    if (!whole || !source.spend(whole.length)) return undefined;
    at += whole.length;
    if (key && !brace) named.set(key, decodeHTML(double ?? single ?? bare ?? "true"));
    if (!brace && !spread) continue;
    const end = source.endOfBraces(at - 1);
    if (end === undefined) return undefined;
    const expression = source.text.slice(at, end - 1);
    at = end;
    if (!key) continue;
    const value = scope.valueOf(expression) ?? wordsOfElement(expression);
    if (value === undefined) unknown.push(key);
    else for (const [one, text] of argumentsOf(key, value)) named.set(one, text);
  }
}

/** The words in an expression that is a JSX element, such as `<b>Tea</b>`. */
const wordsOfElement = (expression: string): string | undefined =>
  /^\s*<[^{}]*$/.test(expression) ? expression.replace(/<[^<>]*>/g, "").trim() : undefined;

/** A list or an object gives an argument for each thing in it, such as `sources.light`. */
function argumentsOf(key: string, value: Value): [string, string][] {
  if (key === "style" && isMapping(value)) {
    const rules = Object.entries(value).flatMap(([property, one]) => {
      const unit = typeof one === "number" && !unitless.test(property) ? "px" : "";
      return typeof one === "object" ? [] : `${property.replace(/[A-Z]/g, "-$&").toLowerCase()}:${one}${unit}`;
    });
    return [[key, rules.join(";")]];
  }
  if (isList(value) || isMapping(value))
    return Object.entries(value).flatMap(([inner, one]) => argumentsOf(`${key}.${inner}`, one));
  return value === null ? [] : [[key, String(value)]];
}
