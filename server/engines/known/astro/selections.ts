// Which entries reach a route: the way from `getCollection` to its list of paths. The list itself is unknown, so the
// calls that it came from are followed back, and each is tried on one entry at a time.

import type { Node } from "@babel/types";
import { memo } from "../../../base/memo.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { Code, ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import {
  callValue,
  choicesOf,
  chosen,
  isArray,
  isObject,
  isUnknown,
  memberOf,
  partlyKnown,
  type Unknown,
  unknown,
} from "../../kit/javascript/values.js";
import { type AstroModule, callsIn, wrapsFunction } from "./code.js";

/** A test that an entry failed, or whose result for it is unknown. */
export interface Objection {
  readonly test: Code;
  readonly doubt?: Unknown;
  /** Whether the test may well be about something other than the entry. */
  readonly isIncidental?: boolean;
  /** Whether the test leaves entries out and nothing tells which, as with `slice` or a filter from a package. */
  readonly isOpaque?: boolean;
}

/** What has become of an entry so far. */
export interface Passage {
  readonly item: ScriptValue;
  readonly objections: readonly Objection[];
}

export interface Selection {
  /** The name of the collection that the entries come from, or undefined if only running the code could tell. */
  readonly collection: string | undefined;
  pass(entry: ScriptObject): Passage;
}

export const refusalIn = ({ objections }: Passage): Objection | undefined => objections.find(({ doubt }) => !doubt);

export const everyEntryOf = (collection: string | undefined): Selection => ({
  collection,
  pass: (item) => ({ item, objections: [] }),
});

const followedBy = (selections: Selection[], step: (item: ScriptValue, entry: ScriptValue) => Passage): Selection[] =>
  selections.map(({ collection, pass }) => ({
    collection,
    pass(entry) {
      const before = pass(entry);
      if (refusalIn(before)) return before;
      const { item, objections } = step(before.item, entry);
      return { item, objections: [...before.objections, ...objections] };
    },
  }));

function objectionsTo(objection: Objection, result: ScriptValue, wanted = true): Objection[] {
  if (chosen(result, (holds) => holds) === wanted) return [];
  return [isUnknown(result) && choicesOf(result).some(Boolean) ? { ...objection, doubt: result } : objection];
}

function filtered(selections: Selection[], keeps: ScriptValue, test?: Code, isIncidental = false): Selection[] {
  // A function may hand on a filter that its caller left out.
  if (!test || keeps === undefined) return selections;
  const isOpaque = isUnknown(keeps) && !isIncidental;
  return followedBy(selections, (item, entry) => {
    const result = callValue(keeps, isUnknown(item) ? likelyItemOf(entry) : item, unknown, unknown);
    return { item, objections: objectionsTo({ test, isIncidental, isOpaque }, result) };
  });
}

/** What unknown code makes of an entry nearly always keeps its keys, under `data` or at the top. */
const likelyItemOf = (entry: ScriptValue): ScriptValue =>
  partlyKnown(Object.assign({}, ...[memberOf(entry, "data"), entry].filter(isObject)));

/** Joins the alternatives between which unknown code chooses. An entry that only some of them refuse is in doubt. */
function oneOf(ways: Selection[][]): Selection[] {
  return ways.flatMap((way) =>
    way.map(({ collection, pass }) => ({
      collection,
      // The result is cached, because each alternative asks all the others and nested choices would multiply the work.
      pass: memo((entry: ScriptObject) => {
        const refusals = ways.flatMap((other) => {
          const rivals = other.filter((one) => other !== way && one.collection === collection);
          const each = rivals.map((one) => refusalIn(one.pass(entry)));
          return (each.every(Boolean) && each[0]) || [];
        });
        const { item, objections } = pass(entry);
        return { item, objections: [...objections, ...refusals.map(({ test }) => ({ test, doubt: unknown }))] };
      }),
    })),
  );
}

/**
 * Marks entries as handed to code that is not followed, which may leave out any of them. The other `parts` of the call
 * are the only clue to which.
 */
export const handedTo = (parts: readonly Code[], selections: Selection[], isOpaque = false): Selection[] =>
  followedBy(selections, (item) => ({ item, objections: parts.map((test) => ({ test, doubt: unknown, isOpaque })) }));

function mapped(selections: Selection[], change: ScriptValue, test: Code, isFlat: boolean): Selection[] {
  const isDropped = (one: ScriptValue): boolean =>
    one === null || one === undefined || (isFlat && isArray(one) && one.length === 0);
  // A statement that cannot be read may return anything.
  const mayDrop = (one: ScriptValue): boolean =>
    isDropped(one) || (isUnknown(one) && !one.call && one.causes.some(({ type }) => type.endsWith("Statement")));
  return followedBy(selections, (before) => {
    const item = callValue(change, before, unknown, unknown);
    if (isUnknown(item)) return { item, objections: choicesOf(item).some(mayDrop) ? objectionsTo({ test }, item) : [] };
    return { item: isFlat && isArray(item) ? item[0] : item, objections: objectionsTo({ test }, !isDropped(item)) };
  });
}

/** Code that only sets keys of the entries, such as each one's neighbours, leaves none out. A later filter may read those keys. */
function changedBy(parts: readonly Code[], selections: Selection[]): Selection[] {
  const keys = parts.map(({ node }) =>
    nodesIn(node).flatMap((one) =>
      one.type === "AssignmentExpression" && one.left.type === "MemberExpression"
        ? (!one.left.computed && nameOf(one.left)) || "length"
        : [],
    ),
  );
  if (keys.some((some) => some.length === 0 || some.includes("length"))) return handedTo(parts, selections);
  const set = Object.fromEntries(keys.flat().map((key) => [key, unknown]));
  const withSet = (value: ScriptValue, more = {}): ScriptValue =>
    isObject(value) ? { ...value, ...more, ...set } : value;
  return followedBy(selections, (item) => ({
    item: withSet(item, { data: withSet(memberOf(item, "data")) }),
    objections: [],
  }));
}

const mostSteps = 2000;

/** The ways by which entries get into `list`. There is none if the way to a collection is lost. */
export function selectionsIn(list: ScriptValue, effort = { steps: 0 }): Selection[] {
  const within = (value: ScriptValue): Selection[] => selectionsIn(value, effort);
  const broughtInBy = (value: ScriptValue): Selection[] =>
    typeof value === "function" ? within(value(unknown, unknown, unknown)) : within(value);
  if (++effort.steps > mostSteps) return [];
  if (isArray(list)) return list.flatMap(within);
  if (!isUnknown(list)) return [];
  if (!list.call) return oneOf(list.choices?.map(within) ?? []);

  const { name, owner, given, parts } = list.call;
  const [first, second] = given;
  const [, firstCode, secondCode] = parts;
  if (/^get(Collection|Entry|EntryBySlug)$/.test(name)) {
    const collection = typeof first === "string" ? first : memberOf(first, "collection");
    const whole = [everyEntryOf(typeof collection === "string" ? collection : undefined)];
    return name === "getCollection" ? filtered(whole, second, secondCode) : whole;
  }
  if (isUnknown(owner) && owner.call && wrapsFunction(owner.call.name))
    return within(callValue(owner.call.given[0], ...given));
  const before = within(owner);
  if (name === "concat") return [...before, ...within(given)];
  if (before.length === 0) {
    const each = given.map(broughtInBy);
    const others = parts.filter((_, at) => !each[at - 1]?.length);
    const keepsAll = /^(from|map|flatMap|paginate|groupBy|values)$|sort|order/i.test(name);
    return keepsAll ? each.flat() : handedTo(others, each.flat());
  }
  if (name === "change") return changedBy(parts.slice(1), before);
  if (name === "filter" || name === "find") return filtered(before, first, firstCode, name === "find");
  if (firstCode && name === "map") return mapped(before, first, firstCode, false);
  // A callback may bring in entries of its own, such as the parts of a series.
  if (firstCode && name === "flatMap") return [...mapped(before, first, firstCode, true), ...broughtInBy(first)];
  const then = name === "then" ? within(callValue(first, owner)) : [];
  if (then.length > 0) return then;
  if (/^(sort|toSorted|reverse|toReversed|flat|catch)$/.test(name)) return before;
  return handedTo(parts.slice(1), before, name === "slice");
}

const leaves = (node: Node | undefined): boolean =>
  node?.type === "BlockStatement" ? leaves(node.body.at(-1)) : /^(Return|Throw)Statement$/.test(node?.type ?? "");

/** What the route `module` makes its pages of. */
export function selectionsOf(module: AstroModule): Selection[] {
  const listing = memberOf(module.exports, "getStaticPaths");
  // A route that is rendered on demand has no list of its paths, so the entry that it renders is followed.
  const rendered = (): ScriptValue[] =>
    callsIn(module).flatMap(({ node: { callee, arguments: given }, scope }) => {
      const entry = given[0] ?? (callee.type === "MemberExpression" ? callee.object : undefined);
      return entry && nameOf(callee) === "render" ? [evaluate(entry, scope)] : [];
    });
  return selectionsIn(listing ? callValue(listing, unknown) : rendered());
}

/** A page may also turn its reader away, as in `if (post.data.wip) return Astro.redirect("/404")`. */
export function guarded(selections: Selection[], module: AstroModule): Selection[] {
  const tests = module.node.body.flatMap((one) =>
    one.type === "IfStatement" && leaves(one.consequent) ? { node: one.test, scope: module.scope } : [],
  );
  if (tests.length === 0) return selections;
  return followedBy(selections, (item, entry) => {
    const getEntry = (collection: ScriptValue): ScriptValue =>
      collection === memberOf(entry, "collection") ? entry : unknown;
    const Astro = partlyKnown({ props: memberOf(item, "props") ?? unknown });
    const scope = module.scopeWith({ Astro, getEntry, getEntryBySlug: getEntry });
    const objections = tests.flatMap((test) =>
      objectionsTo({ test, isIncidental: true }, evaluate(test.node, scope), false),
    );
    return { item, objections };
  });
}
