import { isList, isMapping, type Value } from "./values.js";

/** A value as one line of text. Of a mapping, such as an author's, that is its `name`. */
export function textOf(value: Value | undefined): string {
  if (isList(value)) return value.map(textOf).filter(Boolean).join(", ");
  if (isMapping(value)) return textOf(value.name);
  const text = String(value ?? "");
  if (/^[ -~]*$/.test(text)) return text.trim();
  // A lone surrogate, which a YAML escape can make, cannot be put in a URL.
  return text
    .replace(/[\s\p{Cc}]+/gu, (gap) => (/[\p{Cc}\u2028\u2029]/u.test(gap) ? " " : gap))
    .replace(/\p{Cs}/gu, "\ufffd")
    .trim()
    .normalize();
}

/** An item of a list is taken whole; only a lone text is split. */
export function itemsOf(value: Value | undefined, separator?: RegExp): string[] {
  if (isList(value)) return value.flatMap((item) => itemsOf(item));
  return (separator ? textOf(value).split(separator) : [textOf(value)]).map((item) => item.trim()).filter(Boolean);
}

export function yesOrNo(text: string): boolean | undefined {
  if (/^(true|yes|y|on|1)$/i.test(text)) return true;
  return /^(false|no|n|off|0)$/i.test(text) ? false : undefined;
}
