import { escapeHtml } from "./html/escape.js";
import { addressesIn, type Markup, type Reference, rewriteReferences, scanHtml } from "./html/scan.js";
import type { ConvertOptions, LinkTarget } from "./types.js";

/** Puts a note in the place of each lost picture, and takes its address out of every other tag. */
export function withoutLostPictures(
  markup: Markup,
  targets: ReadonlyMap<string, LinkTarget>,
  words: ConvertOptions["words"],
): Markup {
  const isLost = (address: string): boolean => targets.get(address)?.lost !== undefined;
  const affected = markup.references.filter(({ attributes }) => addressesIn(attributes).some(isLost));
  if (affected.length === 0) return markup;

  function standInFor(reference: Reference): string {
    const { tag, attributes, start, end } = reference;
    const { url, lost } = targets.get(attributes.src ?? "") ?? {};
    if (tag === "img" && lost) {
      const note = escapeHtml(words[lost === "removed" ? "pictureRemoved" : "pictureReplaced"] ?? "");
      const alt = attributes.alt ? `[${escapeHtml(attributes.alt)}] ` : "";
      // By the address, a diff tells one lost picture from another.
      const address = `<span data-picture="${escapeHtml(url ?? "")}"></span>`;
      return `<span class="lost-picture">${alt}${note}${address}</span>`;
    }
    // A link that only enlarges a picture is hidden from screen readers, and would hide the note with it.
    if (tag === "a") return "<a>";
    const kept = Object.entries(attributes).filter(([name, value]) => !addressesIn({ [name]: value }).some(isLost));
    const alone = { ...reference, start: 0, end: end - start };
    return rewriteReferences(markup.html.slice(start, end), [alone], () => Object.fromEntries(kept));
  }

  const html = affected.reduceRight(
    (text, reference) => text.slice(0, reference.start) + standInFor(reference) + text.slice(reference.end),
    markup.html,
  );
  return { html, references: scanHtml(html).references };
}
