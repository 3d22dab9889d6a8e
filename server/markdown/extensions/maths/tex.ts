// TeX as people write it for MathJax and KaTeX, in the spelling that makes Temml draw the same.

// MathJax takes `\mbox{# of cups}` as it stands, where TeX would want a parameter.
const hashInText = /(?<=\\(?:mbox|text)\{[^{}]{0,200})(?<!\\)#(?!\d)/g;

const name = String.raw`(?:\{\s*(\\(?:[a-zA-Z]+|.))\s*\}|\s*(\\(?:[a-zA-Z]+|.)))`;
const command = new RegExp(
  String.raw`\\(?:new|renew|provide)command\*?\s*${name}\s*(?:\[(\d)\]\s*(?:\[([^\]]*)\]\s*)?)?(\\[a-zA-Z]+)?`,
  "g",
);
const operator = new RegExp(String.raw`\\DeclareMathOperator(\*?)\s*${name}\s*\{((?:[^{}]|\{[^{}]*\})*)\}`, "g");
/** `\arraystretch` is meant for the table beside it. */
const localDefinition = /(?<!\\global\s*)\\(?:def|let)(?=\s*\\(?!arraystretch))/g;

function asGlobal(all: string, braced?: string, bare?: string, count = "0", preset?: string, lone?: string): string {
  const macro = braced ?? bare;
  if (macro === "\\arraystretch") return `\\def${macro}${lone ?? ""}`;
  const [first = "", ...rest] = Array.from({ length: Number(count) }, (_, index) => `#${index + 1}`);
  const body = lone ? `{${lone}}` : "";
  if (preset === undefined) return macro ? `\\gdef${macro}${first}${rest.join("")}${body}` : all;
  const whole = `${macro}@whole`;
  return `\\gdef${macro}{\\@ifnextchar[{${whole}}{${whole}[${preset}]}}\\gdef${whole}[${first}]${rest.join("")}${body}`;
}

/** Temml keeps only global macros for the next formula, and lets only those replace its own. */
const withLastingMacros = (tex: string): string =>
  tex
    .replace(localDefinition, "\\global$&")
    .replace(command, asGlobal)
    .replace(operator, (_all, star, braced, bare, text) => `\\gdef${braced ?? bare}{\\operatorname${star}{${text}}}`);

/** The line breaks and alignment marks that lie in no group or environment. */
function looseMarksIn(tex: string): Set<string> {
  const marks = new Set<string>();
  let depth = 0;
  for (const [token] of tex.matchAll(/\\(?:[a-zA-Z]+|.)|%.*|[{}&]/g)) {
    if (token === "{" || token === "\\begin" || token === "\\left") depth++;
    else if (token === "}" || token === "\\end" || token === "\\right") depth--;
    else if (depth === 0 && (token === "&" || token === "\\\\" || token === "\\newline")) marks.add(token);
  }
  return marks;
}

const numbering = /\\(?:label|tag\*?)\s*\{(?:[^{}]|\{[^{}]*\})*\}/g;

function inLines(tex: string): string {
  const marks = looseMarksIn(tex);
  if (marks.size === 0) return tex;
  const environment = marks.has("&") ? "aligned" : "gathered";
  const lines = tex.replace(numbering, "").replace(/\\newline(?![a-zA-Z])/g, "\\\\");
  return `\\begin{${environment}}${lines}\n\\end{${environment}}${tex.match(numbering)?.join("") ?? ""}`;
}

const oneEquation = /^(\s*\\begin\{equation\*?\})([\s\S]*)(\\end\{equation\*?\}\s*)$/;

export function respelled(typed: string, isDisplay: boolean): string {
  const tex = withLastingMacros(typed.replace(hashInText, "\\#"));
  if (!isDisplay) return tex;
  const [, start, inside = "", end] = oneEquation.exec(tex) ?? [];
  if (start) return start + inLines(inside) + end;
  // A formula gets a label only to be referred to, which takes a number.
  const needsNumber =
    /\\label\s*\{/.test(tex) && !/\\tag|\\begin\{(?:equation|align|alignat|gather|multline)\*?\}/.test(tex);
  return needsNumber ? `\\begin{equation}${inLines(tex)}\n\\end{equation}` : inLines(tex);
}
