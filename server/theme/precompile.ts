// LiquidJS walks a template with generators, which took longer than rendering the post inside it. The built-in
// templates use little of the language, so what LiquidJS has parsed of them is turned into plain functions. It is not
// for authors' templates: it has no limits, and knows only that little. A test compares its pages with LiquidJS's.
import {
  AssignTag,
  Context,
  type Filter,
  ForTag,
  IfTag,
  type Liquid,
  Output,
  RenderTag,
  type Template,
  type Token,
  TypeGuards,
  toValueSync,
  UnlessTag,
  Value,
} from "liquidjs";

interface TemplateScope {
  readonly locals: Map<string, unknown>;
  readonly globals: object;
}
type Evaluate = (scope: TemplateScope) => unknown;
type WriteText = (scope: TemplateScope) => string;

export const toText = (value: unknown): string =>
  Array.isArray(value) ? value.map(toText).join("") : String(value ?? "");

const isTrue = (value: unknown): boolean => value !== false && value !== undefined && value !== null;

const operators: Readonly<Record<string, (left: unknown, right: unknown) => boolean>> = {
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  ">": (left, right) => Number(left) > Number(right),
  ">=": (left, right) => Number(left) >= Number(right),
  and: (left, right) => isTrue(left) && isTrue(right),
  or: (left, right) => isTrue(left) || isTrue(right),
  contains: (left, right) =>
    typeof left === "string" ? left.includes(String(right)) : Array.isArray(left) && left.includes(right),
};

function unknownSyntax(token: Token | undefined): never {
  throw new Error(`a built-in template cannot use ${token?.getText()} until precompile.ts knows it`);
}

function property(owner: unknown, key: string): unknown {
  if (key === "size" && (typeof owner === "string" || Array.isArray(owner))) return owner.length;
  if (Array.isArray(owner)) return key === "first" ? owner[0] : key === "last" ? owner.at(-1) : undefined;
  return typeof owner === "object" && owner !== null ? Reflect.get(owner, key) : undefined;
}

function operand(token: Token | undefined): Evaluate {
  if (TypeGuards.isQuotedToken(token) || TypeGuards.isNumberToken(token)) return () => token.content;
  const [name, ...keys] = (TypeGuards.isPropertyAccessToken(token) && token.literalPath?.map(String)) || [];
  if (name === undefined || name === "forloop") return unknownSyntax(token);
  return ({ locals, globals }) => {
    let value = locals.has(name) ? locals.get(name) : Reflect.get(globals, name);
    for (const key of keys) value = property(value, key);
    return value;
  };
}

function expression(postfix: readonly Token[]): Evaluate {
  const stack: Evaluate[] = [];
  for (const token of postfix) {
    if (!TypeGuards.isOperatorToken(token)) {
      stack.push(operand(token));
      continue;
    }
    const [operator, right, left] = [operators[token.operator], stack.pop(), stack.pop()];
    if (!operator || !left || !right) return unknownSyntax(token);
    stack.push((scope) => operator(left(scope), right(scope)));
  }
  return stack[0] ?? unknownSyntax(undefined);
}

/** Undefined if the template, or one that it renders, is one for which `parse` gives nothing. */
export function precompile(
  liquid: Liquid,
  root: string,
  parse: (name: string) => readonly Template[] | undefined,
): ((variables: object) => string) | undefined {
  const caller = { liquid, context: new Context({}, liquid.options, { sync: true }, { liquid }) };
  const partials = new Map<string, WriteText | undefined>();
  let isWhole = true;

  function filtered(input: Evaluate, { name, args }: Filter): Evaluate {
    const registered = liquid.filters[name];
    const handler = typeof registered === "object" ? registered.handler : registered;
    // LiquidJS ends each output that is not raw with a filter of no known name, which escapes it.
    const apply = handler ?? liquid.options.outputEscape ?? toText;
    const operands = args.map((arg): Evaluate => {
      if (!Array.isArray(arg)) return operand(arg);
      const value = operand(arg[1]);
      return (scope) => [arg[0], value(scope)];
    });
    return (scope) => toValueSync(Reflect.apply(apply, caller, [input(scope), ...operands.map((one) => one(scope))]));
  }

  const value = ({ initial, filters }: Value): Evaluate => filters.reduce(filtered, expression(initial.postfix));

  function block(templates: readonly Template[] = []): WriteText {
    const parts = templates.map(part);
    return (scope) => {
      let html = "";
      for (const write of parts) html += write(scope);
      return html;
    };
  }

  function condition(tag: IfTag | UnlessTag): WriteText {
    const branches = tag.branches.map((branch, index) => ({
      test: value(branch.value),
      wanted: tag instanceof IfTag || index > 0,
      write: block(branch.templates),
    }));
    const otherwise = block(tag.elseTemplates);
    return (scope) => (branches.find(({ test, wanted }) => isTrue(test(scope)) === wanted)?.write ?? otherwise)(scope);
  }

  function loop({ variable, collection, hash, templates, elseTemplates, token }: ForTag): WriteText {
    if (Object.keys(hash.hash).some((key) => key !== "offset" && key !== "limit")) return unknownSyntax(token);
    const [offset, limit] = [hash.hash.offset, hash.hash.limit].map((given) => given && operand(given));
    const [list, body, otherwise] = [operand(collection), block(templates), block(elseTemplates)];
    return (scope) => {
      const [all, start] = [list(scope), Number(offset?.(scope) ?? 0)];
      const items = Array.isArray(all) ? all.slice(start, start + Number(limit?.(scope) ?? Infinity)) : [];
      const inner = { locals: new Map(scope.locals), globals: scope.globals };
      let html = "";
      for (const item of items) {
        inner.locals.set(variable, item);
        html += body(inner);
      }
      return items.length > 0 ? html : otherwise(scope);
    };
  }

  function partial(name: string, keys: readonly unknown[], values: readonly Evaluate[]): WriteText {
    if (!partials.has(name)) {
      // Entered first, since a partial may render itself.
      partials.set(name, undefined);
      const templates = parse(name);
      isWhole &&= templates !== undefined;
      partials.set(name, block(templates));
    }
    return (scope) => {
      const locals = new Map(values.map((value, index) => [String(keys[index]), value(scope)]));
      return partials.get(name)?.({ locals, globals: scope.globals }) ?? "";
    };
  }

  function part(template: Template): WriteText {
    const { token } = template;
    if (TypeGuards.isHTMLToken(token)) {
      const text = token.getContent();
      return () => text;
    }
    if (template instanceof Output) {
      const evaluate = value(template.value);
      return (scope) => toText(evaluate(scope));
    }
    if (template instanceof IfTag || template instanceof UnlessTag) return condition(template);
    if (template instanceof ForTag) return loop(template);
    const values = [...(template.arguments?.() ?? [])].map((one) => (one instanceof Value ? value(one) : operand(one)));
    if (template instanceof AssignTag) {
      const [name] = [...template.localScope()].map(({ content }) => content);
      return (scope) => {
        scope.locals.set(name ?? "", values[0]?.(scope));
        return "";
      };
    }
    const rendered = template instanceof RenderTag ? template.partialScope() : undefined;
    return rendered ? partial(rendered.name, [...rendered.scope], values) : unknownSyntax(token);
  }

  const write = partial(root, [], []);
  return isWhole ? (globals) => write({ locals: new Map(), globals }) : undefined;
}
