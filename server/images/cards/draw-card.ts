import sharp from "sharp";
import type { Card } from "./card.js";
import { drawable, graphemesOf, type Lettering, letter, type Style } from "./lettering.js";

type Colour = readonly [number, number, number];

const [width, height, margin] = [1200, 630, 84];
const paper: Colour = [251, 248, 243];
const dark: Colour = [38, 33, 29];
const muted: Colour = [107, 98, 90];
const accent: Colour = [166, 68, 30];
const bandHeight = 18;
const mostCharacters = 200;

const rightToLeftLetter = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;
const rightToLeftMark = "\u200f";

/**
 * Whether a line reads from right to left. Its first letter decides, except on a right-to-left page, where any
 * right-to-left letter in the line is enough.
 */
const readsFromRight = (text: string, { dir }: Card): boolean =>
  rightToLeftLetter.test(dir === "rtl" ? text : (/\p{L}/u.exec(text)?.[0] ?? ""));

/** A PNG of 1200 by 630 pixels. */
export async function drawCard(card: Card): Promise<Buffer> {
  const firstDrawable = async (texts: readonly string[], isBold: boolean): Promise<string> => {
    for (const text of texts) {
      const found = await drawable(asOneLine(text), isBold);
      if (found) return found;
    }
    return "";
  };
  const title = await firstDrawable([card.title, card.blog, card.host], true);
  const blog = await firstDrawable([card.blog], true);
  const note = await firstDrawable(card.notes, false);

  const canvas = Buffer.alloc(width * height * 3, Buffer.from(paper));
  canvas.fill(Buffer.from(accent), width * (height - bandHeight) * 3);
  const isMirrored = readsFromRight(title, card);
  const lines = [
    { text: blog === title ? "" : blog, sizes: [34], isBold: true, room: 56, middle: 92, colour: accent },
    { text: title, sizes: [76, 62, 50], isBold: true, room: 310, middle: 306, colour: dark },
    { text: note, sizes: [30], isBold: false, room: 84, middle: 528, colour: muted },
  ];
  for (const { text, sizes, isBold, room, middle, colour } of lines) {
    const styles = sizes.map((size) => ({ size, isBold, lang: card.lang, width: width - 2 * margin }));
    const marked = readsFromRight(text, card) ? rightToLeftMark + text : text;
    const lettering = text && (await letterToFit(marked, styles, room));
    if (!lettering) continue;
    const left = isMirrored ? width - margin - lettering.width : margin;
    paint(canvas, lettering, left, Math.round(middle - lettering.height / 2), colour);
  }
  return sharp(canvas, { raw: { width, height, channels: 3 } })
    .png()
    .toBuffer();
}

function asOneLine(text: string): string {
  const line = text.slice(0, 8 * mostCharacters).replace(/[\s\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]+/gu, " ");
  return graphemesOf(line.normalize()).slice(0, mostCharacters).join("").trim();
}

/** Draws the text in the first style in which it fits. If none fits, the text is shortened in the last style. */
async function letterToFit(text: string, styles: readonly Style[], room: number): Promise<Lettering | undefined> {
  for (const style of styles) {
    const lettering = await letter(text, style);
    if (lettering.height <= room && lettering.width <= width - margin) return lettering;
  }
  const graphemes = graphemesOf(text);
  if (graphemes.length < 8) return undefined;
  const start = graphemes.slice(0, Math.floor(graphemes.length * 0.85)).join("");
  return letterToFit(`${start.replace(/[\s\p{P}]* \S{0,12}$/u, "")}…`, styles.slice(-1), room);
}

function paint(canvas: Buffer, { ink, width: inkWidth }: Lettering, left: number, top: number, colour: Colour): void {
  for (let index = 0; index < ink.length; index++) {
    const cover = (ink[index] ?? 0) / 255;
    if (cover === 0) continue;
    const at = 3 * ((top + Math.floor(index / inkWidth)) * width + left + (index % inkWidth));
    for (const [channel, value] of colour.entries())
      canvas[at + channel] = Math.round(value * cover + (paper[channel] ?? 0) * (1 - cover));
  }
}
