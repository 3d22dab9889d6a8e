import Negotiator from "negotiator";
import { memoByText } from "../../base/memo.js";
import { htmlType, jsonType } from "../headers.js";

export type Encoding = "br" | "gzip" | "identity";

// Browsers send the same few headers again and again, and parsing one costs more than a cached page does.
const mostRemembered = 200;

const jsonFirst = memoByText(
  (accept) => new Negotiator({ headers: { accept } }).mediaType([htmlType, jsonType]) === jsonType,
  mostRemembered,
);

export function prefersJson(accept: string | undefined): boolean {
  return accept !== undefined && jsonFirst(accept);
}

const encodings: Encoding[] = ["br", "gzip", "identity"];

const bestEncoding = memoByText((header): Encoding => {
  // Of those with equal weight the first wins, and in this order that is the one which compresses best.
  const sorted = header
    .toLowerCase()
    .split(/\s*,\s*/)
    .sort()
    .join();
  const best = new Negotiator({ headers: { "accept-encoding": sorted } }).encoding(encodings);
  return encodings.find((encoding) => encoding === best) ?? "identity";
}, mostRemembered);

export function chooseEncoding(acceptEncoding: string | undefined): Encoding {
  return acceptEncoding === undefined ? "identity" : bestEncoding(acceptEncoding);
}
