/** The kinds of picture that can carry metadata. `boxed` is JPEG XL or JPEG 2000, and `other` a raw or Photoshop file. */
export type Format = "jpeg" | "png" | "webp" | "gif" | "heif" | "tiff" | "boxed" | "other";

/** How much of a file's start `formatOf` needs. */
export const signatureBytes = 64;

const signatures: readonly (readonly [Format, RegExp])[] = [
  ["jpeg", /^\xff\xd8\xff/],
  ["png", /^\x89PNG\r\n/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["gif", /^GIF8[79]a/],
  ["heif", /^.{4}ftyp(.{4})*(avi[fs]|hei[cxms]|hev[cxms]|mif[12]|msf1)/s],
  ["tiff", /^(II[*+]\0|MM\0[*+])/],
  ["boxed", /^\0\0\0\f(JXL |jP {2})\r\n/],
  ["other", /^(.{4}ftypcrx |IIR[OS].\0|MMOR\0|IIU\0|FUJIFILMCCD-RAW|8BPS\0|\0MRM)/s],
];

/** By a file's content, whatever its name. */
export function formatOf(start: Buffer): Format | undefined {
  const text = start.toString("latin1", 0, signatureBytes);
  return signatures.find(([, signature]) => signature.test(text))?.[0];
}

/** Whether every browser shows it, and it does not move. `start` must reach as far as the first pixels. */
export function isStillPhoto(start: Buffer): boolean {
  const [format, brands] = [formatOf(start), start.toString("latin1", 0, signatureBytes)];
  if (format === "png") return !start.includes("\0\0\0\bacTL");
  if (format === "webp") return !(brands.startsWith("VP8X", 12) && (start[20] ?? 0) & 0x02);
  if (format === "heif") return brands.includes("avif") && !brands.includes("avis");
  return format === "jpeg";
}

/** Whether all its pixels are in memory at once while it is resized. A plain JPEG or PNG passes through in strips. */
export function isDecodedWhole(start: Buffer): boolean {
  const format = formatOf(start);
  if (format === "png") return start[28] !== 0;
  if (format !== "jpeg") return true;
  for (let at = 2; at + 4 <= start.length && start[at] === 0xff; at += 2 + start.readUInt16BE(at + 2)) {
    const marker = start.readUInt8(at + 1);
    // The first two kinds of frame are sequential, and the third is progressive.
    if (marker >= 0xc0 && marker <= 0xc2) return marker === 0xc2;
  }
  return true;
}
