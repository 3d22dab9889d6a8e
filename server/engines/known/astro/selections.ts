// Which entries reach a route: the way from `getCollection` to its list of paths, through the blog's own functions.
import type { CallExpression, Node } from "@babel/types";
import { nameOf, nodesIn } from "../../kit/javascript-literals.js";
import {
  changedBy,
  evaluate,
  isArray,
  isObject,
  isUnknown,
  memberOf,
  moduleScope,
  partlyKnown,
  type ScriptValue,
  type Unknown,
  unknown,
} from "../../kit/script-values.js";
import {
  type AstroModule,
  ancestorsOf,
  appliedTo,
  at,
  type Code,
  callsIn,
  definitionOf,
  exportOf,
  functionAt,
  importedValue,
  inProduction,
  isFunction,
  keysMentionedBy,
  reachedFrom,
  valueInBuild,
} from "./code.js";

/** A test that an entry failed, or whose result for it is unknown. */
export interface Objection {
  readonly test: Code;
  readonly doubt?: Unknown;
  /** Whether the test may well be about something other than the entry. */
  readonly isIncidental?: boolean;
}

/** What has become of an entry so far. */
export interface Passage {
  readonly item: ScriptValue;
  readonly objections: readonly Objection[];
}

export interface Selection {
  /** Whether it is only known to be read on the way, and not to be shown. */
  readonly isStray?: boolean;
  /** Undefined if only running the code could tell. */
  readonly collection: string | undefined;
  pass(entry: ScriptValue): Passage;
}

export const refusalIn = ({ objections }: Passage): Objection | undefined => objections.find(({ doubt }) => !doubt);

export const everyEntryOf = (collection: string | undefined): Selection => ({
  collection,
  pass: (item) => ({ item, objections: [] }),
});

const followedBy = (
  selections: readonly Selection[],
  step: (item: ScriptValue, entry: ScriptValue) => Passage,
): Selection[] =>
  selections.map(({ pass, ...known }) => ({
    ...known,
    pass(entry) {
      const before = pass(entry);
      if (refusalIn(before)) return before;
      const { item, objections } = step(before.item, entry);
      return { item, objections: [...before.objections, ...objections] };
    },
  }));

const objectionsTo = (test: Code, result: ScriptValue, wanted = true): Objection[] =>
  isUnknown(result) ? [{ test, doubt: result }] : Boolean(result) === wanted ? [] : [{ test }];

function filtered(
  selections: readonly Selection[],
  test: Code | undefined,
  isIncidental = false,
): readonly Selection[] {
  // A function may hand on a filter that its caller left out.
  if (!test || valueInBuild(test) === undefined) return selections;
  const apply = appliedTo(test);
  return followedBy(selections, (item, entry) => ({
    item,
    objections: objectionsTo(test, apply(isUnknown(item) ? likelyItemOf(entry) : item)).map((one) => ({
      ...one,
      isIncidental,
    })),
  }));
}

/** What unknown code makes of an entry nearly always keeps its keys, under `data` or at the top. */
const likelyItemOf = (entry: ScriptValue): ScriptValue =>
  partlyKnown(Object.assign({}, ...[memberOf(entry, "data"), entry].filter(isObject)));

/** Of ways between which unknown code chooses. Where only some of them refuse an entry, that is a doubt. */
function oneOf(ways: readonly (readonly Selection[])[]): readonly Selection[] {
  return ways.flatMap((way) =>
    way.map(({ collection, pass }) => ({
      collection,
      pass(entry: ScriptValue) {
        const refusals = ways.flatMap((other) => {
          const each =
            other === way
              ? []
              : other.filter((one) => one.collection === collection).map((one) => refusalIn(one.pass(entry)));
          return (each.every(Boolean) && each[0]) || [];
        });
        const { item, objections } = pass(entry);
        return { item, objections: [...objections, ...refusals.map(({ test }) => ({ test, doubt: unknown }))] };
      },
    })),
  );
}

const leaves = (node: Node | undefined): boolean =>
  node?.type === "BlockStatement"
    ? leaves(node.body.at(-1))
    : /^(Return|Continue|Throw)Statement$/.test(node?.type ?? "");

/** The tests, with the results that they must have, for `code` to be reached from the start of `top`. */
function conditionsOn(code: Code, top: Node): [test: Code, wanted: boolean][] {
  const path = [code.node, ...ancestorsOf(code)];
  return path.slice(1, path.indexOf(top) + 1).flatMap((node, i): [Code, boolean][] => {
    const child = path[i];
    if (node.type === "IfStatement" || node.type === "ConditionalExpression")
      return child === node.test ? [] : [[at(code, node.test), child === node.consequent]];
    if (node.type === "LogicalExpression")
      return child === node.right ? [[at(code, node.left), node.operator === "&&"]] : [];
    if (node.type !== "BlockStatement") return [];
    const statements: readonly Node[] = node.body;
    return statements
      .slice(0, statements.indexOf(child ?? node))
      .flatMap((one): [Code, boolean][] =>
        one.type === "IfStatement" && leaves(one.consequent) ? [[at(code, one.test), false]] : [],
      );
  });
}

/** Whether a build gets to `code`, or undefined if that is unknown. */
function isReached(code: Code, top: Node): boolean | undefined {
  const objections = conditionsOn(code, top).flatMap(([test, wanted]) =>
    objectionsTo(test, valueInBuild(test), wanted),
  );
  return objections.every(({ doubt }) => doubt) && (objections.length === 0 || undefined);
}

function returnsOf(code: Code): Code[] {
  const { node } = code;
  if (!isFunction(node)) return [];
  if (node.body.type !== "BlockStatement") return [at(code, node.body)];
  return nodesIn(node.body)
    .flatMap((one) => (one.type === "ReturnStatement" && one.argument ? at(code, one.argument) : []))
    .filter((one) => ancestorsOf(one).find(isFunction) === node);
}

const mostSteps = 2000;
const deepest = 60;

/** What the route `module` makes its pages of. There is none if the way to a collection is lost. */
export function selectionsOf(module: AstroModule): readonly Selection[] {
  let steps = 0;
  const underWay = new Set<Node>();

  function listAt(code: Code | undefined): readonly Selection[] {
    if (!code || underWay.size > deepest || ++steps > mostSteps || underWay.has(code.node)) return [];
    underWay.add(code.node);
    const selections = listOfNode(code);
    underWay.delete(code.node);
    return selections;
  }

  function listOfNode(code: Code): readonly Selection[] {
    const { node } = code;
    const inner = (child: Node | null): readonly Selection[] => (child ? listAt(at(code, child)) : []);
    switch (node.type) {
      case "Identifier":
        return listNamed(code, node.name);
      case "CallExpression":
        return listFromCall(code, node);
      case "ArrayExpression":
        return node.elements.flatMap(inner);
      case "AwaitExpression":
      case "SpreadElement":
        return inner(node.argument);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSNonNullExpression":
        return inner(node.expression);
      case "LogicalExpression":
        return oneOf([inner(node.left), inner(node.right)]);
      case "ConditionalExpression":
        return reachedAmong([at(code, node.consequent), at(code, node.alternate)], node);
      default:
        return [];
    }
  }

  const reachedAmong = (ways: readonly Code[], top: Node): readonly Selection[] =>
    oneOf(ways.filter((way) => isReached(way, top) !== false).map(listAt));

  function resultOf(callee: Code | undefined, given?: readonly Code[]): readonly Selection[] {
    if (!callee) return [];
    const calls = given ? new Map(callee.calls).set(callee.node, given) : callee.calls;
    return reachedAmong(returnsOf({ ...callee, ...(calls && { calls }) }), callee.node);
  }

  /** What a variable was last given, with what loops have added to it. */
  function listNamed(code: Code, name: string): readonly Selection[] {
    const { owner, value } = definitionOf(code) ?? {};
    if (!owner) return [];
    const changes = nodesIn(owner)
      .filter((one) => changedBy(one) === name && (one.end ?? 0) <= (code.node.start ?? 0))
      .sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
    return changes.reduce((before, change): readonly Selection[] => {
      if (change.type === "CallExpression") return before.concat(added(at(code, change), change));
      if (change.type !== "AssignmentExpression" || change.left.type !== "Identifier") return before;
      const [reached, after] = [isReached(at(code, change), owner), listAt(at(code, change.right))];
      return reached === undefined ? oneOf([before, after]) : reached ? after : before;
    }, listAt(value));
  }

  /** What a call such as `paths.push(…)` adds: another list, or an item for each turn of the loop around it. */
  function added(code: Code, { arguments: [first] }: CallExpression): readonly Selection[] {
    const ancestors = ancestorsOf(code);
    for (const [i, loop] of ancestors.entries()) {
      const call = ancestors[i + 1];
      const isCallback = isFunction(loop) && call?.type === "CallExpression";
      const list =
        loop.type === "ForOfStatement"
          ? loop.right
          : isCallback && call.callee.type === "MemberExpression" && call.callee.object;
      const selections = list ? listAt(at(code, list)) : [];
      if (selections.length === 0) continue;
      const conditions = conditionsOn(code, loop);
      return followedBy(selections, (value) => ({
        item: first ? valueInBuild(at(code, first), { loop, value }) : unknown,
        objections: conditions.flatMap(([test, wanted]) =>
          objectionsTo(test, valueInBuild(test, { loop, value }), wanted),
        ),
      }));
    }
    return listAt(first && at(code, first));
  }

  function listFromCall(code: Code, { callee, arguments: nodes }: CallExpression): readonly Selection[] {
    const given = nodes.map((node) => at(code, node));
    const [first, second] = given;
    const name = nameOf(callee) ?? "";
    const own = functionAt(at(code, callee));
    if (own) return resultOf(own, given);
    if (first && /^get(Collection|Entry|EntryBySlug)$/.test(name)) {
      const value = valueInBuild(first);
      const collection = typeof value === "string" ? value : memberOf(value, "collection");
      const whole = everyEntryOf(typeof collection === "string" ? collection : undefined);
      return filtered([whole], name === "getCollection" ? second : undefined);
    }
    const list = callee.type === "MemberExpression" ? listAt(at(code, callee.object)) : [];
    if (list.length === 0) {
      const within = given.flatMap((one) => [...listAt(one), ...resultOf(functionAt(one))]);
      const others = [at(code, callee), ...given.filter((one) => listAt(one).length === 0)];
      return /^(all|resolve|from|map|flatMap|concat|paginate|groupBy|values)$|sort|order/i.test(name)
        ? within
        : handedTo(others, within);
    }
    if (name === "filter" || name === "find") return filtered(list, first, name === "find");
    if (name === "concat") return [...list, ...given.flatMap(listAt)];
    if (first && (name === "map" || name === "flatMap"))
      // A callback may bring in entries of its own, such as the parts of a series.
      return [...mapped(list, first, name === "flatMap"), ...(name === "flatMap" ? resultOf(functionAt(first)) : [])];
    const then =
      name === "then" && callee.type === "MemberExpression"
        ? resultOf(functionAt(first), [at(code, callee.object)])
        : [];
    if (then.length > 0) return then;
    return /^(sort|toSorted|reverse|toReversed|flat|catch)$/.test(name) || nodes.length === 0
      ? list
      : handedTo(given, list);
  }

  const listing = exportOf(module, "getStaticPaths");
  // A route that is rendered on demand has no list of its paths, so the entry that it renders is followed.
  const rendered = nodesIn(module.program).flatMap((node) =>
    node.type === "CallExpression" && nameOf(node.callee) === "render"
      ? (node.arguments[0] ?? (node.callee.type === "MemberExpression" ? node.callee.object : []))
      : [],
  );
  const selections = listing ? resultOf(functionAt(listing)) : rendered.flatMap((node) => listAt({ node, module }));
  if (selections.length > 0) return guarded(selections, module);
  const strays = reachedFrom(listing ?? { node: module.program, module })
    .flatMap(callsIn)
    .flatMap((call) => (/^(filter|getCollection)$/.test(nameOf(call.node.callee) ?? "") ? listAt(call) : []));
  const collections = new Set(strays.map(({ collection }) => collection));
  return guarded(
    [...collections].map((collection) => ({
      ...allOf(strays.filter((one) => one.collection === collection)),
      collection,
    })),
    module,
  );
}

/**
 * Where the way to the paths is lost, every filter on the collection counts. One that only asks for a key, such as
 * `featured`, may pick entries for a part of the page, so its refusal is a doubt.
 */
const allOf = (selections: readonly Selection[]): Selection => ({
  collection: undefined,
  isStray: true,
  pass: (entry) => ({
    item: unknown,
    objections: selections
      .flatMap(({ pass }) => pass(entry).objections)
      .map((one) =>
        one.doubt || keysMentionedBy(one.test).some((key) => memberOf(memberOf(entry, "data"), key))
          ? one
          : { ...one, doubt: unknown },
      ),
  }),
});

/** Code that is not followed may leave out any entry. Only the other `parts` of its call can tell which. */
export const handedTo = (parts: readonly Code[], selections: readonly Selection[]): Selection[] =>
  followedBy(selections, (item) => ({ item, objections: parts.map((test) => ({ test, doubt: unknown })) }));

function mapped(selections: readonly Selection[], change: Code, isFlat: boolean): Selection[] {
  const apply = appliedTo(change);
  const own = functionAt(change);
  const mayDrop = (own ? returnsOf(own) : [])
    .flatMap(({ node }): Node | Node[] =>
      node.type === "ConditionalExpression" ? [node.consequent, node.alternate] : node,
    )
    .some((node) => node.type === "NullLiteral" || (node.type === "ArrayExpression" && node.elements.length === 0));
  return followedBy(selections, (before) => {
    const item = apply(before);
    if (isUnknown(item)) return { item, objections: mayDrop ? objectionsTo(change, item) : [] };
    if (!isFlat || !isArray(item))
      return { item, objections: objectionsTo(change, item !== null && item !== undefined) };
    return { item: item[0], objections: objectionsTo(change, item.length > 0) };
  });
}

/** A page may also turn its reader away, as in `if (post.data.wip) return Astro.redirect("/404")`. */
function guarded(selections: readonly Selection[], module: AstroModule): readonly Selection[] {
  const tests = module.program.body.flatMap((one) =>
    one.type === "IfStatement" && leaves(one.consequent) ? { node: one.test, module } : [],
  );
  if (tests.length === 0) return selections;
  return followedBy(selections, (item, entry) => {
    const props = memberOf(item, "props") ?? unknown;
    const getEntry = (collection: ScriptValue): ScriptValue =>
      collection === memberOf(entry, "collection") ? entry : unknown;
    const scope = moduleScope(
      module.program,
      (name) => (name === "Astro" ? partlyKnown({ props }) : inProduction(name)),
      (path, name) =>
        path === "astro:content" && name.startsWith("getEntry") ? getEntry : importedValue(module, path, name),
    );
    const objections = tests.flatMap((test) => objectionsTo(test, evaluate(test.node, scope), false));
    return { item, objections: objections.map((one) => ({ ...one, isIncidental: true })) };
  });
}
