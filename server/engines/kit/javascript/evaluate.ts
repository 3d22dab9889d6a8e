// What a small JavaScript function gives for a post's data, worked out from its syntax tree. No code is run.

import type {
  BinaryExpression,
  CallExpression,
  Function as FunctionNode,
  Node,
  OptionalCallExpression,
} from "@babel/types";
import { memo } from "../../../base/memo.js";
import { limits } from "../../../content/limits.js";
import { nameOf, nodesIn } from "./syntax-tree.js";
import type { Code, ScriptFunction, ScriptObject, ScriptScope, ScriptValue } from "./values.js";
import {
  callValue,
  causesIn,
  choicesOf,
  chosen,
  isArray,
  isObject,
  isPrimitive,
  isUnknown,
  memberOf,
  othersUnknown,
  partlyKnown,
  simplePattern,
  Unknown,
  unknown,
  unread,
} from "./values.js";

/** The variable that `node` assigns to, or whose contents it changes. */
function changedBy(node: Node): string | undefined {
  const method = node.type === "CallExpression" && node.callee.type === "MemberExpression" ? node.callee : undefined;
  const isChanging =
    method?.property.type === "Identifier" && /^(push|unshift|splice|add|set|delete)$/.test(method.property.name);
  let target: Node | undefined =
    node.type === "AssignmentExpression" ? node.left : isChanging ? method.object : undefined;
  while (target?.type === "MemberExpression") target = target.object;
  return target?.type === "Identifier" ? target.name : undefined;
}

type ScriptBlock = Extract<Node, { type: "Program" | "BlockStatement" }>;
const variablesChangedIn = memo((block: ScriptBlock) => new Set(nodesIn(block).map(changedBy)));

/** The names that a file or a block declares. `imported` is asked for `default`, `*` or a name of another file. */
export function moduleScope(
  program: ScriptBlock,
  outer: ScriptScope,
  imported: (source: string, name: string) => ScriptValue = () => unknown,
): ScriptScope {
  const values = new Map<string, ScriptValue>();
  const scope: ScriptScope = (name) => {
    // The name is unknown while it is worked out, so that one which is defined by itself comes to an end.
    if (!values.has(name)) values.set(name, unknown).set(name, declared(name));
    return values.get(name);
  };
  function declared(name: string): ScriptValue {
    for (const statement of program.body) {
      const node = ("declaration" in statement && statement.declaration) || statement;
      if (node.type === "FunctionDeclaration" && node.id?.name === name) return evaluate(node, scope);
      if (node.type === "ImportDeclaration") {
        const one = node.specifiers.find(({ local }) => local.name === name);
        if (one?.type === "ImportSpecifier")
          return imported(
            node.source.value,
            one.imported.type === "Identifier" ? one.imported.name : one.imported.value,
          );
        if (one) return imported(node.source.value, one.type === "ImportDefaultSpecifier" ? "default" : "*");
      }
      if (node.type !== "VariableDeclaration") continue;
      const declarator = node.declarations.find(({ id }) => namesIn(id).includes(name));
      if (declarator)
        return declarator.init && !variablesChangedIn(program).has(name)
          ? new Map(bindings(declarator.id, evaluate(declarator.init, scope), scope)).get(name)
          : unknown;
    }
    return outer(name);
  }
  return scope;
}

const deepest = 100;
const mostSteps = 20_000;
/** Of the outermost evaluation that is under way, so that a function which calls itself comes to an end. */
const effort = { depth: 0, steps: 0 };

function limited(node: Node, work: () => ScriptValue): ScriptValue {
  if (effort.depth === 0) effort.steps = 0;
  if (effort.depth > deepest || ++effort.steps > mostSteps) return unread(node);
  effort.depth++;
  try {
    const value = work();
    const isTooLong =
      typeof value === "string" ? value.length > limits.postBytes : isArray(value) && value.length > mostSteps;
    return isTooLong ? unread(node) : value;
  } finally {
    effort.depth--;
  }
}

/** The value of an expression. That of a function can be given to `callValue`. */
export const evaluate = (node: Node, scope: ScriptScope): ScriptValue => limited(node, () => valueOfNode(node, scope));

function valueOfNode(node: Node, scope: ScriptScope): ScriptValue {
  const inner = (child: Node): ScriptValue => evaluate(child, scope);
  const placed = (value: ScriptValue, ...parts: ScriptValue[]): ScriptValue =>
    isUnknown(value) ? new Unknown([node, ...causesIn([value, ...parts])], value.choices, value.call) : value;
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
      return node.quasis.map(({ value }, i) => `${value.cooked}${i < parts.length ? parts[i] : ""}`).join("");
    }
    case "ArrayExpression":
      return listed(node.elements, scope);
    case "ObjectExpression": {
      const object: ScriptObject = Object.create(null);
      for (const property of node.properties) {
        if (property.type === "SpreadElement") {
          const spread = inner(property.argument);
          Object.assign(object, isUnknown(spread) ? partlyKnown({}) : isObject(spread) && spread);
          continue;
        }
        const key = keyOf(property.key, property.computed, scope);
        const value = inner(property.type === "ObjectProperty" ? property.value : property);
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
      if (!isUnknown(left)) return Boolean(left) === isOr ? left : inner(node.right);
      // Whatever the left side is, `… && false` fails and `… || true` holds.
      const right = inner(node.right);
      if (right === isOr || (!isOr && !right)) return right;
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
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
    case "ObjectMethod":
    case "ClassMethod":
      return Object.assign((...given: ScriptValue[]) => limited(node, () => resultOf(node, given, scope)), {
        code: { node, scope },
      });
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
  if (lists.every(isArray)) return lists.flat();
  return new Unknown([...causes, ...causesIn(lists)], undefined, {
    name: "concat",
    owner: [],
    given: lists,
    parts: [],
  });
}

function listed(nodes: readonly (Node | null)[], scope: ScriptScope): ScriptValue {
  const lists = nodes.map((node) =>
    node?.type === "SpreadElement" ? evaluate(node.argument, scope) : [node ? evaluate(node, scope) : undefined],
  );
  return joined(
    lists,
    nodes.filter((node) => node?.type === "SpreadElement"),
  );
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

/** The names that a parameter or a declaration brings in. */
const namesIn = (pattern: Node): string[] => bindings(pattern, unknown, () => unknown).map(([name]) => name);

/** `scope` with the names that `pattern` gives to `value`. */
export function scopeWith(scope: ScriptScope, pattern: Node, value: ScriptValue): ScriptScope {
  const own = new Map(bindings(pattern, value, scope));
  return (name) => (own.has(name) ? own.get(name) : scope(name));
}

function resultOf({ params, body }: FunctionNode, given: readonly ScriptValue[], outer: ScriptScope): ScriptValue {
  const scope = params.reduce((inner, parameter, i) => scopeWith(inner, parameter, given[i]), outer);
  return body.type === "BlockStatement" ? returnedBy(body.body, scope) : evaluate(body, scope);
}

/** `for (const item of list)` or `list.forEach((item) => …)`. */
export function loopIn(node: Node): { list: Node; item: Node; body: Node } | undefined {
  if (node.type === "ForOfStatement") {
    const item = node.left.type === "VariableDeclaration" ? node.left.declarations[0]?.id : node.left;
    return item && { list: node.right, item, body: node.body };
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || nameOf(node.callee) !== "forEach")
    return undefined;
  const [each] = node.arguments;
  if (each?.type !== "ArrowFunctionExpression" && each?.type !== "FunctionExpression") return undefined;
  return each.params[0] && { list: node.callee.object, item: each.params[0], body: each.body };
}

/**
 * A block is read as part of the statements around it, so one that declares a name over again is not followed. For the
 * body of a loop, `ending` gives what one turn comes to.
 */
function returnedBy(
  [statement, ...rest]: readonly Node[],
  scope: ScriptScope,
  ending?: (scope: ScriptScope) => ScriptValue,
): ScriptValue {
  if (!statement) return ending?.(scope);
  const node = statement.type === "ExpressionStatement" ? statement.expression : statement;
  const goOn = (first: readonly Node[], inner = scope): ScriptValue =>
    limited(statement, () => returnedBy([...first, ...rest], inner, ending));
  const assigned = (to: Node, value: Node | null | undefined, from: ScriptScope): ScriptScope =>
    scopeAfter(from, to, value ? evaluate(value, from) : undefined);
  switch (node.type) {
    case "ReturnStatement":
      return ending ? ending(scope) : node.argument ? evaluate(node.argument, scope) : undefined;
    case "ContinueStatement":
      return ending?.(scope);
    case "BlockStatement": {
      const isShadowing = node.body.flatMap(namesDeclaredBy).some((name) => !isUnknown(scope(name)));
      return isShadowing && node.body.at(-1)?.type !== "ReturnStatement" ? unread(node) : goOn(node.body);
    }
    case "IfStatement":
      return chosen(evaluate(node.test, scope), (holds) =>
        goOn(holds ? [node.consequent] : node.alternate ? [node.alternate] : []),
      );
    case "VariableDeclaration":
      return goOn(
        [],
        node.declarations.reduce((inner, { id, init }) => assigned(id, init, inner), scope),
      );
    case "FunctionDeclaration":
      return goOn([], node.id ? assigned(node.id, node, scope) : scope);
    case "ThrowStatement":
    case "BreakStatement":
      return unread(node);
    case "AssignmentExpression":
      if (node.operator === "=") return goOn([], assigned(node.left, node.right, scope));
      break;
    case "CallExpression":
      if (node.callee.type === "MemberExpression" && nameOf(node.callee) === "push") {
        const lists = [evaluate(node.callee.object, scope), listed(node.arguments, scope)];
        return goOn([], scopeAfter(scope, node.callee.object, joined(lists, [statement])));
      }
  }
  const parts = nodesIn(statement);
  if (node === statement && parts.some(({ type }) => type === "ReturnStatement")) return new Unknown([node, ...rest]);
  // A statement that returns nothing is passed over, and what it may change is unknown from there on.
  const changed = parts.flatMap((part) => targetsOf(part, scope));
  return goOn(
    [],
    changed.reduce((inner, target) => scopeAfter(inner, target, changedIn(statement, node, target, scope)), scope),
  );
}

/** What `statement` makes of `target`. If its `node` is a loop, that tells what each turn would add to a list. */
function changedIn(statement: Node, node: Node, target: Node, scope: ScriptScope): ScriptValue {
  const loop = loopIn(node);
  const before = evaluate(target, scope);
  // Such as `posts.sort()`, whose result tells what became of the list.
  if (
    node.type === "CallExpression" &&
    node.callee.type === "MemberExpression" &&
    node.callee.object === target &&
    isUnknown(before)
  )
    return evaluate(node, scope);
  if (!loop || !(isArray(before) || isUnknown(before))) return unread(statement);
  const turn: ScriptFunction = (item) =>
    returnedBy([loop.body], scopeAfter(scopeWith(scope, loop.item, item), target, []), (last) =>
      evaluate(target, last),
    );
  const call = {
    name: "flatMap",
    owner: evaluate(loop.list, scope),
    given: [turn],
    parts: codeOf([loop.list, loop.body], scope),
  };
  return joined([before, new Unknown([], undefined, call)], [statement]);
}

export function namesDeclaredBy(node: Node): string[] {
  const declared =
    node.type === "VariableDeclaration" ? node.declarations : node.type === "FunctionDeclaration" ? [node] : [];
  return declared.flatMap(({ id }) => (id ? namesIn(id) : []));
}

/** `scope` once `value` is assigned to a name, a pattern or an object's key. */
export function scopeAfter(scope: ScriptScope, target: Node, value: ScriptValue): ScriptScope {
  if (target.type !== "MemberExpression") return scopeWith(scope, target, value);
  const [owner, key] = [evaluate(target.object, scope), keyOf(target.property, target.computed, scope)];
  const changed = isObject(owner) && isPrimitive(key) ? { ...owner, [String(key)]: value } : unread(target);
  return scopeAfter(scope, target.object, changed);
}

/** What a node assigns to, or hands to a call that may change it in place. */
function targetsOf(node: Node, scope: ScriptScope): Node[] {
  if (node.type === "AssignmentExpression") return [node.left];
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return [node.argument];
  if (node.type !== "CallExpression") return [];
  const name = nameOf(node.callee) ?? "";
  if (
    node.callee.type === "MemberExpression" &&
    /^(push|pop|(un)?shift|splice|sort|reverse|fill|add|set|delete)$/.test(name)
  )
    return [node.callee.object];
  if (name === "assign") return node.arguments.slice(0, 1);
  return node.arguments.filter((one) => one.type === "Identifier" && isArray(scope(one.name)));
}
