// A three-way merge of a post: its metadata key by key, and its text by lines.

import { type FrontMatter, readFrontMatter } from "../../content/metadata/front-matter.js";
import { canonicalKey } from "../../content/metadata/values.js";
import { isError } from "../../content/problem.js";
import type { Clash } from "../../git/merge-file.js";
import type { Conflict } from "../browser/messages.js";
import { tomlStatements } from "../metadata/in-toml.js";
import { withFinalNewline } from "../metadata/text-lines.js";
import { blockOf } from "../metadata/with-value.js";
import { agreed, type MergedLines, mergeLines, ofEachSide } from "./lines.js";

export const conflictMarker = "<<<<<<< yours";

/** A post's text in pieces, which give the text again when they are joined. */
interface Pieces {
  /** Undefined if it has no metadata. */
  readonly form: FrontMatter["form"] | undefined;
  /** What stands before the first key, and after the last. */
  readonly opening: string;
  readonly closing: string;
  /** Each key's lines, with the comments that follow it. */
  readonly keys: ReadonlyMap<string, string>;
  readonly body: string;
}

/** Undefined if the keys cannot be told apart by their lines. */
function piecesOf(text: string): Pieces | undefined {
  const front = readFrontMatter(text);
  if (front.faults.some(isError) || front.start) return undefined;
  if (front.form === "none") return { form: undefined, opening: "", closing: "", keys: new Map(), body: text };
  const [start, end] = blockOf(text, front);
  const lineStarts = [0, ...Array.from(text.slice(0, end).matchAll(/\n/g), ({ index }) => index + 1)];
  const starts =
    front.form === "toml"
      ? tomlStatements(text.slice(start, end)).map((key) => ({ ...key, start: start + key.start }))
      : front.entries.map(({ key, line }) => ({ name: key, start: lineStarts[line - 1] ?? end }));
  const keys = new Map(
    starts.map((key, index) => [canonicalKey(key.name), text.slice(key.start, starts[index + 1]?.start ?? end)]),
  );
  const opening = text.slice(0, starts[0]?.start ?? end);
  const pieces = { form: front.form, opening, closing: text.slice(end, front.end), keys, body: text.slice(front.end) };
  const isWhole = [opening, ...keys.values(), pieces.closing, pieces.body].join("") === text;
  return isWhole && keys.size === starts.length && ![...keys.values()].includes("") ? pieces : undefined;
}

/** Orders the keys as `theirs` has them. A key that only `yours` has goes after the key that it follows there. */
function orderOf(yours: Pieces, theirs: Pieces): string[] {
  const order = [...theirs.keys.keys()];
  let next = 0;
  for (const key of yours.keys.keys()) {
    if (!order.includes(key)) order.splice(next, 0, key);
    next = order.indexOf(key) + 1;
  }
  return order;
}

async function mergePieces(base: Pieces, yours: Pieces, theirs: Pieces): Promise<MergedLines> {
  const each = (part: (pieces: Pieces) => string): Clash => ofEachSide({ base, yours, theirs }, part);
  const keys: MergedLines[] = [];
  for (const key of orderOf(yours, theirs)) keys.push(await mergeLines(each(({ keys }) => keys.get(key) ?? "")));
  // Where one side has taken the whole block away, the other's keys still need their fences.
  const fence = (part: (pieces: Pieces) => string): Promise<MergedLines> =>
    mergeLines(each((pieces) => part(pieces.form || !base.form ? pieces : base)));
  const head = [await fence(({ opening }) => opening), ...keys, await fence(({ closing }) => closing)].flat();
  const isGone = (!yours.form || !theirs.form) && keys.flat().every((part) => part === "");
  return [...(isGone ? [] : head), ...(await mergeLines(each(({ body }) => body)))];
}

/** Merges a post. The texts that it gives all have both sides' changes, and differ only in the passages in conflict. */
export async function mergePost(given: Clash): Promise<Omit<Conflict, "yours" | "theirs">> {
  const texts = ofEachSide(given, withFinalNewline);
  const [base, yours, theirs] = [texts.base, texts.yours, texts.theirs].map(piecesOf);
  const forms = new Set([base, yours, theirs].flatMap((pieces) => pieces?.form ?? []));
  // In JSON a key's line depends on the next one, by its comma.
  const isByKey = base && yours && theirs && forms.size === 1 && !forms.has("json") && !agreed(texts);
  const parts = isByKey ? await mergePieces(base, yours, theirs) : await mergeLines(texts);
  const endsLine = agreed(ofEachSide(given, (text) => text.endsWith("\n")));
  const joined = (settle: (clash: Clash) => string): string =>
    parts
      .map((part) => (typeof part === "string" ? part : settle(part)))
      .join("")
      .replace(/\n$/, endsLine?.value ? "\n" : "");
  const between = [""];
  for (const part of parts) between.push(typeof part === "string" ? between.pop() + part : "");
  return {
    passages: parts.filter((part) => typeof part !== "string").map(({ yours, theirs }) => ({ yours, theirs })),
    between,
    withYours: joined(({ yours }) => yours),
    withTheirs: joined(({ theirs }) => theirs),
    marked: joined(({ yours, theirs }) => `${conflictMarker}\n${yours}=======\n${theirs}>>>>>>> theirs\n`),
  };
}
