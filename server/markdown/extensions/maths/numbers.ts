// The numbers of equations, and the references to them. Temml leaves both to a stylesheet and a script, which a feed lacks.
import { quoted } from "../../../content/problem.js";
import { escapeHtml } from "../../html/escape.js";
import type { Context } from "../../types.js";

const labelled = /\\(label|eqref|ref)\s*\{([^{}]*)\}/g;
const numberOrLabel = / id="n(\d+)"|<span class="tml-eqn"><\/span>|(?<=<mtext class="tml-tag">)[^<]*|<\/math>/g;
const emptyLink = /<a href='#n(\d+)' class="tml-ref( tml-eqref)?"><\/a>/g;

export function equationNumbers(context: Context) {
  /** Temml drops most signs from a label, so it gets each one's place in this list. */
  const labels: string[] = [];
  /** As HTML, without brackets. */
  const numbers = new Map<string, string>();
  const placeOf = (label: string): number => (labels.includes(label) ? labels.indexOf(label) : labels.push(label) - 1);
  const idOf = (label: string): string =>
    `${context.options.headingIdPrefix ?? ""}eq-${label.replace(/^eqn?[:_-]/, "").replace(/[^\p{L}\p{N}_.-]+/gu, "-")}`;
  let count = 0;

  /** A summary is shown away from its equations, so its references are no links. */
  function reference(label: string, hasBrackets: boolean, isLink: boolean): string {
    const number = numbers.get(label);
    const shown = hasBrackets ? `(${number ?? "?"})` : (number ?? "?");
    return number && isLink ? `<a href="#${escapeHtml(idOf(label))}">${shown}</a>` : shown;
  }

  return {
    reference,
    restart(): void {
      count = 0;
    },
    withPlainLabels: (tex: string): string =>
      tex.replace(labelled, (_all, command, label) => `\\${command}{n${placeOf(label.trim())}}`),
    /** Writes the next numbers into a formula, and learns which labels they belong to. */
    numbered(mathml: string): string {
      let waiting: string[] = [];
      return mathml.replace(numberOrLabel, (found, place?: string) => {
        if (place !== undefined) {
          const label = labels[Number(place)] ?? "";
          waiting.push(label);
          return context.inSummary() ? "" : ` id="${escapeHtml(idOf(label))}"`;
        }
        if (found === "</math>") return found;
        const shown = found.startsWith("<span") ? `(${++count})` : found;
        for (const label of waiting) if (!numbers.has(label)) numbers.set(label, shown.replace(/^\((.*)\)$/, "$1"));
        waiting = [];
        return shown;
      });
    },
    withReferences: (mathml: string, isLink: boolean): string =>
      mathml.replace(
        emptyLink,
        (_all, place, brackets) =>
          `<mtext>${reference(labels[Number(place)] ?? "", Boolean(brackets), isLink)}</mtext>`,
      ),
    /** For when every formula has been read. */
    warnOfUnknown(tex: string): void {
      for (const [all, command, label = ""] of tex.matchAll(labelled))
        if (command !== "label" && !numbers.has(label.trim()))
          context.warn(
            all,
            `no numbered equation of this post has the label ${quoted(label)}; add it, or correct the name`,
          );
    },
  };
}
