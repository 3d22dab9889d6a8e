import { randomBytes } from "node:crypto";
import { escapeHtml } from "./escape.js";
import type { Attributes, Markup, Reference } from "./scan.js";

export const slotTag = "donabe-slot";

const secret = randomBytes(8).toString("hex");
const slot = new RegExp(`<${slotTag} n="${secret}-(\\d+)"></${slotTag}>`, "g");

const slotInAttribute = new RegExp(`&lt;${slotTag} n=&quot;${secret}-(\\d+)&quot;&gt;&lt;/${slotTag}&gt;`, "g");

/**
 * Keeps our own markup (highlighted code, MathML, SVG) aside while the author's is sanitised.
 * The stand-in is an element, so one that lands inside an attribute is escaped there, and gets only what was typed.
 */
export class Slots {
  readonly #contents: { make: () => { html: string; text: string }; typed: string }[] = [];

  add(make: () => { html: string; text: string }, typed: string): string {
    return `<${slotTag} n="${secret}-${this.#contents.push({ make, typed }) - 1}"></${slotTag}>`;
  }

  /** Fills every slot, and moves the references to where their tags then stand. */
  fillAround(unfilled: string, references: readonly Reference[]): Markup {
    if (this.#contents.length === 0) return { html: unfilled, references };
    let html = "";
    let at = 0;
    const moved = references.map(({ attributes, start, end, ...rest }): Reference => {
      html += this.#fill(unfilled.slice(at, start));
      const movedStart = html.length;
      html += this.#fill(unfilled.slice(start, end));
      at = end;
      const filled = Object.entries(attributes).map(([name, value]) => [name, this.#asTyped(value)]);
      return { ...rest, attributes: Object.fromEntries(filled), start: movedStart, end: html.length };
    });
    return { html: html + this.#fill(unfilled.slice(at)), references: moved };
  }

  #asTyped(value: string): string {
    return value.replace(slot, (_all, index) => this.#contents[Number(index)]?.typed ?? "").replaceAll(secret, "");
  }

  #fill(html: string): string {
    if (!html.includes(secret)) return html;
    return html
      .replace(slot, (_all, index) => this.#contents[Number(index)]?.make().html ?? "")
      .replace(slotInAttribute, (_all, index) => escapeHtml(this.#contents[Number(index)]?.typed ?? ""))
      .replaceAll(secret, "");
  }

  /** The markup with what was typed in the place of each slot. */
  readonly asTyped = (html: string): string =>
    html.replace(slot, (_all, index) => escapeHtml(this.#contents[Number(index)]?.typed ?? ""));

  readonly textFor = (tag: string, attributes: Attributes): string | undefined =>
    tag === slotTag ? (this.#contents[Number(attributes.n?.split("-")[1])]?.make().text ?? "") : undefined;
}
