// What a small JavaScript function gives for a post's data, worked out from its syntax tree. No code is run.
import type { BinaryExpression, Function as FunctionNode, Node } from "@babel/types";
import { memo } from "../../base/memo.js";
import { nameOf, nodesIn } from "./javascript-literals.js";

/** Stands for whatever only running the code could tell. `causes` are the expressions that could not be read. */
export class Unknown {
  constructor(
    readonly causes: readonly Node[] = [],
    /** What it is one of, where only a test on the way could not be read. */
    readonly choices?: readonly ScriptValue[],
  ) {}
}

type Primitive = string | number | boolean | null | undefined;
export type ScriptValue = Primitive | Unknown | RegExp | readonly ScriptValue[] | ScriptObject | ScriptFunction;
/** One that a script defines has its `node`. */
export type ScriptFunction = ((...given: ScriptValue[]) => ScriptValue) & { readonly node?: Node };
export interface ScriptObject {
  readonly [key: string]: ScriptValue;
}

/** What each name stands for. `import.meta` and `this` are asked for as names too. */
export type ScriptScope = (name: string) => ScriptValue;

export const unknown = new Unknown();
export const isUnknown = (value: ScriptValue): value is Unknown => value instanceof Unknown;
export const isArray = (value: ScriptValue): value is readonly ScriptValue[] => Array.isArray(value);
const isPrimitive = (value: ScriptValue): value is Primitive => Object(value) !== value;
export const isObject = (value: ScriptValue): value is ScriptObject =>
  typeof value === "object" && value !== null && !isArray(value) && !isUnknown(value) && !(value instanceof RegExp);

const causesIn = (values: readonly ScriptValue[]): Node[] => [
  ...new Set(values.flatMap((value) => (isUnknown(value) ? value.causes : []))),
];
export const choicesOf = (value: ScriptValue): readonly ScriptValue[] => (isUnknown(value) && value.choices) || [value];
const unread = (node: Node, ...parts: ScriptValue[]): Unknown => new Unknown([node, ...causesIn(parts)]);

const othersUnknown = Symbol("othersUnknown");
/** An object of which only some keys are known, such as `process.env`. Any other key gives an unknown value. */
export const partlyKnown = (known: ScriptObject): ScriptObject => ({ ...known, [othersUnknown]: true });

/** An object that has every key, and works out a key's value when it is read. */
export const withEveryKey = (valueAt: ScriptScope): ScriptObject =>
  new Proxy<ScriptObject>(
    {},
    { getOwnPropertyDescriptor: () => ({ configurable: true }), get: (_, key) => valueAt(String(key)) },
  );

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

/** The variable that `node` assigns to, or whose contents it changes. */
export function changedBy(node: Node): string | undefined {
  const method = node.type === "CallExpression" && node.callee.type === "MemberExpression" ? node.callee : undefined;
  const isChanging =
    method?.property.type === "Identifier" && /^(push|unshift|splice|add|set|delete)$/.test(method.property.name);
  let target: Node | undefined =
    node.type === "AssignmentExpression" ? node.left : isChanging ? method.object : undefined;
  while (target?.type === "MemberExpression") target = target.object;
  return target?.type === "Identifier" ? target.name : undefined;
}

type ScriptBlock = Extract<Node, { type: "Program" | "BlockStatement" }>;
const changedIn = memo((block: ScriptBlock) => new Set(nodesIn(block).map(changedBy)));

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
        return declarator.init && !changedIn(program).has(name)
          ? new Map(bindings(declarator.id, evaluate(declarator.init, scope), scope)).get(name)
          : unknown;
    }
    return outer(name);
  }
  return scope;
}

/** The result of a function that `evaluate` gave. Anything else gives an unknown value. */
export const callValue = (callee: ScriptValue, ...given: ScriptValue[]): ScriptValue =>
  typeof callee === "function" ? callee(...given) : isUnknown(callee) ? callee : unknown;

const deepest = 100;
const mostSteps = 20_000;
const longestText = 10_000;
/** Of the outermost evaluation that is under way, so that a function which calls itself comes to an end. */
const effort = { depth: 0, steps: 0 };

function limited(node: Node, work: () => ScriptValue): ScriptValue {
  if (effort.depth === 0) effort.steps = 0;
  if (effort.depth > deepest || ++effort.steps > mostSteps) return unread(node);
  effort.depth++;
  try {
    const value = work();
    return (typeof value === "string" || isArray(value)) && value.length > longestText ? unread(node) : value;
  } finally {
    effort.depth--;
  }
}

/** The value of an expression. That of a function can be given to `callValue`. */
export const evaluate = (node: Node, scope: ScriptScope): ScriptValue => limited(node, () => valueOfNode(node, scope));

function valueOfNode(node: Node, scope: ScriptScope): ScriptValue {
  const inner = (child: Node): ScriptValue => evaluate(child, scope);
  const placed = (value: ScriptValue, ...parts: ScriptValue[]): ScriptValue =>
    isUnknown(value) ? new Unknown([node, ...causesIn([value, ...parts])], value.choices) : value;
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
    case "OptionalCallExpression": {
      const [callee, given] = [inner(node.callee), listed(node.arguments, scope)];
      if (callee === undefined && node.type === "OptionalCallExpression") return undefined;
      if (typeof callee !== "function" || isUnknown(given)) return unread(node, callee, ...[given].flat());
      const result = callee(...given);
      return result === unknown ? unread(node, ...given) : result;
    }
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
      if (node.operator === "??") return left ?? inner(node.right);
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
      return Object.assign((...given: ScriptValue[]) => limited(node, () => resultOf(node, given, scope)), { node });
    default:
      return unread(node);
  }
}

/** If the test is unknown, the result is known only where both ways lead to it. */
export function chosen(test: ScriptValue, branch: (holds: boolean) => ScriptValue): ScriptValue {
  if (!isUnknown(test)) return branch(Boolean(test));
  if (test.choices?.every((one) => !one)) return branch(false);
  const [one, other] = [branch(true), branch(false)];
  if (one === other && !isUnknown(one)) return one;
  return new Unknown(causesIn([test, one, other]), [...new Set([one, other].flatMap(choicesOf))]);
}

const keyOf = (key: Node, isComputed: boolean, scope: ScriptScope): ScriptValue =>
  key.type === "Identifier" && !isComputed ? key.name : evaluate(key, scope);

function listed(nodes: readonly (Node | null)[], scope: ScriptScope): ScriptValue[] | Unknown {
  const values: ScriptValue[] = [];
  for (const node of nodes) {
    const value = node ? evaluate(node.type === "SpreadElement" ? node.argument : node, scope) : undefined;
    if (node?.type !== "SpreadElement") values.push(value);
    else if (isArray(value)) values.push(...value);
    else return unread(node, value);
  }
  return values;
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

/** A key of nothing gives `undefined`, as `?.` does. Only an object's own keys are read. */
export function memberOf(owner: ScriptValue, key: ScriptValue): ScriptValue {
  if (isUnknown(owner)) return owner.choices ? new Unknown(owner.causes) : owner;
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
function simplePattern(source: string, flags: string): RegExp | Unknown {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x").replace(/\{\d\}/g, "");
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  if (/\)[*+]/.test(bare) || /\)\{/.test(source) || count(/[*+{]/g) > 2 || count(/[?|]/g) > 4) return unknown;
  try {
    return new RegExp(source, flags);
  } catch {
    return unknown;
  }
}

function textMethods(text: string): ScriptObject {
  const withText =
    (method: (given: string) => ScriptValue): ScriptFunction =>
    (given, ...others) =>
      typeof given === "string" && others.length === 0 ? method(given) : unknown;
  return {
    includes: withText((part) => text.includes(part)),
    startsWith: withText((part) => text.startsWith(part)),
    endsWith: withText((part) => text.endsWith(part)),
    indexOf: withText((part) => text.indexOf(part)),
    split: withText((part) => text.split(part)),
    replace: (part, by) =>
      typeof by === "string" && text.length <= longestMatched && (typeof part === "string" || part instanceof RegExp)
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
  const results = (callee: ScriptValue): ScriptValue[] => items.map((item, i) => callValue(callee, item, i));
  const ifKnown = (values: readonly ScriptValue[], result: ScriptValue): ScriptValue =>
    values.some(isUnknown) ? unknown : result;
  return {
    includes: (item) => ifKnown([item, ...items], items.includes(item)),
    indexOf: (item) => ifKnown([item, ...items], items.indexOf(item)),
    some: (test) => ifKnown(results(test), results(test).some(Boolean)),
    every: (test) => ifKnown(results(test), results(test).every(Boolean)),
    map: results,
    filter: (test) => {
      const kept = results(test);
      return ifKnown(
        kept,
        items.filter((_, i) => kept[i]),
      );
    },
    join: (glue = ",") => (typeof glue === "string" && items.every(isPrimitive) ? items.join(glue) : unknown),
    at: (index) => (typeof index === "number" ? items.at(index) : unknown),
    slice: (start, end) => sliced(items, start, end),
  };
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
export const namesIn = (pattern: Node): string[] => bindings(pattern, unknown, () => unknown).map(([name]) => name);

/** `scope` with the names that `pattern` gives to `value`. */
export function scopeWith(scope: ScriptScope, pattern: Node, value: ScriptValue): ScriptScope {
  const own = new Map(bindings(pattern, value, scope));
  return (name) => (own.has(name) ? own.get(name) : scope(name));
}

function resultOf({ params, body }: FunctionNode, given: readonly ScriptValue[], outer: ScriptScope): ScriptValue {
  const scope = params.reduce((inner, parameter, i) => scopeWith(inner, parameter, given[i]), outer);
  return body.type === "BlockStatement" ? returnedBy(body.body, scope) : evaluate(body, scope);
}

/** A block is read as part of the statements around it, so one that declares a name over again is not followed. */
function returnedBy([node, ...rest]: readonly Node[], scope: ScriptScope): ScriptValue {
  if (!node) return undefined;
  const goOn = (first: readonly Node[], inner = scope): ScriptValue =>
    limited(node, () => returnedBy([...first, ...rest], inner));
  const assigned = (to: Node, value: Node | null | undefined, from: ScriptScope): ScriptScope =>
    scopeAfter(from, to, value ? evaluate(value, from) : undefined);
  switch (node.type) {
    case "ReturnStatement":
      return node.argument ? evaluate(node.argument, scope) : undefined;
    case "BlockStatement": {
      const names = node.body
        .flatMap((one) => (one.type === "VariableDeclaration" ? one.declarations : []))
        .flatMap(({ id }) => namesIn(id));
      const isShadowing = names.some((name) => !isUnknown(scope(name)));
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
      return unread(node);
    case "ExpressionStatement": {
      const { expression: one } = node;
      if (one.type === "AssignmentExpression" && one.operator === "=")
        return goOn([], assigned(one.left, one.right, scope));
    }
  }
  const parts = nodesIn(node);
  if (node.type !== "ExpressionStatement" && parts.some(({ type }) => type === "ReturnStatement"))
    return new Unknown([node, ...rest]);
  // A statement that returns nothing is passed over, and what it may change is unknown from there on.
  const changed = parts.flatMap((part) => targetsOf(part, scope));
  return goOn(
    [],
    changed.reduce((inner, target) => scopeAfter(inner, target, unread(node)), scope),
  );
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
