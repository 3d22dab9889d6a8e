// The values of a script that is read and never run, of which some are unknown.
import type { Node } from "@babel/types";
import { orUndefined } from "../../../base/errors.js";
import { memo } from "../../../base/memo.js";
import { limits } from "../../../content/limits.js";

/** Stands for whatever only running the code could tell. `causes` are the expressions that could not be read. */
export class Unknown {
  constructor(
    readonly causes: readonly Node[] = [],
    /** The values that it may have, if it is unknown only because a condition could not be read. */
    readonly choices?: readonly ScriptValue[],
    readonly call?: UnreadCall,
    /** The value before code that is not followed may have changed it. Settings use it, for lack of a better one. */
    readonly earlier?: ScriptValue,
  ) {}
}

/** A node with the names that it can see. */
export interface Code {
  readonly node: Node;
  readonly scope: ScriptScope;
}

/** How an unknown value came about. A spread counts as `concat`, a loop that adds to a list as `flatMap`, and any other change as `change`. */
interface UnreadCall {
  readonly name: string;
  /** The value whose method is called, or else the unknown function itself. */
  readonly owner: ScriptValue;
  readonly given: readonly ScriptValue[];
  /** The code of the callee, then that of each value that is given. */
  readonly parts: readonly Code[];
}

type Primitive = string | number | boolean | null | undefined;
export type ScriptValue = Primitive | Unknown | RegExp | readonly ScriptValue[] | ScriptObject | ScriptFunction;
/** A function as a value. It has `code` if a script defines it. */
export type ScriptFunction = ((...given: ScriptValue[]) => ScriptValue) & { readonly code?: Code };
export interface ScriptObject {
  readonly [key: string]: ScriptValue;
}

/**
 * What each name stands for. `import.meta` and `this` are asked for as names too. With `since`, an offset in the script,
 * the value must hold from there on.
 */
export type ScriptScope = (name: string, since?: number) => ScriptValue;

export const unknown = new Unknown();
export const isUnknown = (value: ScriptValue): value is Unknown => value instanceof Unknown;
export const isArray = (value: ScriptValue): value is readonly ScriptValue[] => Array.isArray(value);
export const isPrimitive = (value: ScriptValue): value is Primitive => Object(value) !== value;
export const isObject = (value: ScriptValue): value is ScriptObject =>
  typeof value === "object" && value !== null && !isArray(value) && !isUnknown(value) && !(value instanceof RegExp);

export const causesIn = (values: readonly ScriptValue[]): Node[] => [
  ...new Set(values.flatMap((value) => (isUnknown(value) ? value.causes : []))),
];
export const choicesOf = (value: ScriptValue): readonly ScriptValue[] => (isUnknown(value) && value.choices) || [value];
/**
 * What to keep as the `earlier` value when `value` becomes unknown. A list of texts is not kept, since the unread code
 * may have added a pattern that hides a post.
 */
export function earlierOf(value: ScriptValue): ScriptValue {
  if (isUnknown(value)) return value.earlier;
  return isArray(value) && value.every((one) => typeof one === "string") ? undefined : value;
}
export const unread = (node: Node, ...parts: ScriptValue[]): Unknown => new Unknown([node, ...causesIn(parts)]);

const [mostParts, mostLevels] = [100_000, 100];

/** Counts a value's parts and levels. A part that occurs twice counts twice, since a walk would visit it twice. */
const extentOf = memo((value: ScriptObject | readonly ScriptValue[]): { parts: number; levels: number } => {
  const extent = { parts: 1, levels: 1 };
  for (const part of Object.values(value)) {
    const { parts, levels } = isObject(part) || isArray(part) ? extentOf(part) : { parts: 1, levels: 0 };
    extent.parts += parts;
    extent.levels = Math.max(extent.levels, levels + 1);
  }
  return extent;
});

/** The steps that it takes to go through a long text or list. It is infinite for a value that is too large to keep. */
export function costOf(value: ScriptValue): number {
  if (typeof value === "string") return value.length > limits.postBytes ? Infinity : value.length >> 14;
  if (isUnknown(value)) return (value.causes.length + (value.choices?.length ?? 0)) >> 7;
  if (!isObject(value) && !isArray(value)) return 0;
  const { parts, levels } = extentOf(value);
  return parts > mostParts || levels > mostLevels ? Infinity : isArray(value) ? value.length >> 7 : 0;
}

export const joinedText = (parts: readonly Primitive[], glue: string): ScriptValue =>
  parts.reduce((sum: number, part) => sum + String(part).length + glue.length, 0) > limits.postBytes
    ? unknown
    : parts.join(glue);

export const othersUnknown = Symbol("othersUnknown");
/** An object of which only some keys are known, such as `process.env`. Any other key gives an unknown value. */
export const partlyKnown = (known: ScriptObject): ScriptObject => ({ ...known, [othersUnknown]: true });

/** Makes a script's function of `change`. Its result is unknown unless it is given from one to `most` texts. */
export const textFunction =
  (change: (...texts: string[]) => ScriptValue, most = 1): ScriptFunction =>
  (...given) =>
    given.length > 0 && given.length <= most && given.every((one) => typeof one === "string")
      ? change(...given)
      : unknown;

/** The names that every script has, and `known`. */
export function globalScope(known: ScriptObject = {}): ScriptScope {
  const names = partlyKnown({
    undefined,
    Boolean: (value) => (isUnknown(value) ? value : Boolean(value)),
    String: (value) => (isPrimitive(value) ? String(value) : unknown),
    Array: partlyKnown({ isArray: (value) => (isUnknown(value) ? value : isArray(value)) }),
    ...known,
  });
  return (name) => memberOf(names, name);
}

/** Anything but a function gives an unknown value. */
export const callValue = (callee: ScriptValue, ...given: ScriptValue[]): ScriptValue =>
  typeof callee === "function" ? callee(...given) : isUnknown(callee) ? new Unknown(callee.causes) : unknown;

/** The value of the branch that `test` picks. If the test is unknown, only what both branches agree on is known. */
export function chosen(test: ScriptValue, branch: (holds: boolean) => ScriptValue): ScriptValue {
  if (!isUnknown(test)) return branch(Boolean(test));
  if (test.choices?.every((one) => !one)) return branch(false);
  const [one, other] = [branch(true), branch(false)];
  if (one === other && !isUnknown(one)) return one;
  return new Unknown(causesIn([test, one, other]), [...new Set([one, other].flatMap(choicesOf))]);
}

/** One of two values, of which only running `test` could tell. Objects are compared key by key. */
export function either(test: ScriptValue, one: ScriptValue, other: ScriptValue): ScriptValue {
  if (one === other) return one;
  if (!isObject(one) || !isObject(other)) {
    const choices = [...new Set([one, other].flatMap(choicesOf))];
    return new Unknown(causesIn([test, one, other]), choices, undefined, earlierOf(other));
  }
  const both = { ...one, ...other };
  const entries = Object.keys(both).map((key) => [key, either(test, memberOf(one, key), memberOf(other, key))]);
  return { ...both, ...Object.fromEntries(entries) };
}

/** A key of nothing gives `undefined`, as `?.` does. Only an object's own keys are read. */
export function memberOf(owner: ScriptValue, key: ScriptValue): ScriptValue {
  if (isUnknown(owner))
    return owner === unknown
      ? owner
      : new Unknown(owner.causes, undefined, undefined, owner.earlier && memberOf(owner.earlier, key));
  if (owner === null || owner === undefined) return undefined;
  // A caller may give dates as their milliseconds, which compare as dates do.
  if (typeof owner === "number" && (key === "getTime" || key === "valueOf")) return () => owner;
  if (!isPrimitive(key)) return unknown;
  const name = String(key);
  if (isObject(owner)) return Object.hasOwn(owner, name) ? owner[name] : othersUnknown in owner ? unknown : undefined;
  if (owner instanceof RegExp && name === "test")
    return (text) => (typeof text === "string" && text.length <= longestMatched ? text.search(owner) >= 0 : unknown);
  if (typeof owner !== "string" && !isArray(owner)) return unknown;
  if (name === "length") return owner.length;
  if (typeof key === "number") return owner[key];
  return memberOf(partlyKnown(typeof owner === "string" ? textMethods(owner) : listMethods(owner)), name);
}

const longestMatched = 200;

/** A regular expression, if it repeats so little that no text of up to `longestMatched` characters can make it slow. */
export function simplePattern(source: string, flags: string): RegExp | Unknown {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x").replace(/\{\d\}/g, "");
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  if (/\)[*+]/.test(bare) || /\)\{/.test(source) || count(/[*+{]/g) > 2 || count(/[?|]/g) > 4) return unknown;
  return orUndefined(() => new RegExp(source, flags)) ?? unknown;
}

function textMethods(text: string): ScriptObject {
  return {
    includes: textFunction((part) => text.includes(part)),
    startsWith: textFunction((part) => text.startsWith(part)),
    endsWith: textFunction((part) => text.endsWith(part)),
    indexOf: textFunction((part) => text.indexOf(part)),
    split: textFunction((part) => text.split(part)),
    replace: (part, by) =>
      typeof by === "string" &&
      Math.max(text.length, by.length) <= longestMatched &&
      (typeof part === "string" || part instanceof RegExp)
        ? text.replace(part, by)
        : unknown,
    toLowerCase: () => text.toLowerCase(),
    toUpperCase: () => text.toUpperCase(),
    toString: () => text,
    trim: () => text.trim(),
    slice: (start, end) => sliced(text, start, end),
  };
}

const sliced = (whole: string | readonly ScriptValue[], start: ScriptValue, end: ScriptValue): ScriptValue =>
  typeof start === "number" && (end === undefined || typeof end === "number") ? whole.slice(start, end) : unknown;

function listMethods(items: readonly ScriptValue[]): ScriptObject {
  const results = (callee: ScriptValue): ScriptValue[] => items.map((item, i) => callValue(callee, item, i, items));
  const ifKnown = (values: ScriptValue[], result: (known: ScriptValue[]) => ScriptValue): ScriptValue =>
    values.some(isUnknown) ? unknown : result(values);
  return {
    includes: (item, from) => ifKnown([item, ...items], () => (from ? unknown : items.includes(item))),
    indexOf: (item, from) => ifKnown([item, ...items], () => (from ? unknown : items.indexOf(item))),
    some: (test) => ifKnown(results(test), (answers) => answers.some(Boolean)),
    every: (test) => ifKnown(results(test), (answers) => answers.every(Boolean)),
    filter: (test) => ifKnown(results(test), (answers) => items.filter((_, i) => answers[i])),
    map: results,
    join: (glue = ",") => (typeof glue === "string" && items.every(isPrimitive) ? joinedText(items, glue) : unknown),
    at: (index) => (typeof index === "number" ? items.at(index) : unknown),
    slice: (start, end) => sliced(items, start, end),
  };
}
