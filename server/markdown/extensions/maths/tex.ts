// TeX as people write it for MathJax and KaTeX, in the spelling that makes Temml draw the same.

/** What MathJax or KaTeX has, and Temml lacks. */
export const givenMacros: Readonly<Record<string, string>> = {
  "\\mbox": "\\text{#1}",
  "\\require": "\\@firstoftwo{}{#1}",
  "\\href": "\\@secondoftwo{#1}{#2}",
  "\\displaylines": "\\begin{gathered}#1\\end{gathered}",
  "\\eqalign": "\\begin{aligned}#1\\end{aligned}",
  "\\array": "\\begin{matrix}#1\\end{matrix}",
  "\\pmatrix": "\\begin{pmatrix}#1\\end{pmatrix}",
  "\\cases": "\\begin{cases}#1\\end{cases}",
  "\\shoveleft": "{#1}",
  "\\shoveright": "{#1}",
  "\\strut": "\\mathstrut",
  "\\hfill": "\\relax",
  "\\mit": "\\it",
  "\\KaTeX": "\\text{KaTeX}",
};

/** MathJax takes `\text{# of max_len}` as it stands, where TeX would want a parameter or a subscript. */
const signInText = /(?:#(?!\d)|_)(?<=\\(?:mbox|text(?:rm|tt|it|bf|sf)?)\{[^{}$]{0,200}(?<!\\).)/g;
/** People double a backslash where markdown would eat one. Before these signs, two backslashes are no line break. */
const doubledBackslash = /(?<!\\)\\(?=\\[},;!%])|(?<=\\(?:left|[bB]igg?l?))\\(?=\\\{)/g;
const entities: Readonly<Record<string, string>> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

function asMathJaxReads(typed: string): string {
  const tex = typed.includes("\\\\}") ? typed.replace(/(?<!\\)\\(?=\\\{)/g, "") : typed;
  return tex
    .replace(doubledBackslash, "")
    .replace(signInText, "\\$&")
    .replace(/&(?:lt|gt|amp);/g, (entity) => entities[entity] ?? entity)
    .replaceAll("@{}", "")
    .replace(/&([^&]{1,20}?)&/g, (all, sign) =>
      !tex.includes("{eqnarray") || sign.includes("\\\\") ? all : `&${sign}`,
    )
    .replace(/(?<=\\(?:begin|end)\{)(?:eqnarray|flalign)/g, "align");
}

const name = String.raw`(?:\{\s*(\\(?:[a-zA-Z]+|.))\s*\}|\s*(\\(?:[a-zA-Z]+|.)))`;
const command = new RegExp(
  String.raw`\\(?:new|renew|provide)command\*?\s*${name}\s*(?:\[(\d)\]\s*(?:\[([^\]]*)\]\s*)?)?(\\[a-zA-Z]+)?`,
  "g",
);
const operator = new RegExp(String.raw`\\DeclareMathOperator(\*?)\s*${name}\s*\{((?:[^{}]|\{[^{}]*\})*)\}`, "g");
/** Matches a `\def` or `\let` that is not global. `\arraystretch` is left local, as it is meant for one table. */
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

function isInGroup(before: string): boolean {
  const plain = before.replace(/\\./g, "");
  return plain.split("{").length > plain.split("}").length;
}

/** Temml keeps only global macros for the next formula, and lets only those replace its own. */
const withLastingMacros = (tex: string): string =>
  tex
    .replace(localDefinition, (found, at: number) => (isInGroup(tex.slice(0, at)) ? found : `\\global${found}`))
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
  const tex = withLastingMacros(asMathJaxReads(typed));
  if (!isDisplay) return tex;
  const [, start, inside = "", end] = oneEquation.exec(tex) ?? [];
  if (start) return start + inLines(inside) + end;
  // A label is there only to be referred to, so a formula that has one needs a number.
  const needsNumber =
    /\\label\s*\{/.test(tex) && !/\\tag|\\begin\{(?:equation|align|alignat|gather|multline)\*?\}/.test(tex);
  return needsNumber ? `\\begin{equation}${inLines(tex)}\n\\end{equation}` : inLines(tex);
}
