// The CSS of a drawing, without whatever could reach beyond it.

const property =
  /^(?:--[\w-]+|(?:fill|stroke|font|text|stop|flood|marker|clip|mask|color|background|transform)(?:-[a-z-]+)?|(?:max-|min-)?(?:width|height)|opacity|overflow|filter|display|visibility|(?:letter|word)-spacing|white-space|line-height|[a-z]+-baseline|baseline-shift|vertical-align|paint-order|vector-effect|shape-rendering|mix-blend-mode|writing-mode|direction|r[xy]?)$/i;
const plainSelector = /^[\w\s.#>*:(),-]+$/;
const outerComma = /,(?![^()]*\))/;

/** Whether a value may name a file. A backslash can spell anything in CSS. */
export const mayFetch = (value: string): boolean => /\\|(?:image|image-set|src)\(|url\((?!\s*["']?#)/i.test(value);

const isBalanced = (text: string): boolean => !/[()"'{}]/.test(withoutPairs(text));

function withoutPairs(text: string): string {
  let rest = text.replace(/"[^"\n{}]*"|'[^'\n{}]*'/g, "");
  for (let depth = 0; depth < 8; depth++) rest = rest.replace(/\([^()"'{}]*\)/g, "");
  return rest;
}

export function safeDeclarations(css: string): string {
  const isSafe = (declaration: string): boolean =>
    property.test(declaration.split(":")[0]?.trim() ?? "") && !mayFetch(declaration) && isBalanced(declaration);
  return css
    .split(";")
    .map((declaration) => declaration.trim().replace(/\s+/g, " "))
    .filter((declaration) => !declaration.includes("/*") && isSafe(declaration))
    .join(";");
}

/** A style element in a page holds for all of it. This ties each rule to `scope`, and drops those that start with `@`. */
export function scopedRules(css: string, scope: string, rootId: string | undefined): string {
  const scoped = (selector: string): string => {
    const [first = ""] = /^[#:]?[\w-]+/.exec(selector) ?? [];
    const isRoot = first === "svg" || first === ":root" || first === `#${rootId}`;
    return isRoot ? scope + selector.slice(first.length) : `${scope} ${selector}`;
  };
  const parts = css.replace(/\/\*[\s\S]*?(?:\*\/|$)/g, "").split(/([{}])/);
  let [rules, depth] = ["", 0];
  for (const [index, part] of parts.entries()) {
    if (part === "}") depth = Math.max(0, depth - 1);
    if (part !== "{" || depth++ > 0) continue;
    const selectors = parts[index - 1]?.split(";").at(-1)?.trim() ?? "";
    const body = parts[index + 2] === "}" && safeDeclarations(parts[index + 1] ?? "");
    if (body && plainSelector.test(selectors) && isBalanced(selectors))
      rules += `${selectors.split(outerComma).map((one) => scoped(one.trim()))}{${body}}`;
  }
  return rules;
}
