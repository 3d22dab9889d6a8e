// Turns the built-in themes' templates into plain functions and their words into JSON, so that a blog which has none of
// its own needs no parser for either. server/theme/built-in.ts reads the result. It knows only the little of Liquid that
// those templates use, and a test compares its pages with LiquidJS's.
import { readdirSync, readFileSync } from "node:fs";
import { AssignTag, ForTag, IfTag, Liquid, Output, RenderTag, TypeGuards, UnlessTag, Value } from "liquidjs";
import { parse } from "yaml";

const liquid = new Liquid();
const literal = JSON.stringify;

const operators = {
  "==": (left, right) => `${left} === ${right}`,
  "!=": (left, right) => `${left} !== ${right}`,
  ">": (left, right) => `${left} > ${right}`,
  ">=": (left, right) => `${left} >= ${right}`,
  "<=": (left, right) => `${left} <= ${right}`,
  and: (left, right) => `isTrue(${left}) && isTrue(${right})`,
  or: (left, right) => `isTrue(${left}) || isTrue(${right})`,
  contains: (left, right) => `(${left}?.includes?.(${right}) ?? false)`,
};

const madeUpKeys = { size: "?.length", first: "?.[0]", last: "?.at(-1)" };

function unknownSyntax(token) {
  throw new Error(`a built-in template cannot use ${token?.getText()} until scripts/precompile.mjs knows it`);
}

/** The source of a `PrecompiledTemplate`. */
function precompile(source) {
  const [variables, partials] = [new Set(), new Set()];

  function variable(name) {
    variables.add(name);
    return `$${name}`;
  }

  function operand(token) {
    if (TypeGuards.isQuotedToken(token) || TypeGuards.isNumberToken(token)) return literal(token.content);
    if (TypeGuards.isLiteralToken(token) && typeof token.content === "boolean") return literal(token.content);
    const [name, ...keys] = (TypeGuards.isPropertyAccessToken(token) && token.literalPath) || [];
    if (name === undefined || name === "forloop") return unknownSyntax(token);
    return variable(name) + keys.map((key) => madeUpKeys[key] ?? `?.[${literal(key)}]`).join("");
  }

  function expression(postfix) {
    const stack = [];
    for (const token of postfix) {
      const operator = TypeGuards.isOperatorToken(token) && (operators[token.operator] ?? unknownSyntax(token));
      stack.push(operator ? `(${operator(...stack.splice(-2))})` : operand(token));
    }
    return stack[0];
  }

  function filtered(input, { name, args }) {
    if (name === "raw") return input;
    if (name === "where_exp") {
      const [item, test] = args.map(({ content }) => content);
      return `(${input} ?? []).filter(($${item}) => isTrue(${value(new Value(test, liquid))}))`;
    }
    const operands = args.map((arg) =>
      Array.isArray(arg) ? `[${literal(arg[0])}, ${operand(arg[1])}]` : operand(arg),
    );
    return `filters.${name}(${[input, ...operands].join(", ")})`;
  }

  const value = ({ initial, filters }) => filters.reduce(filtered, expression(initial.postfix));
  const block = (templates = []) => `{\n${templates.map(statement).join("\n")}\n}`;

  function condition(tag) {
    const branches = tag.branches.map((branch, index) => {
      const negation = tag instanceof UnlessTag && index === 0 ? "!" : "";
      return `if (${negation}isTrue(${value(branch.value)})) ${block(branch.templates)}`;
    });
    return [...branches, block(tag.elseTemplates)].join(" else ");
  }

  function loop({ variable: item, collection, hash, templates, elseTemplates, token }) {
    const { offset, limit, ...others } = hash.hash;
    if (Object.keys(others).length > 0) return unknownSyntax(token);
    const range = [offset, limit].map((given) => (given ? operand(given) : "undefined"));
    return `{ const items = itemsOf(${operand(collection)}, ${range.join(", ")});
for (const $${item} of items) ${block(templates)}
if (items.length === 0) ${block(elseTemplates)} }`;
  }

  function statement(template) {
    const { token } = template;
    if (TypeGuards.isHTMLToken(token)) return `html += ${literal(token.getContent())};`;
    if (template instanceof Output) {
      const isRaw = /^(raw|json)$/.test(template.value.filters.at(-1)?.name);
      return `html += ${isRaw ? "toText" : "escaped"}(${value(template.value)});`;
    }
    if (template instanceof IfTag || template instanceof UnlessTag) return condition(template);
    if (template instanceof ForTag) return loop(template);
    const values = [...(template.arguments?.() ?? [])].map((one) => (one instanceof Value ? value(one) : operand(one)));
    if (template instanceof AssignTag) return `${variable([...template.localScope()][0].content)} = ${values[0]};`;
    if (!(template instanceof RenderTag)) return unknownSyntax(token);
    const { name, scope } = template.partialScope();
    partials.add(name);
    return `html += render(${literal(name)}, globals, {${[...scope].map((key, at) => `${key}: ${values[at]}`).join(", ")}});`;
  }

  const body = block(liquid.parse(source));
  const declarations = [...variables].map(
    (name) => `let $${name} = "${name}" in given ? given.${name} : globals.${name};`,
  );
  return `{ partials: ${literal([...partials])},
write({ filters, render, isTrue, itemsOf, toText, escaped }, globals, given) {
${declarations.join("\n")}
let html = "";
${body}
return html;
} }`;
}

/** A CommonJS module. Each result is under the whole text of its file, so a blog's unchanged copy finds it too. */
export function precompiledThemes() {
  const tableOf = (ending, compile) => {
    const files = readdirSync("themes", { recursive: true }).filter((file) => file.endsWith(ending));
    const texts = files.sort().map((file) => readFileSync(`themes/${file}`, "utf8").replaceAll("\r\n", "\n"));
    return `new Map([\n${texts.map((text) => `[${literal(text)}, ${compile(text)}]`).join(",\n")}\n])`;
  };
  const words = tableOf(".yml", (text) => literal(parse(text, { schema: "failsafe" })));
  return `exports.templates = ${tableOf(".liquid", precompile)};\nexports.words = ${words};\n`;
}
