import type { IncomingMessage } from "node:http";
import parseRange from "range-parser";
import { anyOrigin, neverStore } from "../headers.js";

export const isRead = ({ method }: Pick<IncomingMessage, "method">): boolean => method === "GET" || method === "HEAD";

/** What a 200 response would send. */
export interface Representation {
  readonly type: string;
  /** Empty for an error page. */
  readonly etag: string;
  /** Its headers, apart from those that describe the body. */
  readonly shared: readonly string[];
  readonly modified?: number | undefined;
  /** Its size, or 0 if it takes no ranges. */
  readonly rangeSize: number;
}

/** A head, and the stretch of the body that follows it. */
interface PartialResponse {
  readonly status: number;
  readonly headers: string[];
  readonly start: number;
  readonly end: number;
}

const bodiless = (status: number, ...headers: string[]): PartialResponse => ({ status, headers, start: 0, end: 0 });
// A 412 or 416 depends on the headers of one request, so no cache may keep it.
const refusal = ["Content-Length", "0", ...neverStore, ...anyOrigin];

/** What a request's conditions and range ask for, in the order of RFC 9110, section 13.2.2. Undefined for the whole. */
export function judge(request: IncomingMessage, representation: Representation): PartialResponse | undefined {
  const { type, etag, shared, modified, rangeSize: size } = representation;
  const { "if-match": required, "if-none-match": held, "if-range": begun = etag, range } = request.headers;
  const names = (list: string): boolean => list.trim() === "*" || list.includes(etag);
  if (required !== undefined && !names(required.replaceAll(`W/${etag}`, ""))) return bodiless(412, ...refusal);
  // A weak tag counts here, since a proxy that compresses makes a tag weak.
  if (held !== undefined && names(held))
    return isRead(request) ? bodiless(304, ...shared, "ETag", etag) : bodiless(412, ...refusal);
  if (held === undefined && modified && isRead(request)) {
    const since = Date.parse(request.headers["if-modified-since"] ?? "");
    // A later date than now comes from a wrong clock, and would hide every change until then.
    if (since >= modified && since <= Math.max(modified, Date.now() + 1000))
      return bodiless(304, ...shared, "ETag", etag);
  }
  if (size === 0 || !range?.startsWith("bytes=") || request.method !== "GET" || begun !== etag) return undefined;

  // The parser would drop a suffix that is longer than the file.
  const fitted = range.replace(/(?<=[=,] ?-)\d+/g, (length) => String(Math.min(Number(length), size)));
  const ranges = parseRange(size, fitted, { combine: true });
  if (ranges === -1) return bodiless(416, "Content-Range", `bytes */${size}`, ...refusal);
  // HTTP allows a request for several ranges to be answered with the whole body.
  if (ranges === -2 || ranges.length > 1 || !ranges[0]) return undefined;
  const { start, end } = ranges[0];
  const part = ["Content-Range", `bytes ${start}-${end}/${size}`, "Content-Length", String(end - start + 1)];
  return { status: 206, headers: ["Content-Type", type, ...shared, "ETag", etag, ...part], start, end: end + 1 };
}

/** The headers of a response that sends all of a body of `size` bytes. */
export function headersOfWhole({ type, etag, shared }: Representation, size: number): string[] {
  return ["Content-Type", type, "Content-Length", String(size), ...(etag ? ["ETag", etag] : []), ...shared];
}
