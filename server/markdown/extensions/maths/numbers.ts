// The numbers of equations, and the references to them. Temml leaves both to a stylesheet and a script, which a feed lacks.
import { quoted } from "../../../content/problem.js";
import type { Context } from "../../types.js";

const labelled = /\\(label|eqref|ref)\s*\{([^{}]*)\}/g;
const numberOrLabel = / id="([\w-]+)"|<span class="tml-eqn"><\/span>|(?<= class="tml-tag">).*?(?=<\/mtd>)/g;
const emptyLink = /<a href='#([\w-]*)' class="tml-ref( tml-eqref)?"><\/a>/g;

/** Temml keeps only the Latin letters, digits and dashes of a label, so any other letter is spelled with those. */
export const withPlainLabels = (tex: string): string =>
  tex.replace(labelled, (all) => all.replace(/\P{ASCII}/gu, (letter) => `_${letter.codePointAt(0)?.toString(16)}`));

export function equationNumbers(context: Context) {
  /** By label, as HTML and without brackets. */
  const numbers = new Map<string, string>();
  const idOf = (label: string): string => `${context.options.headingIdPrefix ?? ""}eq-${label}`;
  let count = 0;

  return {
    restart(): void {
      count = 0;
    },
    /** Writes the next numbers into a formula, and learns which labels they belong to. */
    numbered(mathml: string): string {
      const waiting: string[] = [];
      return mathml.replace(numberOrLabel, (found, label?: string) => {
        if (label) {
          waiting.push(label);
          return context.inSummary() ? "" : ` id="${idOf(label)}"`;
        }
        const shown = found.startsWith("<span") ? `(${++count})` : found;
        const number = shown.replace(/<[^>]*>/g, "").replace(/^\((.*)\)$/, "$1");
        for (const label of waiting.splice(0)) if (!numbers.has(label)) numbers.set(label, number);
        return shown;
      });
    },
    /** A summary is shown away from its equations, so its references are no links. */
    withReferences: (markup: string, isLink: boolean): string =>
      markup.replace(emptyLink, (all, label, brackets) => {
        const number = numbers.get(label);
        const shown = brackets ? `(${number ?? "?"})` : (number ?? "?");
        const link = number && isLink ? `<a href="#${idOf(label)}">${shown}</a>` : shown;
        return all === markup ? link : `<mtext>${link}</mtext>`;
      }),
    /** Warns of a reference to a label that no equation has. It must be called after every formula has been read. */
    warnOfUnknown(tex: string, markup: string): void {
      if ([...markup.matchAll(emptyLink)].every(([, label = ""]) => numbers.has(label))) return;
      context.warn(
        tex,
        `${quoted(tex.trim())} refers to a label that no numbered equation of this post has; add it, or correct the name`,
      );
    },
  };
}
