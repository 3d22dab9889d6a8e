import { crc32, inflateSync } from "node:zlib";
import { orUndefined } from "../../base/errors.js";
import { isHarmlessExif, orientationOnly } from "./exif.js";
import { type Secret, secretsIn } from "./secrets.js";
import type { Splice } from "./splices.js";

/** Pixels, colour and animation. */
const harmlessChunks = new Set(
  "IHDR PLTE IDAT IEND CgBI tRNS gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT bKGD pHYs hIST sPLT tIME acTL fcTL fdAT".split(
    " ",
  ),
);
const textChunks = new Set(["tEXt", "zTXt", "iTXt"]);
/** The program, dates, and the source that a diagram editor needs to open its drawing again. */
const harmlessKeyword = /^(Software|Creation Time|date:\w+|mxfile|application\/vnd\.excalidraw\+json)$/;

export function* pngRemovals(file: Buffer): Generator<Splice> {
  for (let start = 8, end = 0; start < file.length; start = end) {
    const kind = file.toString("latin1", start + 4, start + 8);
    end = start + 12 + file.readUInt32BE(start);
    if (end > file.length || !/^[a-z]{4}$/i.test(kind)) throw new RangeError("a damaged chunk");
    const data = file.subarray(start + 8, end - 4);
    if (kind === "IEND") return yield { start: end, end: file.length };
    if (kind === "eXIf") {
      if (!isHarmlessExif(data)) yield { start, end, bytes: chunk(kind, orientationOnly(data)) };
    } else if (textChunks.has(kind)) {
      const keyword = data.toString("latin1", 0, Math.max(0, data.indexOf(0)));
      if (!harmlessKeyword.test(keyword))
        yield { start, end, secrets: orUndefined(() => secretsInText(kind, keyword, data)) ?? [] };
    } else if (!harmlessChunks.has(kind)) yield { start, end };
  }
}

function chunk(kind: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(kind), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function secretsInText(kind: string, keyword: string, data: Buffer): Secret[] {
  if (/^(Author|Copyright|exif:Artist)$/.test(keyword)) return ["an owner's name"];
  const text = kind === "zTXt" ? inflateSync(data.subarray(keyword.length + 2), { maxOutputLength: 1 << 20 }) : data;
  if (!keyword.startsWith("Raw profile")) return secretsIn(text);
  // ImageMagick's form: a name and a length, each on a line, and then hexadecimal digits.
  return secretsIn(Buffer.from(text.toString("latin1").split("\n").slice(3).join(""), "hex"));
}
