import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import type { FileInfo } from "../../files/tree.js";
import { type FilePiece, lengthOf, piecesOf } from "../../images/metadata/splices.js";
import { chunksOf, digestOf, type OpenFile, openFile, StaleFileError } from "../../site/file-content.js";
import { outgoing, strippingOf } from "../../site/pictures/stripping.js";
import type { Site } from "../../site/site.js";
import { HttpError } from "../failures.js";
import { fileHeaders, typeOfFile } from "../headers.js";
import { headersOfWhole, judge } from "./conditions.js";
import { etagOf, Prepared } from "./prepared.js";

export const largestCachedFile = 256 * 1024;

/** A picture whose metadata cannot be removed. */
export class HeldBackError extends HttpError {
  readonly file: string;

  constructor(file: string) {
    super(404, "This picture is held back; donabe check says why");
    this.file = file;
  }
}

/** Prepares the response for a file of the blog or the theme whose bytes have been read already. */
export function prepareFile(site: Site, file: string, bytes: Buffer, headers: readonly string[]): Prepared {
  const body = outgoing(site, bytes);
  if (!body) throw new HeldBackError(file);
  const type = typeOfFile(file);
  return new Prepared({ type, body, headers: [...headers, ...fileHeaders(site, type)], takesRanges: true });
}

/** A stretch of what the pieces add up to. */
async function* contentOf(handle: OpenFile, pieces: FilePiece[], start: number, end: number): AsyncGenerator<Buffer> {
  let at = 0;
  for (const piece of pieces) {
    const [from, to] = [Math.max(0, start - at), Math.min(lengthOf(piece), end - at)];
    at += lengthOf(piece);
    if (from >= to) continue;
    if (Buffer.isBuffer(piece)) yield piece.subarray(from, to);
    else yield* chunksOf(handle, piece.start + from, piece.start + to);
  }
}

const etags = new WeakMap<FileInfo, Promise<string>>();

async function hashOf(site: Site, file: string): Promise<string> {
  const digest = await digestOf(site, file, createHash("sha1"));
  return etagOf(digest.toString("base64url"));
}

/** Sends a file of any size from disk, a picture without its metadata. */
export async function streamFile(
  site: Site,
  file: string,
  given: readonly string[],
  response: ServerResponse,
): Promise<void> {
  const info = site.files.get(file);
  if (!info) throw new StaleFileError(file);
  const splices = (await strippingOf(site, file))?.splices;
  if (!splices) throw new HeldBackError(file);
  const pieces = piecesOf(info.size, splices);
  const size = pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);
  const hashing = etags.get(info) ?? hashOf(site, file);
  etags.set(info, hashing);
  hashing.catch(() => etags.delete(info));
  const etag = splices.length > 0 ? (await hashing).replace(/"$/, `-${size}"`) : await hashing;

  const type = typeOfFile(file);
  const shared = [...given, ...fileHeaders(site, type), "Accept-Ranges", "bytes"];
  const representation = { type, etag, shared, rangeSize: size };
  const whole = { status: 200, headers: headersOfWhole(representation, size), start: 0, end: size };
  const { status, headers, start, end } = judge(response.req, representation) ?? whole;
  const hasBody = response.req.method !== "HEAD" && end > start;
  const handle = hasBody ? await openFile(site, file) : undefined;
  if (hasBody && !handle) throw new StaleFileError(file);
  response.writeHead(status, headers);
  if (!handle) return void response.end();
  // A reader who leaves halfway is no fault.
  await pipeline(contentOf(handle, pieces, start, end), response).catch(() => {});
  await handle.close();
}
