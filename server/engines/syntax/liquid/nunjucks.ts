// Nunjucks can reach JavaScript from a template, so it is never run. What posts use of it is put into Liquid's words.
import type { TemplatePiece } from "./scan.js";

const strings = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/;
/** A filter with `date` in its name, and a format that is not strftime's. */
const dateFilter = /\| *\w{0,20}date\w{0,20}(?=\(["'][^%"']+["'])/gi;
const filterNames: Readonly<Record<string, string>> = {
  lower: "downcase",
  upper: "upcase",
  length: "size",
  trim: "strip",
  striptags: "strip_html",
  dump: "json",
  urlencode: "url_encode",
  nl2br: "newline_to_br",
  d: "default",
  e: "escape",
};
const tagNames: Readonly<Record<string, string>> = {
  elif: "elsif",
  elseif: "elsif",
  endset: "endcapture",
  asyncEach: "for",
  asyncAll: "for",
  endeach: "endfor",
  endall: "endfor",
  endfilter: "endif",
};
const renamed = (names: Readonly<Record<string, string>>, name: string): string =>
  Object.hasOwn(names, name) ? (names[name] ?? name) : name;

function expression(markup: string): string {
  const translate = (code: string): string =>
    code
      .replace(/\| *(\w+) *(\((?! *\)))?/g, (_, name, call) => `| ${renamed(filterNames, name)}${call ? ":" : ""} `)
      .replace(/[()]/g, " ")
      .replace(/([!=])==/g, "$1=")
      .replace(/\+(?= *\d)/g, "| plus:")
      .replace(/[~+]/g, "| append:")
      .replace(/\bloop\.(rev)?/g, (_, reversed) => (reversed ? "forloop.r" : "forloop."));
  return markup
    .replace(dateFilter, "| format_date")
    .split(strings)
    .map((part, index) => (index % 2 ? part : translate(part)))
    .join("");
}

/** `escapes` is whether values are escaped for HTML unless they are marked as safe. */
export function fromNunjucks(piece: TemplatePiece, escapes: boolean): TemplatePiece[] {
  if (piece.type === "text") return [piece];
  const { markup, line } = piece;
  const tag = (name: string, markup = ""): TemplatePiece => ({ type: "tag", name, markup, line });
  if (piece.type === "output") {
    const [, macro, values] = /^(?:\w+\.)?(\w+)\((.*)\)(?: *\| *safe)?$/s.exec(markup) ?? [];
    if (macro) return [tag(macro, values)];
    const isSafe = !escapes || /\| *(safe|escape|e)\b/.test(markup);
    return [{ type: "output", markup: `${expression(markup)}${isSafe ? "" : " | escape"}`, line }];
  }
  const name = renamed(tagNames, piece.name);
  if (name === "set") {
    const [, variable, value] = /^(\w+)\s*=(.*)$/s.exec(markup) ?? [];
    if (value === undefined) return [tag("capture", markup)];
    const isLiteral = /^\s*[[{]/.test(value);
    return [
      tag("assign", `${variable} = ${isLiteral ? `${JSON.stringify(value)} | from_literal` : expression(value)}`),
    ];
  }
  if (name === "for") {
    const [, first, second, list = ""] = /^(\w+)(?:\s*,\s*(\w+))?\s+in\s(.*)$/s.exec(markup) ?? [];
    // Liquid's `for` takes no filters, and gives a mapping's entries as pairs.
    const loop = [tag("assign", `looped = ${expression(list)}`), tag("for", `${first} in looped`)];
    return second ? [...loop, tag("assign", `${second} = ${first}[1]`), tag("assign", `${first} = ${first}[0]`)] : loop;
  }
  // A block is shown as it is, unless its filter makes nothing of a text.
  if (name === "filter") return [tag("if", expression(`"passage" | ${markup}`))];
  if (["import", "from", "extends", "block", "endblock"].includes(name)) return [];
  return [tag(name, name === "if" || name === "elsif" ? expression(markup) : markup)];
}
