import { isAscii, isUtf8 } from "node:buffer";
import { decodeLegacy, iconv } from "./legacy-encodings.js";
import { type Fault, lineAt, warningAt } from "./problem.js";

export interface Decoded {
  /** Without a byte-order mark, and with the line ends it was saved with. */
  readonly text: string;
  readonly encoding: string;
  readonly hasMark: boolean;
  readonly faults: readonly Fault[];
}

const marks: readonly (readonly [string, Buffer])[] = [
  ["UTF-8", Buffer.from("efbbbf", "hex")],
  ["UTF-32LE", Buffer.from("fffe0000", "hex")],
  ["UTF-32BE", Buffer.from("0000feff", "hex")],
  ["UTF-16LE", Buffer.from("fffe", "hex")],
  ["UTF-16BE", Buffer.from("feff", "hex")],
];

const markOf = (bytes: Buffer): (typeof marks)[number] | undefined =>
  marks.find(([, mark]) => bytes[0] === mark[0] && bytes.subarray(0, mark.length).equals(mark));

/** Whether a file is no text in any encoding, as far as its start shows. */
export const isBinary = (bytes: Buffer): boolean =>
  bytes.subarray(0, 1024).includes(0) && !markOf(bytes) && !unmarkedUtf16(bytes);

/** `culture` settles the guess for a text that is not Unicode. */
export function decode(bytes: Buffer, culture?: string): Decoded {
  const marked = markOf(bytes);
  const hasMark = marked !== undefined;
  const encoding = marked?.[0] ?? unmarkedUtf16(bytes) ?? "UTF-8";
  if (encoding !== "UTF-8") return { text: iconv().decode(bytes, encoding), encoding, hasMark, faults: [] };

  const body = hasMark ? bytes.subarray(3) : bytes;
  if (isUtf8(body)) {
    const text = isAscii(body) ? body.toString("latin1") : body.toString().replace(/^\ufeff+/, "");
    return { text, encoding, hasMark, faults: [] };
  }
  const guess = decodeLegacy(body, culture);
  const lossy = withUnixLineEnds(body.toString());
  const message = `the encoding is not UTF-8, so the file was read as ${guess.encoding}, which is a guess; save it as UTF-8`;
  return { ...guess, hasMark, faults: [warningAt(lineAt(lossy, lossy.indexOf("\ufffd")), message)] };
}

export function withUnixLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** For the config, templates and other files that are only read. */
export function decodeText(bytes: Buffer, culture?: string): string {
  return withUnixLineEnds(decode(bytes, culture).text);
}

/** The bytes of `text` saved the way `original` was, or UTF-8 if that encoding cannot hold it. */
export function encodeLike(original: Decoded, text: string, culture?: string): Buffer {
  const { encoding, hasMark } = original;
  if (encoding === "UTF-8") return Buffer.from(hasMark ? `\ufeff${text}` : text);
  const bytes = iconv().encodingExists(encoding) ? iconv().encode(text, encoding, { addBOM: hasMark }) : undefined;
  return bytes && decode(bytes, culture).text === text ? bytes : Buffer.from(text);
}

/** Text has no NUL bytes, but in UTF-16 every ASCII character brings one, always on the same side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 1024);
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined;
  const [even = 0, odd = 0] = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(even, odd) < Math.max(2, sample.length / 40)) return undefined;
  if (odd > even * 3) return "UTF-16LE";
  return even > odd * 3 ? "UTF-16BE" : undefined;
}
