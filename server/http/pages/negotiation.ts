import Negotiator from "negotiator";
import { htmlType, jsonType } from "../headers.js";

export type Encoding = "br" | "gzip" | "identity";

/** Browsers send the same few headers again and again, and parsing one costs more than a cached page does. */
function remembering<Answer>(decide: (header: string) => Answer): (header: string) => Answer {
  const answers = new Map<string, Answer>();
  return (header) => {
    let answer = answers.get(header);
    if (answer === undefined) {
      if (answers.size >= 200) answers.clear();
      answer = decide(header);
      answers.set(header, answer);
    }
    return answer;
  };
}

const jsonFirst = remembering(
  (accept) => new Negotiator({ headers: { accept } }).mediaType([htmlType, jsonType]) === jsonType,
);

export function prefersJson(accept: string | undefined): boolean {
  return accept !== undefined && jsonFirst(accept);
}

const encodings: Encoding[] = ["br", "gzip", "identity"];

const bestEncoding = remembering((header): Encoding => {
  // Of those with equal weight the first wins, and in this order that is the one which compresses best.
  const sorted = header
    .toLowerCase()
    .split(/\s*,\s*/)
    .sort()
    .join();
  const best = new Negotiator({ headers: { "accept-encoding": sorted } }).encoding(encodings);
  return encodings.find((encoding) => encoding === best) ?? "identity";
});

export function chooseEncoding(acceptEncoding: string | undefined): Encoding {
  return acceptEncoding === undefined ? "identity" : bestEncoding(acceptEncoding);
}
