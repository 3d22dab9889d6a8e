// Pango, inside sharp, shapes the text, orders it, breaks its lines and finds fonts for what the bundled one lacks.

import { LRUCache } from "lru-cache";
import sharp from "sharp";
import { packagePath } from "../../base/package-path.js";
import { escapeHtml } from "../../markdown/html/escape.js";

export interface Style {
  readonly size: number;
  readonly isBold: boolean;
  /** It decides between the Chinese, Japanese and Korean forms of a character. */
  readonly lang?: string;
  readonly width?: number;
}

/** How much ink there is at each pixel, cut to the text's edges. */
export interface Lettering {
  readonly ink: Buffer;
  readonly width: number;
  readonly height: number;
}

export async function letter(text: string, { size, isBold, lang = "en", width }: Style): Promise<Lettering> {
  const { data, info } = await sharp({
    text: {
      text: `<span lang="${escapeHtml(lang)}">${escapeHtml(text)}</span>`,
      font: `DejaVu Sans ${isBold ? "Bold " : ""}${size}`,
      fontfile: packagePath(`dist/fonts/DejaVuSans${isBold ? "-Bold" : ""}.ttf`),
      ...(width && { width, wrap: "word-char", spacing: Math.round(size / 8) }),
    },
  })
    .toColourspace("b-w")
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { ink: data, width: info.width, height: info.height };
}

const outlines = new LRUCache<string, Promise<string>>({ max: 20_000 });

/** A character's size and its topmost and lowest pixels. Empty for one that has no ink. */
function outlineOf(character: string, isBold: boolean): Promise<string> {
  const key = `${isBold} ${character}`;
  const outline =
    outlines.get(key) ??
    letter(character, { size: 48, isBold }).then(
      ({ ink, width, height }) =>
        `${height} ${ink.toString("hex", 0, width)} ${ink.toString("hex", ink.length - width)}`,
      () => "",
    );
  outlines.set(key, outline);
  return outline;
}

/**
 * Pango draws a character that no font has as a box around its number, and has no way to say so. The box is known by
 * its outline, which is that of a number of the same length that Unicode has not assigned.
 */
async function hasGlyph(character: string, isBold: boolean): Promise<boolean> {
  if (/[ -~\p{Default_Ignorable_Code_Point}]/u.test(character)) return true;
  const unassigned = character.length === 1 ? "\u0378" : "\u{50000}";
  return (await outlineOf(character, isBold)) !== (await outlineOf(unassigned, isBold));
}

export const graphemesOf = (text: string): string[] =>
  [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);

/** The text without the emoji and signs that no font here has. Empty if a letter is missing, since the rest would mislead. */
export async function drawable(text: string, isBold: boolean): Promise<string> {
  const missing: string[] = [];
  for (const character of new Set(text)) {
    if (await hasGlyph(character, isBold)) continue;
    if (/[\p{L}\p{N}]/u.test(character)) return "";
    missing.push(character);
  }
  const kept = graphemesOf(text).map((grapheme) => (missing.some((one) => grapheme.includes(one)) ? " " : grapheme));
  const result = kept.join("").replace(/ +/g, " ").trim();
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(result) ? result : "";
}
