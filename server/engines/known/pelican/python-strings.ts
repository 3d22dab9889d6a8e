import { orUndefined } from "../../../base/errors.js";

const escapes = new Map(Object.entries({ n: "\n", t: "\t", r: "\r", "\n": "", "\\": "\\", "'": "'", '"': '"' }));
const escapeSequence = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[\s\S])/g;

/** What a Python string literal stands for. An f-string's fields are left as they are. */
export function stringValue(literal: string): string {
  const [opening = "", prefix = "", quotes = ""] = /^([a-z]*)("""|'''|"|')/i.exec(literal) ?? [];
  const inner = literal.slice(opening.length, literal.length - quotes.length);
  if (/r/i.test(prefix)) return inner;
  return inner.replace(escapeSequence, (all, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (escapes.get(code) ?? all),
  );
}

/** A doubled brace, or a field with its name and format. */
const formatField = /\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}/g;

/** Python's `str.format`. Undefined if `fieldText` does not know one of the fields. */
export function formatted(
  pattern: string,
  fieldText: (name: string, format: string) => string | undefined,
): string | undefined {
  let isWhole = true;
  const text = pattern.replace(formatField, (all, name: string | undefined, format: string | undefined) => {
    const value = name === undefined ? all.charAt(0) : fieldText(name, format ?? "");
    isWhole &&= value !== undefined;
    return value ?? "";
  });
  return isWhole ? text : undefined;
}

/** The parts of a Python pattern that JavaScript spells differently, and the brackets that decide how. */
const patternPart = /\\[\s\S]|\(\?P<|\(\?[a-z]+\)|\{\d+(?:,\d*)?\}|[[\]{}]/g;
const wordCharacters = "\\p{L}\\p{N}_";

/** Undefined if JavaScript cannot read it. */
export function pythonRegExp(pattern: string, flags = ""): RegExp | undefined {
  const inlineFlags = /\(\?([a-z]+)\)/.exec(pattern)?.[1] ?? "";
  if (inlineFlags.includes("x")) return undefined;
  let isInSet = false;
  const source = pattern.replace(patternPart, (part) => {
    if (part === "[" || part === "]") {
      const isLiteral = isInSet === (part === "[");
      isInSet = part === "[";
      return isLiteral ? `\\${part}` : part;
    }
    if (part === "\\w") return isInSet ? wordCharacters : `[${wordCharacters}]`;
    if (part === "\\W" && !isInSet) return `[^${wordCharacters}]`;
    if (part === "\\A" || part === "\\Z") return part === "\\A" ? "^" : "$";
    if (/^(\\[^a-z\d]|[{}])$/i.test(part)) return `\\u{${part.charCodeAt(part.length - 1).toString(16)}}`;
    return part === "(?P<" ? "(?<" : part.startsWith("(?") ? "" : part;
  });
  return orUndefined(() => new RegExp(source, [...new Set(`u${flags}${inlineFlags.replace(/[^ims]/g, "")}`)].join("")));
}
