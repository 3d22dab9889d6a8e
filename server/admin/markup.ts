import { escapeHtml } from "../markdown/html/escape.js";

/** HTML that is safe to send. Only `html` makes it. */
class SafeHtml {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type { SafeHtml };

export const isHtml = (value: unknown): value is SafeHtml => value instanceof SafeHtml;

export type HtmlPart = SafeHtml | string | number | false | null | undefined | readonly HtmlPart[];

function written(part: HtmlPart): string {
  if (part instanceof SafeHtml) return part.text;
  if (typeof part === "string" || typeof part === "number") return escapeHtml(String(part));
  return part ? part.map(written).join("") : "";
}

/** A template in which every value is text, unless it came from `html` too. */
export function html(strings: TemplateStringsArray, ...parts: readonly HtmlPart[]): SafeHtml {
  return new SafeHtml(strings.map((text, index) => text + written(parts[index])).join(""));
}

/** Writes an attribute that may have only the values which the browser code knows. */
export function attribute<Value extends string>(name: string): (value: Value) => SafeHtml {
  return (value) => html`${name}="${value}"`;
}
