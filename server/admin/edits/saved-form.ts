import { decode, decodeText, encodeLike } from "../../content/encoding.js";
import { diffWithin } from "../../content/sequence-diff.js";

/** The bytes for `text`, which has Unix line ends, in the encoding and with the line ends of the file that it replaces. */
export function inFormOf(original: Buffer | undefined, text: string, culture: string): Buffer {
  if (!original) return Buffer.from(text);
  const before = decodeText(original, culture);
  if (before === text) return original;
  const decoded = decode(original, culture);
  if (!decoded.text.includes("\r")) return encodeLike(decoded, text, culture);

  const endings = decoded.text.match(/\r\r?\n|\r|\n/g) ?? [];
  const usual = endings[0] ?? "\n";
  // An untouched line keeps its own ending, even in a file that mixes them.
  const lines: string[] = [];
  let at = 0;
  for (const { added, removed, value } of diffWithin(1000, before.split("\n"), text.split("\n"))) {
    if (!removed)
      for (const [index, line] of value.entries()) lines.push(line + ((!added && endings[at + index]) || usual));
    if (!added) at += value.length;
  }
  return encodeLike(decoded, lines.join("").replace(/(\r\r?\n|\r|\n)$/, ""), culture);
}
