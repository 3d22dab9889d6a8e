// A PDF is searched and not parsed, so that a name counts even where a later edit has only covered it up.

import { constants, inflateSync } from "node:zlib";
import { orUndefined } from "../../base/errors.js";
import { endsOf, type FileInParts } from "./parts.js";

// Programs put a document's properties near its start or its end.
const bytesOfEachEnd = 8 * 1024 * 1024;
const mostInflatedBytes = 4 * 1024 * 1024;
const mostStreams = 50;

export const isPdf = (start: Buffer): boolean => start.toString("latin1", 0, 5) === "%PDF-";

export async function namesAuthor(file: FileInParts): Promise<boolean> {
  return (await endsOf(file, bytesOfEachEnd)).some((bytes) => {
    const text = bytes.toString("latin1");
    return hasAuthor(text) || packedParts(text, bytes).some((packed) => hasAuthor(inflated(packed)));
  });
}

/** The bytes from the start of each stream that holds objects or XMP. Only the first and last few streams are taken. */
function packedParts(text: string, bytes: Buffer): Buffer[] {
  const streams = [...text.matchAll(/\/Type\s{0,9}\/(?:ObjStm|Metadata).{0,500}?stream\r?\n/gs)];
  return streams
    .filter((_, index) => index < mostStreams / 2 || index >= streams.length - mostStreams / 2)
    .map((match) => bytes.subarray(match.index + match[0].length));
}

function inflated(packed: Buffer): string {
  const options = { maxOutputLength: mostInflatedBytes, finishFlush: constants.Z_SYNC_FLUSH };
  // A stream that cannot be inflated is encrypted or damaged, or it was not compressed and has been searched already.
  return orUndefined(() => inflateSync(packed, options).toString("latin1")) ?? "";
}

/** A string with nothing in it but spaces and the mark of UTF-16, in either of a PDF's two spellings. */
const blank = /^\s*(?:\((?:\xfe\xff|\\376\\377)?\s*\)|<\s*(?:[Ff][Ee][Ff]{2})?\s*>)/;

function hasAuthor(text: string): boolean {
  const values = [...text.matchAll(/\/Author(?:\s{1,9}(\d{1,10})\s{1,9}\d{1,5}\s{1,9}R|(?=\s{0,9}[(<]))/g)];
  const isNamed = values.some(({ 0: key, 1: object, index }, count) => {
    // A name that is kept in an object that cannot be found, or one among very many, is taken to be there.
    if (count > 100) return true;
    const target = object ? new RegExp(`(?<!\\d)${object} \\d+ obj(.{0,40})`, "s").exec(text)?.[1] : undefined;
    return !blank.test(object ? (target ?? "") : text.slice(index + key.length, index + key.length + 40));
  });
  const creators = text.matchAll(/<(dc:creator|pdf:Author)\b[^<>]{0,200}(?<!\/)>(.{0,2000}?)<\/\1>/gs);
  return isNamed || [...creators].some(([, , inner = ""]) => /\S/.test(inner.replace(/<[^<>]*>/g, "")));
}
