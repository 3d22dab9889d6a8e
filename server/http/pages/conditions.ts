import type { IncomingMessage } from "node:http";
import parseRange from "range-parser";
import { anyOrigin, neverStore } from "../headers.js";

export const isRead = ({ method }: Pick<IncomingMessage, "method">): boolean => method === "GET" || method === "HEAD";

/** What a request's conditions and range make of a 200 response. */
type ConditionalResult =
  | { readonly status: 200 | 304 }
  | { readonly status: 412 | 416; readonly headers: string[] }
  /** `end` is inclusive. */
  | { readonly status: 206; readonly headers: string[]; readonly start: number; readonly end: number };

const whole: ConditionalResult = { status: 200 };
// It answers one request only, so no cache may keep it.
const refusal = ["Content-Length", "0", ...neverStore, ...anyOrigin];

/** In the order of RFC 9110, section 13.2.2. `size` is left out for a response that takes no ranges. */
export function judge(request: IncomingMessage, etag: string, size = 0): ConditionalResult {
  const { "if-match": required, "if-none-match": held, "if-range": begun = etag, range } = request.headers;
  const names = (list: string): boolean => list.trim() === "*" || list.includes(etag);
  if (required !== undefined && !names(required.replaceAll(`W/${etag}`, ""))) return { status: 412, headers: refusal };
  // A weak tag counts here, since a proxy that compresses makes a tag weak.
  if (held !== undefined && names(held)) return isRead(request) ? { status: 304 } : { status: 412, headers: refusal };
  return size > 0 && range?.startsWith("bytes=") && request.method === "GET" && begun === etag
    ? part(range, size)
    : whole;
}

/** The whole is also a right answer to several ranges. */
function part(range: string, size: number): ConditionalResult {
  // The parser would drop a suffix that is longer than the file.
  const fitted = range.replace(/(?<=[=,] ?-)\d+/g, (length) => String(Math.min(Number(length), size)));
  const ranges = parseRange(size, fitted, { combine: true });
  if (ranges === -1) return { status: 416, headers: ["Content-Range", `bytes */${size}`, ...refusal] };
  const only = ranges === -2 || ranges.length > 1 ? undefined : ranges[0];
  if (!only) return whole;
  const { start, end } = only;
  const headers = ["Content-Range", `bytes ${start}-${end}/${size}`, "Content-Length", String(end - start + 1)];
  return { status: 206, headers, start, end };
}
