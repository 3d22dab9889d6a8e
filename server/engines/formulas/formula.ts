// A formula is a JavaScript function that only picks from and joins a post's metadata, such as a permalink or a filter.
// It is never run: its syntax tree is followed, as a template's is, without loops, assignments or any input or output.
import type { Function as FunctionNode, Node } from "@babel/types";
import type { DateTime } from "luxon";
import { nameOf } from "../shared/javascript-literals.js";
import { globalsAt, memberOf } from "./members.js";
import { asNumber, asText, type Callable, giveUp, isPlain, type Term } from "./terms.js";

export interface Formula {
  readonly node: Node;
  /** What a name that it does not declare itself stands for. */
  find(name: string): Formula | undefined;
}

/** A variable is worked out when it is first used, so one that cannot be costs only the paths that need it. */
interface Scope {
  readonly variables: Map<string, () => Term>;
  readonly find: Formula["find"];
}

const mostSteps = 3000;

/** What the function returns for `argument`. Undefined if only running it could tell. */
export function follow(formula: Formula, argument: Term, now: DateTime): { result: Term } | undefined {
  try {
    const callable = new Follower(globalsAt(now)).formula(formula);
    return typeof callable === "function" ? { result: callable(argument) } : undefined;
  } catch {
    // Besides `NotFollowed`, a pattern may be invalid or a variable may be defined by itself.
    return undefined;
  }
}

function once(work: () => Term): () => Term {
  let done: { term: Term } | undefined;
  return () => {
    done ??= { term: work() };
    return done.term;
  };
}

function operate(operator: string, left: Term, right: Term): Term {
  if (/^[!=]==$/.test(operator)) return (left === right) === (operator === "===");
  if (/^[!=]=$/.test(operator)) return ((left ?? null) === (right ?? null)) === (operator === "==");
  const isText = typeof left === "string" || typeof right === "string";
  if (isText) return operator === "+" ? asText(left) + asText(right) : giveUp();
  const [a, b] = [asNumber(left), asNumber(right)];
  const results = { "+": a + b, "-": a - b, "*": a * b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b };
  return Object.entries(results).find(([one]) => one === operator)?.[1] ?? giveUp();
}

class Follower {
  #steps = 0;
  readonly #globals: ReadonlyMap<string, Term>;

  constructor(globals: ReadonlyMap<string, Term>) {
    this.#globals = globals;
  }

  formula({ node, find }: Formula): Term {
    return this.#term(node, { variables: new Map(), find });
  }

  #named(name: string, scope: Scope): Term {
    const variable = scope.variables.get(name);
    if (variable) return variable();
    const found = scope.find(name);
    if (found) return this.formula(found);
    return this.#globals.has(name) ? this.#globals.get(name) : giveUp();
  }

  #term(node: Node | null | undefined, scope: Scope): Term {
    if (!node || ++this.#steps > mostSteps) return giveUp();
    const inner = (child: Node | null): Term => this.#term(child, scope);
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "RegExpLiteral":
        return new RegExp(node.pattern, node.flags);
      case "TemplateLiteral": {
        const values = node.expressions.map((one) => asText(inner(one)));
        return node.quasis.map(({ value }, index) => `${value.cooked}${values[index] ?? ""}`).join("");
      }
      case "ArrayExpression":
        return node.elements.map(inner);
      case "ObjectExpression":
        return new Map(
          node.properties.map((one) =>
            one.type === "ObjectProperty" && !one.computed ? [nameOf(one.key) ?? "", inner(one.value)] : giveUp(),
          ),
        );
      case "Identifier":
        return this.#named(node.name, scope);
      case "ThisExpression":
        return this.#globals.get("this");
      case "MetaProperty":
        return this.#globals.get("import.meta");
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const owner = inner(node.object);
        if (node.type === "OptionalMemberExpression" && (owner ?? null) === null) return undefined;
        return memberOf(owner, asText(node.computed ? inner(node.property) : nameOf(node.property)));
      }
      case "NewExpression":
      case "CallExpression":
      case "OptionalCallExpression": {
        const isNew = node.type === "NewExpression";
        const callee = isNew ? this.#named(`new ${nameOf(node.callee)}`, scope) : inner(node.callee);
        if (node.type === "OptionalCallExpression" && callee === undefined) return undefined;
        return typeof callee === "function" ? callee(...node.arguments.map(inner)) : giveUp();
      }
      case "UnaryExpression": {
        const term = inner(node.argument);
        if (node.operator === "typeof") return isPlain(term) ? typeof term : "object";
        if (node.operator === "-") return -asNumber(term);
        return node.operator === "!" ? !term : giveUp();
      }
      case "BinaryExpression":
        return operate(node.operator, inner(node.left), inner(node.right));
      case "LogicalExpression": {
        const left = inner(node.left);
        if (node.operator === "??") return left ?? inner(node.right);
        return node.operator === "&&" ? left && inner(node.right) : left || inner(node.right);
      }
      case "ConditionalExpression":
        return inner(inner(node.test) ? node.consequent : node.alternate);
      case "TSAsExpression":
      case "TSNonNullExpression":
        return inner(node.expression);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration":
      case "ObjectMethod":
        return this.#callable(node, scope);
      default:
        return giveUp();
    }
  }

  #callable({ params, body }: FunctionNode, outer: Scope): Callable {
    return (...terms) => {
      const scope = { ...outer, variables: new Map(outer.variables) };
      for (const [index, pattern] of params.entries()) this.#declare(pattern, () => terms[index], scope);
      return body.type === "BlockStatement" ? this.#returned(body, scope)?.term : this.#term(body, scope);
    };
  }

  #declare(pattern: Node | null, value: () => Term, scope: Scope): void {
    if (pattern?.type === "Identifier") scope.variables.set(pattern.name, value);
    else if (pattern?.type === "AssignmentPattern")
      this.#declare(pattern.left, () => value() ?? this.#term(pattern.right, scope), scope);
    else if (pattern?.type === "ArrayPattern")
      for (const [index, one] of pattern.elements.entries())
        this.#declare(one, () => memberOf(value(), String(index)), scope);
    else if (pattern?.type === "ObjectPattern")
      for (const one of pattern.properties)
        this.#declare(
          one.type === "ObjectProperty" ? one.value : one,
          () => memberOf(value(), asText("key" in one && nameOf(one.key))),
          scope,
        );
    else if (pattern) giveUp();
  }

  /** Undefined if the statement ends without returning. */
  #returned(statement: Node | null | undefined, scope: Scope): { term: Term } | undefined {
    switch (statement?.type) {
      case undefined:
        return undefined;
      case "ReturnStatement":
        return { term: statement.argument ? this.#term(statement.argument, scope) : undefined };
      case "IfStatement":
        return this.#returned(this.#term(statement.test, scope) ? statement.consequent : statement.alternate, scope);
      case "VariableDeclaration":
        for (const { id, init } of statement.declarations)
          this.#declare(
            id,
            once(() => this.#term(init, scope)),
            scope,
          );
        return undefined;
      case "BlockStatement": {
        const block = { ...scope, variables: new Map(scope.variables) };
        for (const one of statement.body) {
          const returned = this.#returned(one, block);
          if (returned) return returned;
        }
        return undefined;
      }
      default:
        return giveUp();
    }
  }
}
