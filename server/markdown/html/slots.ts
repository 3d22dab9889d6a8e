import { randomBytes } from "node:crypto";
import { escapeHtml } from "./escape.js";
import type { Attributes } from "./scan.js";

export const slotTag = "donabe-slot";

const secret = randomBytes(8).toString("hex");
const slot = new RegExp(`<${slotTag} n="${secret}-(\\d+)"></${slotTag}>`, "g");

const slotInAttribute = new RegExp(`&lt;${slotTag} n=&quot;${secret}-(\\d+)&quot;&gt;&lt;/${slotTag}&gt;`, "g");

/**
 * Keeps our own markup (highlighted code, MathML, SVG) aside while the author's is sanitised.
 * The stand-in is an element, so one that lands inside an attribute is escaped there, and gets only the text.
 */
export class Slots {
  readonly #contents: { html: string; text: string }[] = [];

  add(html: string, text: string): string {
    return `<${slotTag} n="${secret}-${this.#contents.push({ html, text }) - 1}"></${slotTag}>`;
  }

  fill(html: string): string {
    if (this.#contents.length === 0) return html;
    return html
      .replace(slot, (_all, index) => this.#contents[Number(index)]?.html ?? "")
      .replace(slotInAttribute, (_all, index) => escapeHtml(this.#contents[Number(index)]?.text ?? ""))
      .replaceAll(secret, "");
  }

  readonly textFor = (tag: string, attributes: Attributes): string | undefined =>
    tag === slotTag ? (this.#contents[Number(attributes.n?.split("-")[1])]?.text ?? "") : undefined;
}
