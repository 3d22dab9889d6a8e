import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import type { FileInfo } from "../../files/tree.js";
import { openFile } from "../../site/addresses/served-files.js";
import type { Site } from "../../site/site.js";
import { fileHeaders, typeOfFile } from "../headers.js";
import { judge } from "./conditions.js";
import { etagOf, Prepared } from "./prepared.js";

/** The file on disk is no longer the one that the site listed. */
export class StaleFileError extends Error {}

export const largestCachedFile = 256 * 1024;

async function open(site: Site, file: string): Promise<FileHandle> {
  const handle = await openFile(site, file);
  if (!handle) throw new StaleFileError();
  return handle;
}

export async function prepareFile(site: Site, file: string, headers: readonly string[]): Promise<Prepared> {
  const handle = await open(site, file);
  const body = await handle.readFile().finally(() => handle.close());
  const type = typeOfFile(file);
  return new Prepared({ type, body, headers: [...headers, ...fileHeaders(site, type)], takesRanges: true });
}

const etags = new WeakMap<FileInfo, Promise<string>>();

async function hashOf(site: Site, file: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const chunk of (await open(site, file)).createReadStream()) hash.update(chunk);
  return etagOf(hash.digest("base64url"));
}

/** Sends a file of any size from disk. */
export async function streamFile(
  site: Site,
  file: string,
  given: readonly string[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const info = site.files.get(file);
  if (!info) throw new StaleFileError();
  const hashing = etags.get(info) ?? hashOf(site, file);
  etags.set(info, hashing);
  hashing.catch(() => etags.delete(info));
  const etag = await hashing;

  const type = typeOfFile(file);
  const shared = [...given, ...fileHeaders(site, type), "ETag", etag, "Accept-Ranges", "bytes"];
  const verdict = judge(request, etag, info.size);
  if (verdict.status === 304) return void response.writeHead(304, shared).end();
  if (verdict.status === 412 || verdict.status === 416)
    return void response.writeHead(verdict.status, verdict.headers).end();
  const { status, headers, start, end } =
    verdict.status === 206
      ? verdict
      : { status: 200, headers: ["Content-Length", String(info.size)], start: 0, end: info.size - 1 };
  const handle = request.method === "HEAD" || end < start ? undefined : await open(site, file);
  response.writeHead(status, ["Content-Type", type, ...shared, ...headers]);
  // A reader who leaves halfway is no fault.
  if (handle) await pipeline(handle.createReadStream({ start, end }), response).catch(() => {});
  else response.end();
}
