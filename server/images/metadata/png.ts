import { crc32, inflateSync } from "node:zlib";
import { isHarmlessExif, orientationOnly } from "./exif.js";
import { type Removal, removal, type Secret, secretsIn, trailer } from "./secrets.js";

/** Pixels, colour and animation. */
const harmlessChunks = new Set(
  "IHDR PLTE IDAT IEND CgBI tRNS gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT bKGD pHYs hIST sPLT tIME acTL fcTL fdAT".split(
    " ",
  ),
);
const textChunks = new Set(["tEXt", "zTXt", "iTXt"]);
/** The program, dates, and the source that a diagram editor needs to open its drawing again. */
const harmlessKeyword = /^(Software|Creation Time|date:\w+|mxfile|application\/vnd\.excalidraw\+json)$/;

export function pngRemovals(file: Buffer): Removal[] {
  const removals: Removal[] = [];
  for (let at = 8; at < file.length; ) {
    const kind = file.toString("latin1", at + 4, at + 8);
    const end = at + 12 + file.readUInt32BE(at);
    if (end > file.length || !/^[a-z]{4}$/i.test(kind)) throw new RangeError("a damaged chunk");
    const data = file.subarray(at + 8, end - 4);
    if (kind === "IEND") return [...removals, ...trailer(file, end)];
    if (kind === "eXIf") {
      if (!isHarmlessExif(data)) removals.push(removal(file, at, end, chunk(kind, orientationOnly(data))));
    } else if (textChunks.has(kind)) {
      const keyword = data.toString("latin1", 0, Math.max(0, data.indexOf(0)));
      if (!harmlessKeyword.test(keyword))
        removals.push({ ...removal(file, at, end), secrets: secretsInText(kind, keyword, data) });
    } else if (!harmlessChunks.has(kind)) removals.push(removal(file, at, end));
    at = end;
  }
  return removals;
}

function chunk(kind: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(kind), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function secretsInText(kind: string, keyword: string, data: Buffer): Secret[] {
  if (/^(Author|Copyright|exif:Artist)$/.test(keyword)) return ["an owner's name"];
  try {
    const text = kind === "zTXt" ? inflateSync(data.subarray(keyword.length + 2), { maxOutputLength: 1 << 20 }) : data;
    if (!keyword.startsWith("Raw profile")) return secretsIn(text);
    // ImageMagick's form: a name and a length, each on a line, and then hexadecimal digits.
    return secretsIn(Buffer.from(text.toString("latin1").split("\n").slice(3).join(""), "hex"));
  } catch {
    return [];
  }
}
