// What a small JavaScript function gives for a post's data, worked out from its syntax tree. No code is run.

import type {
  BinaryExpression,
  CallExpression,
  Function as FunctionNode,
  Node,
  OptionalCallExpression,
} from "@babel/types";
import { addUnder } from "../../../base/lists-by-key.js";
import { memo } from "../../../base/memo.js";
import { type Change, changesArguments, changesIn, isDeclaration, mayJump } from "./changes.js";
import { importsIn, type Loop, loopIn, nameOf, namesIn, type ScriptImport } from "./syntax-tree.js";
import type { Code, ScriptFunction, ScriptObject, ScriptScope, ScriptValue } from "./values.js";
import {
  callValue,
  causesIn,
  choicesOf,
  chosen,
  costOf,
  earlierOf,
  either,
  isArray,
  isObject,
  isPrimitive,
  isUnknown,
  joinedText,
  memberOf,
  othersUnknown,
  partlyKnown,
  simplePattern,
  Unknown,
  unknown,
  unread,
} from "./values.js";

const deepest = 100;
const mostSteps = 20_000;
/** The depth and steps of the outermost evaluation under way. Both are limited, so that endless recursion stops. */
const effort = { depth: 0, steps: 0 };

function limited(node: Node, work: () => ScriptValue): ScriptValue {
  if (effort.depth === 0) effort.steps = 0;
  if (effort.depth > deepest || ++effort.steps > mostSteps) return unread(node);
  effort.depth++;
  try {
    const value = work();
    const cost = costOf(value);
    effort.steps += Math.min(cost, mostSteps / 10);
    return Number.isFinite(cost) ? value : unread(node);
  } finally {
    effort.depth--;
  }
}

/** The value of an expression. That of a function can be given to `callValue`. */
export const evaluate = (node: Node, scope: ScriptScope): ScriptValue => limited(node, () => valueOfNode(node, scope));

function valueOfNode(node: Node, scope: ScriptScope): ScriptValue {
  const inner = (child: Node): ScriptValue => evaluate(child, scope);
  const placed = (value: ScriptValue, ...parts: ScriptValue[]): ScriptValue =>
    isUnknown(value)
      ? new Unknown([node, ...causesIn([value, ...parts])], value.choices, value.call, value.earlier)
      : value;
  switch (node.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "NullLiteral":
      return null;
    case "Identifier":
      return placed(scope(node.name));
    case "ThisExpression":
      return placed(scope("this"));
    case "MetaProperty":
      return placed(scope("import.meta"));
    case "TemplateLiteral": {
      const parts = node.expressions.map(inner);
      if (!parts.every(isPrimitive)) return unread(node, ...parts);
      const texts = node.quasis.map(({ value }, i) => `${value.cooked}${i < parts.length ? parts[i] : ""}`);
      return placed(joinedText(texts, ""));
    }
    case "ArrayExpression":
      return listed(node.elements, scope);
    case "ObjectExpression": {
      const object: ScriptObject = Object.create(null);
      for (const property of node.properties) {
        if (property.type === "SpreadElement") {
          const spread = inner(property.argument);
          // An unknown spread may overwrite the booleans before it, so they become unknown. Other keys keep their
          // values, since a schema or a pattern that became unknown could no longer hide a post.
          if (isUnknown(spread) || (isObject(spread) && othersUnknown in spread))
            for (const [key, flag] of Object.entries(object))
              if (typeof flag === "boolean") Object.assign(object, { [key]: new Unknown([property], [unknown, flag]) });
          const earlier = earlierOf(spread);
          const keys = isObject(earlier) ? Object.keys(earlier) : [];
          Object.assign(
            object,
            isUnknown(spread)
              ? partlyKnown(Object.fromEntries(keys.map((key) => [key, memberOf(spread, key)])))
              : isObject(spread) && spread,
          );
          continue;
        }
        const key = keyOf(property.key, property.computed, scope);
        const written = inner(property.type === "ObjectProperty" ? property.value : property);
        const value = "kind" in property && property.kind !== "method" ? unread(property) : written;
        Object.assign(object, isPrimitive(key) ? { [String(key)]: value } : partlyKnown({}));
      }
      return object;
    }
    case "RegExpLiteral":
      return placed(simplePattern(node.pattern, node.flags));
    case "NewExpression": {
      const isSet = node.callee.type === "Identifier" && node.callee.name === "Set";
      // Any other class is known only as an object with a function under the key `new`.
      if (!isSet) return placed(callValue(memberOf(inner(node.callee), "new"), ...node.arguments.map(inner)));
      const items = node.arguments[0] ? inner(node.arguments[0]) : unknown;
      return isArray(items) ? partlyKnown({ has: memberOf(items, "includes") }) : unread(node);
    }
    case "MemberExpression":
    case "OptionalMemberExpression":
      return placed(memberOf(inner(node.object), keyOf(node.property, node.computed, scope)));
    case "CallExpression":
    case "OptionalCallExpression":
      return resultOfCall(node, scope);
    case "UnaryExpression": {
      const value = inner(node.argument);
      if (node.operator === "!") return chosen(value, (holds) => !holds);
      if (isUnknown(value)) return new Unknown(value.causes);
      if (node.operator === "typeof") return typeof value;
      return node.operator === "-" && typeof value === "number" ? -value : unread(node);
    }
    case "BinaryExpression": {
      const [left, right] = [inner(node.left), inner(node.right)];
      return placed(operated(node.operator, left, right), left, right);
    }
    case "LogicalExpression": {
      const left = inner(node.left);
      if (node.operator === "??")
        return isUnknown(left)
          ? new Unknown(left.causes, [...choicesOf(left), ...choicesOf(inner(node.right))])
          : (left ?? inner(node.right));
      const isOr = node.operator === "||";
      const holds = chosen(left, (holds) => holds);
      if (!isUnknown(left) || !isUnknown(holds)) return holds === isOr ? left : inner(node.right);
      // Whatever the left side is, `… && false` fails and `… || true` holds.
      const right = inner(node.right);
      if (right === isOr) return right;
      if (!isOr && !right) return new Unknown(left.causes, [false, right]);
      const decisive = choicesOf(left).filter((one) => isUnknown(one) || Boolean(one) === isOr);
      return new Unknown(causesIn([left, right]), [...decisive, ...choicesOf(right)]);
    }
    case "ConditionalExpression":
      return chosen(inner(node.test), (holds) => inner(holds ? node.consequent : node.alternate));
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
      return inner(node.expression);
    case "AwaitExpression":
      return inner(node.argument);
    case "ClassDeclaration": {
      const methods = node.body.body.flatMap((one) =>
        one.type === "ClassMethod" && one.static && one.kind === "method" && !one.computed ? one : [],
      );
      return partlyKnown(Object.fromEntries(methods.map((one) => [nameOf(one.key), inner(one)])));
    }
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
    case "ObjectMethod":
    case "ClassMethod": {
      const ownName = node.type === "FunctionExpression" ? node.id?.name : undefined;
      const seen: ScriptScope = (name) => (name === ownName ? unknown : scope(name, node.start ?? 0));
      return Object.assign((...given: ScriptValue[]) => limited(node, () => resultOf(node, given, seen)), {
        code: { node, scope: seen },
      });
    }
    default:
      return unread(node);
  }
}

const keyOf = (key: Node, isComputed: boolean, scope: ScriptScope): ScriptValue =>
  key.type === "Identifier" && !isComputed ? key.name : evaluate(key, scope);

function resultOfCall(node: CallExpression | OptionalCallExpression, scope: ScriptScope): ScriptValue {
  const { callee: called } = node;
  const method = called.type === "MemberExpression" || called.type === "OptionalMemberExpression" ? called : undefined;
  const owner = evaluate(method?.object ?? called, scope);
  const callee = method ? memberOf(owner, keyOf(method.property, method.computed, scope)) : owner;
  if (callee === undefined && node.type === "OptionalCallExpression") return undefined;
  const given = listed(node.arguments, scope);
  const result = typeof callee === "function" && isArray(given) ? callee(...given) : unknown;
  if (result !== unknown) return result;
  const call = {
    name: nameOf(method?.property ?? called) ?? "",
    owner,
    given: [given].flat(),
    parts: codeOf([called, ...node.arguments], scope),
  };
  return new Unknown([node, ...causesIn([callee, ...call.given])], undefined, call);
}

const codeOf = (nodes: readonly Node[], scope: ScriptScope): Code[] => nodes.map((node) => ({ node, scope }));

/** The items of all `lists`. */
function joined(lists: readonly ScriptValue[], causes: readonly Node[]): ScriptValue {
  if (lists.every(isArray) && Number.isFinite(costOf(lists))) return lists.flat();
  const call = { name: "concat", owner: [], given: lists, parts: [] };
  return new Unknown([...causes, ...causesIn(lists)], undefined, call);
}

function listed(nodes: readonly (Node | null)[], scope: ScriptScope): ScriptValue {
  const lists = nodes.map((node) =>
    node?.type === "SpreadElement" ? evaluate(node.argument, scope) : [node ? evaluate(node, scope) : undefined],
  );
  const spreads = nodes.filter((node) => node?.type === "SpreadElement");
  return joined(lists, spreads);
}

function operated(operator: BinaryExpression["operator"], left: ScriptValue, right: ScriptValue): ScriptValue {
  if (operator === "&" && !(left && right)) return 0;
  if (isUnknown(left) || isUnknown(right)) return unknown;
  if (operator === "===" || operator === "!==") return (left === right) === (operator === "===");
  if (operator === "in" && isObject(right) && isPrimitive(left))
    return Object.hasOwn(right, String(left)) || (othersUnknown in right && unknown);
  if (operator === "==" || operator === "!=") {
    const isNothing = [left, right].map((one) => one === null || one === undefined);
    if (isNothing.includes(true)) return !isNothing.includes(false) === (operator === "==");
    if (!isPrimitive(left) || !isPrimitive(right)) return unknown;
    return (typeof left === typeof right ? left === right : Number(left) === Number(right)) === (operator === "==");
  }
  if (!isPrimitive(left) || !isPrimitive(right)) return unknown;
  if (operator === "+")
    return typeof left === "string" || typeof right === "string" ? `${left}${right}` : Number(left) + Number(right);
  const [a, b] = typeof left === "string" && typeof right === "string" ? [left, right] : [Number(left), Number(right)];
  return memberOf(partlyKnown({ "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }), operator);
}

type Binding = readonly [name: string, value: ScriptValue];

/** The names that a parameter or a declaration gives to `value` and its parts. */
function bindings(pattern: Node | null, value: ScriptValue, scope: ScriptScope): Binding[] {
  switch (pattern?.type) {
    case "Identifier":
      return [[pattern.name, value]];
    case "AssignmentPattern":
      return bindings(pattern.left, value === undefined ? evaluate(pattern.right, scope) : value, scope);
    case "RestElement":
      return bindings(pattern.argument, unknown, scope);
    case "ArrayPattern":
      return pattern.elements.flatMap((element, i) => bindings(element, memberOf(value, i), scope));
    case "ObjectPattern":
      return pattern.properties.flatMap((one) =>
        one.type === "RestElement"
          ? bindings(one, value, scope)
          : bindings(one.value, memberOf(value, keyOf(one.key, one.computed, scope)), scope),
      );
    default:
      return [];
  }
}

/** What is left to know of a name's value after those of `changes` that can touch it. */
function changed(value: ScriptValue, changes: readonly Change[], scope: ScriptScope): ScriptValue {
  const touching = changes.filter(({ name, container, callee }) => {
    if (container && (isPrimitive(value) || typeof value === "function")) return false;
    if (!callee) return true;
    if ("params" in callee) return changesArguments(callee);
    const called = evaluate(callee, (one) => (one === name ? value : scope(one)));
    return typeof called === "function" && called.code && changesArguments(called.code.node);
  });
  const nodes = touching.map(({ node }) => node);
  if (!nodes[0]) return value;
  const call = { name: "change", owner: value, given: [], parts: codeOf([nodes[0], ...nodes], scope) };
  return new Unknown(nodes, undefined, isPrimitive(value) ? undefined : call, earlierOf(value));
}

/**
 * `scope` with new values for some names. A function that asks for one of them gets an unknown value if `changes` may
 * alter it after the function has been made.
 */
function bound(scope: ScriptScope, values: readonly Binding[], changes: readonly Change[]): ScriptScope {
  const own = new Map(values);
  if (own.size === 0) return scope;
  return (name, since) => {
    if (!own.has(name)) return scope(name, since);
    const isLater = ({ node, isDeferred }: Change): boolean => isDeferred || (node.end ?? 0) > (since ?? Infinity);
    const later = changes.filter((one) => one.name === name && isLater(one));
    return changed(own.get(name), later, scope);
  };
}

/** `scope` with the names that `pattern` gives to `value`. */
export const scopeWith = (scope: ScriptScope, pattern: Node, value: ScriptValue, changes: Change[] = []): ScriptScope =>
  bound(scope, bindings(pattern, value, scope), changes);

type ScriptBlock = Extract<Node, { type: "Program" | "BlockStatement" }>;

type Imported = (from: ScriptImport) => ScriptValue;

/** The names that a file or a block declares, as code anywhere in it can rely on them. */
export function blockScope(block: ScriptBlock, outer: ScriptScope, imported: Imported = () => unknown): ScriptScope {
  const declared = new Map<string, () => ScriptValue>();
  const values = new Map<string, ScriptValue>();
  const scope: ScriptScope = (name, since) => {
    const start = declared.get(name);
    if (!start) return outer(name, since);
    // The name is unknown while it is worked out, so that one which is defined by itself comes to an end.
    if (!values.has(name)) {
      values.set(name, unknown);
      const own = changesIn(block).filter((one) => one.name === name);
      values.set(name, changed(start(), own, early));
    }
    return values.get(name);
  };
  const early: ScriptScope = (name) => scope(name, block.start ?? 0);
  for (const statement of block.body) {
    const node = ("declaration" in statement && statement.declaration) || statement;
    if (node.type === "ImportDeclaration")
      for (const [name, from] of importsIn(node)) declared.set(name, () => imported(from));
    else if (node.type === "VariableDeclaration")
      for (const { id, init } of node.declarations)
        for (const name of namesIn(id))
          declared.set(name, () => scopeWith(early, id, init ? evaluate(init, early) : unknown)(name));
    else if (isDeclaration(node)) for (const name of namesIn(node)) declared.set(name, () => evaluate(node, early));
  }
  return scope;
}

const resultOf = ({ params, body }: FunctionNode, given: readonly ScriptValue[], outer: ScriptScope): ScriptValue =>
  flowIn(body).result(params.reduce((inner, name, i) => scopeWith(inner, name, given[i], changesIn(body)), outer));

/** The names at the end of a file or a function's body. */
export const scopeAfter = (block: ScriptBlock, outer: ScriptScope, imported?: Imported): ScriptScope =>
  flowIn(block).afterAll(block.body, blockScope(block, outer, imported));

type Next = (scope: ScriptScope) => ScriptValue;

/** Follows the statements of a file or a function's body in their order. */
const flowIn = memo((top: Node) => {
  const changes = changesIn(top);

  function result(scope: ScriptScope): ScriptValue {
    if (top.type !== "BlockStatement") return evaluate(top, afterUnread(top, scope));
    return returnedBy(top.body, blockScope(top, scope), () => undefined);
  }

  /** `next` goes on after the last statement. For the body of a loop, `ending` gives what one turn comes to. */
  function returnedBy(statements: readonly Node[], before: ScriptScope, next: Next, ending?: Next): ScriptValue {
    const at = statements.findIndex(mayJump);
    const node = statements[at];
    const scope = afterAll(node ? statements.slice(0, at) : statements, before);
    if (!node) return next(scope);
    const rest = statements.slice(at + 1);
    const run = (some: readonly Node[], inner: ScriptScope, then: Next): ScriptValue =>
      limited(node, () => returnedBy(some, inner, then, ending));
    const goOn = (inner: ScriptScope): ScriptValue => run(rest, inner, next);
    switch (node.type) {
      case "ReturnStatement":
      case "ContinueStatement": {
        const last = afterUnread(node, scope);
        return ending ? ending(last) : "argument" in node && node.argument ? evaluate(node.argument, last) : undefined;
      }
      case "BlockStatement":
        return run(node.body, blockScope(node, scope), (inner) => goOn(afterBlock(node, inner, scope)));
      case "IfStatement": {
        const tested = afterUnread(node.test, scope);
        return chosen(evaluate(node.test, tested), (holds) =>
          run([(holds ? node.consequent : node.alternate) ?? []].flat(), tested, goOn),
        );
      }
      default:
        return new Unknown(/^(Throw|Break)/.test(node.type) ? [node] : [node, ...rest]);
    }
  }

  const afterAll = (statements: readonly Node[], scope: ScriptScope): ScriptScope =>
    statements.reduce((inner, statement) => after(statement, inner), scope);

  const within = ({ start, end }: Node): Change[] =>
    changes.filter(({ node }) => (node.start ?? 0) >= (start ?? 0) && (node.end ?? 0) <= (end ?? 0));

  /** `scope` with a new value for each name that `some` of the changes touch. */
  function rebound(
    some: readonly Change[],
    scope: ScriptScope,
    valueFor: (name: string, own: Change[]) => ScriptValue,
  ): ScriptScope {
    const byName = new Map<string, Change[]>();
    for (const change of some) addUnder(byName, change.name, change);
    const values = [...byName].map(([name, own]): Binding => [name, valueFor(name, own)]);
    return bound(scope, values, changes);
  }

  /** Code that is not followed leaves unknown what it may change. */
  function afterUnread(node: Node, scope: ScriptScope, except?: Node): ScriptScope {
    const some = within(node).filter((one) => !one.isDeferred && (one.node !== except || one.isIndirect));
    return rebound(some, scope, (name, own) => changed(scope(name), own, scope));
  }

  function afterBlock(block: ScriptBlock, inner: ScriptScope, outer: ScriptScope): ScriptScope {
    const own = block.body.filter((one) => !("kind" in one && one.kind === "var")).flatMap(namesIn);
    return rebound(within(block), outer, (name) => (own.includes(name) ? outer : inner)(name));
  }

  function after(statement: Node, before: ScriptScope): ScriptScope {
    const node = statement.type === "ExpressionStatement" ? statement.expression : statement;
    if (node.type === "ExportNamedDeclaration" && node.declaration) return after(node.declaration, before);
    if (node.type === "BlockStatement") return afterBlock(node, afterAll(node.body, blockScope(node, before)), before);
    if ((node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") && node.id)
      return scopeWith(before, node.id, evaluate(node, before), changes);
    if (node.type === "VariableDeclaration")
      return node.declarations.reduce((outer, one) => {
        const inner = afterUnread(one, outer, node);
        if (!one.init && node.kind === "var") return inner;
        return scopeWith(inner, one.id, one.init ? evaluate(one.init, inner) : undefined, changes);
      }, before);
    if (node.type === "IfStatement") {
      const scope = afterUnread(node.test, before);
      const test = chosen(evaluate(node.test, scope), (holds) => holds);
      const way = (branch: Node | null | undefined): ScriptScope => (branch ? after(branch, scope) : scope);
      if (!isUnknown(test)) return way(test ? node.consequent : node.alternate);
      const [one, other] = [way(node.consequent), way(node.alternate)];
      return rebound(within(node), scope, (name) => either(test, one(name), other(name)));
    }

    const scope = afterUnread(node, before, node);
    const assigned = (target: Node, value: ScriptValue): ScriptScope => {
      if (target.type !== "MemberExpression")
        return /^Identifier$|Pattern$/.test(target.type)
          ? scopeWith(scope, target, value, changes)
          : afterUnread(node, before);
      const [owner, key] = [evaluate(target.object, scope), keyOf(target.property, target.computed, scope)];
      if (typeof owner === "function") return scope;
      if (!isObject(owner) || !isPrimitive(key)) return afterUnread(node, before);
      const whole = limited(target, () => ({ ...owner, [String(key)]: value }));
      return assigned(target.object, whole);
    };
    if (node.type === "AssignmentExpression" && node.operator === "=")
      return assigned(node.left, evaluate(node.right, scope));
    const loop = loopIn(node);
    if (loop) return afterLoop(node, loop, before);
    if (node.type !== "CallExpression") return afterUnread(node, before);
    const list = within(node).find((one) => one.node === node && !one.callee)?.container;
    const items = list && evaluate(list, scope);
    if (list && nameOf(node.callee) === "push")
      return assigned(list, joined([items, listed(node.arguments, scope)], [statement]));
    // After a call such as `posts.sort()` on an unknown list, the call's result stands for the list.
    if (list && isUnknown(items) && "object" in node.callee && node.callee.object === list)
      return assigned(list, evaluate(node, scope));
    // A call whose result is dropped is there to change something, which may be a list that it is given.
    const handed = within(node).filter(
      ({ name, container }) =>
        node.arguments.some((one) => one === container && one.type === "Identifier") && isArray(scope(name)),
    );
    return rebound(handed, afterUnread(node, before), (name) => changed(scope(name), [{ name, node }], scope));
  }

  /**
   * The scope after a loop. A list that the loop only adds to records what each turn would add. Every other name that
   * the loop changes is unknown, both after the loop and during each turn.
   */
  function afterLoop(node: Node, loop: Loop, before: ScriptScope): ScriptScope {
    const scope = afterUnread(node, before);
    const own = within(node).filter(({ callee }) => !callee);
    return rebound(own, scope, (name, some) => {
      const start = before(name);
      if (!(isArray(start) || isUnknown(start)) || some.some(({ isIndirect }) => isIndirect)) return scope(name);
      const ending: Next = (last) => last(name);
      const startWith = (item: ScriptValue): ScriptScope =>
        bound(scopeWith(scope, loop.item, item, changes), [[name, []]], changes);
      const turn: ScriptFunction = (item) =>
        limited(node, () => returnedBy([loop.body], startWith(item), ending, ending));
      const call = {
        name: "flatMap",
        owner: evaluate(loop.list, before),
        given: [turn],
        parts: codeOf([loop.list, loop.body], before),
      };
      return joined([start, new Unknown([], undefined, call)], [node]);
    });
  }

  return { result, afterAll };
});
