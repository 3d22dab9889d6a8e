// Whether and where Eleventy writes a template, by its data, its computed data and the config's preprocessors.

import { bodyOf, type Document } from "../../../content/document.js";
import { type Fault, warningAt } from "../../../content/problem.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import {
  callValue,
  choicesOf,
  isArray,
  isObject,
  isUnknown,
  memberOf,
  partlyKnown,
  unknown,
} from "../../kit/javascript/values.js";
import { hasTemplateSyntax } from "../../syntax/liquid/scan.js";
import type { Layer } from "./cascade.js";
import type { EleventyConfig } from "./config.js";
import { pageNames } from "./permalinks.js";
import { originOf, textsIn } from "./setup.js";

export interface TemplateOutcome {
  /** A template for its path. Without one, it has the default path. */
  readonly permalink: string | undefined;
  /** Whether Eleventy is known to write no page of it. */
  readonly isOff: boolean;
  /** Set where only running code could tell whether there is a page. */
  readonly heldBy: Fault | undefined;
  /** The names of the collections that it is kept out of. `*` stands for all. */
  readonly excludedFrom: readonly string[];
  readonly doubts: readonly string[];
  /** As a collection's filter sees it. */
  readonly data: ScriptObject;
}

const guessedUrl = (file: string): string =>
  `only running the permalink's code in ${file} could tell where this goes, so this URL is a guess; write the permalink as a text with {{ }}, and add draft: true to what it hid`;
const mayBeHidden = (what: string): string =>
  `held back, since ${what} may hide it, which only running code could tell; make that a plain test of the post's data, or remove it and add draft: true to what it hid`;
const unreadDateTest = (what: string): string =>
  `${what} tests the date in a way that only running it could tell, so this is published from its date on; add draft: true if it should not be`;
const guessedListing = (file: string, isHeld: boolean): string =>
  `${isHeld ? "held back from" : "kept in"} lists, feeds and search by a guess, since only running code could tell eleventyExcludeFromCollections in ${file}; make that a plain test of the post's data`;

export function outcomeOf(
  config: EleventyConfig,
  file: string,
  document: Document,
  layers: readonly Layer[],
): TemplateOutcome {
  const data = dataOf(config, file, layers);
  const computed = withComputed(data);
  const fileWith = (key: string): string => {
    const isComputed = memberOf(data.eleventyComputed, key) !== undefined;
    const has = (one: ScriptObject): boolean => memberOf(isComputed ? one.eleventyComputed : one, key) !== undefined;
    return layers.findLast((layer) => has(layer.data))?.file ?? file;
  };
  const rule = computed.permalink;
  const link = typeof rule === "function" ? rule(computed) : rule;
  const links = linksIn(link, computed);
  const paths = links.filter((link) => typeof link === "string");
  const verdicts = [
    ...config.setup.preprocessors.map((one) => {
      const result = one.resultFor(`./${file}`, data, bodyOf(document));
      return { what: one.what, result, choices: choicesOf(result) };
    }),
    { what: `the permalink in ${fileWith("permalink")}`, result: link, choices: links },
  ];
  const hiding = verdicts.filter(({ choices }) => choices.some((one) => mayBe(false, one)));
  const holding = hiding.find(({ result }) => !turnsOnDate(result, data));
  const isGuess =
    links.some(isUnknown) || new Set(links.filter((one) => one !== false).map((one) => one || "")).size > 1;

  const { eleventyExcludeFromCollections: exclusion } = computed;
  const isExcluded = choicesOf(exclusion).some((one) => mayBe(true, one)) && !turnsOnDate(exclusion, data);
  const isListingOpen = isUnknown(exclusion) && choicesOf(exclusion).some(Boolean);
  const doubts = [
    ...hiding.map(({ what }) => unreadDateTest(what)),
    ...(isGuess ? [guessedUrl(fileWith("permalink"))] : []),
    ...(isListingOpen ? [guessedListing(fileWith("eleventyExcludeFromCollections"), isExcluded)] : []),
  ];
  return {
    permalink: paths.findLast(Boolean),
    isOff: hiding.some(({ choices }) => choices.every((one) => one === false)),
    heldBy: holding && warningAt(1, mayBeHidden(holding.what)),
    excludedFrom: isExcluded ? ["*"] : choicesOf(exclusion).flatMap(textsIn),
    doubts: holding ? [] : doubts,
    data: computed,
  };
}

/** Whether all that could not be read is a test of time, on no other key than the post's date. Donabe waits for that itself. */
function turnsOnDate(result: ScriptValue, data: ScriptObject): boolean {
  const causes = isUnknown(result) ? result.causes : [];
  const inner = new Set(causes.flatMap((cause) => nodesIn(cause).slice(1)));
  const names = causes
    .filter((cause) => !inner.has(cause))
    .map((cause) => nodesIn(cause).flatMap((node) => nameOf(node) ?? []));
  const isOtherKey = (name: string): boolean => Object.hasOwn(data, name) && name !== "date" && name !== "page";
  const isOfTime = (name: string): boolean => /date|time|now|today|future|dayjs|moment/i.test(name);
  return names.flat().includes("date") && names.every((some) => some.some(isOfTime) && !some.some(isOtherKey));
}

/** What a permalink may come to: texts, `false` for no page, nothing for the default, or unknown values. */
function linksIn(permalink: ScriptValue, data: ScriptObject): ScriptValue[] {
  return choicesOf(permalink).flatMap((one) => {
    // An object without `build` is for pages that are made on request.
    const link = isObject(one) ? (Object.hasOwn(one, "build") ? one.build : Object.keys(one).length === 0 && "") : one;
    const results = choicesOf(typeof link === "function" ? link(data) : link);
    return results.map((result) => (typeof result === "number" ? String(result) : result));
  });
}

/**
 * Whether `result` may be `answer`: it is equal to it, or it comes from an unreadable comparison, or from unreadable
 * statements that return or assign `answer`.
 */
function mayBe(answer: boolean, result: ScriptValue): boolean {
  if (!isUnknown(result)) return result === answer;
  const node = originOf(result);
  if (node?.type === "BinaryExpression") return node.operator !== "+";
  if (!node || !/(?<!Throw)Statement$|^Assignment/.test(node.type)) return false;
  const returns = result.causes.flatMap(nodesIn).filter(({ type }) => /^(Return|Assignment)/.test(type));
  return returns.flatMap(nodesIn).some((one) => one.type === "BooleanLiteral" && one.value === answer);
}

/** Objects merge and lists add up, as in Eleventy. */
function mergedData(under: ScriptValue, over: ScriptValue): ScriptValue {
  if (isArray(under) && isArray(over)) return [...under, ...over];
  return isObject(under) && isObject(over) ? mergedObjects(under, over) : over;
}

const mergedObjects = (under: ScriptObject, over: ScriptObject): ScriptObject => ({
  ...under,
  ...Object.fromEntries(Object.entries(over).map(([key, value]) => [key, mergedData(memberOf(under, key), value)])),
});

/** A value as Eleventy's YAML parser gives it, where donabe's keeps the text. A date stands as its milliseconds. */
function parsed(key: string, value: ScriptValue): ScriptValue {
  if (typeof value !== "string") return value;
  if (key === "tags") return value.split(",");
  if (/^(True|TRUE|False|FALSE)$/.test(value)) return value.startsWith("T");
  return /^\d{4}-\d\d-\d\d($|[T ]\d)/.test(value) && !/^(permalink|title|slug)$/.test(key) ? Date.parse(value) : value;
}

/** The `data` that Eleventy hands to a site's functions. */
function dataOf(config: EleventyConfig, file: string, layers: readonly Layer[]): ScriptObject {
  const data = layers
    .map((layer) => Object.fromEntries(Object.entries(layer.data).map(([key, value]) => [key, parsed(key, value)])))
    .reduce(mergedObjects, { pkg: unknown, collections: unknown });
  // Donabe keeps a post until its date and then publishes it, so code that waits for that date is told that it has come.
  const date = Math.min((typeof data.date === "number" && data.date) || Number.POSITIVE_INFINITY, config.readAt - 1);
  return {
    ...data,
    ...(typeof data.date === "number" && { date }),
    page: partlyKnown({ ...pageNames(config, file), date }),
    eleventy: partlyKnown({ env: partlyKnown({ runMode: "build" }) }),
  };
}

/** Computed keys may depend on each other, so they are worked out twice. Each sees its own key as it was given. */
function withComputed(data: ScriptObject): ScriptObject {
  const { eleventyComputed: rules } = data;
  if (isUnknown(rules)) return { ...data, permalink: data.permalink ?? rules };
  if (!isObject(rules)) return data;
  const compute = (known: ScriptObject, [key, rule]: [string, ScriptValue]): ScriptObject => {
    const isTemplate = typeof rule === "string" && key !== "permalink" && hasTemplateSyntax(rule);
    const value = typeof rule === "function" ? callValue(rule, { ...known, [key]: data[key] }) : rule;
    return { ...known, [key]: isTemplate ? unknown : value };
  };
  return [...Object.entries(rules), ...Object.entries(rules)].reduce(compute, data);
}
