import { Parser } from "htmlparser2";
import { onOneLine, ReaderText, startsBlock } from "../content/reader-text.js";
import { diffWithin } from "../content/sequence-diff.js";
import { escapeHtml } from "./html/escape.js";

export interface ProseDiff {
  readonly html: string;
  readonly changed: boolean;
}

export interface ProseText {
  readonly title: string;
  readonly html: string;
}

/** A paragraph, heading or code block as plain text, after one letter that says which. */
type ProseBlock = string;

const wrappers: Readonly<Record<string, readonly [string, string]>> = {
  p: ["<p>", "</p>"],
  h: ['<p class="diff-heading">', "</p>"],
  c: ["<pre>", "</pre>"],
};
// Addresses take part in the comparison between these two marks, and are shown only if they changed.
const [addressStart, addressEnd] = ["\ue000", "\ue001"];
const token = /\ue000[^\ue001]*\ue001|[\u3040-\u9fff]|(?:(?![\u3040-\u9fff])[\p{L}\p{M}\p{N}'’_])+|\s+|./gsu;
const timeoutMs = 300;

/** The newer text with `<ins>` and `<del>` on the words that changed. It compares what readers saw, not the source. */
export function proseDiff(before: ProseText, after: ProseText): ProseDiff {
  const changes = diffWithin(timeoutMs, blocksOf(before), blocksOf(after));
  const parts = changes.flatMap((change, index) => {
    if (change.added) return changes[index - 1]?.removed ? [] : markRun([], change.value);
    if (change.removed)
      return markRun(change.value, changes[index + 1]?.added ? (changes[index + 1]?.value ?? []) : []);
    const head = index > 0 ? change.value.slice(0, 1) : [];
    const tail = index < changes.length - 1 ? change.value.slice(head.length).slice(-1) : [];
    const gap = change.value.length > head.length + tail.length ? ['<p class="diff-gap" aria-hidden="true">⋯</p>'] : [];
    return [...head.map((block) => whole(block)), ...gap, ...tail.map((block) => whole(block))];
  });
  const changed = changes.some(({ added, removed }) => added || removed);
  return { html: changed ? parts.join("\n") : "", changed };
}

function blocksOf({ title, html }: ProseText): ProseBlock[] {
  const blocks: ProseBlock[] = title ? [`h${title}`] : [];
  const addresses: string[] = [];
  const reader = new ReaderText();
  let kind = "p";
  const finish = (next: string): void => {
    const text = kind === "c" ? reader.take().slice(1).trimEnd() : onOneLine(reader.take());
    if (text) blocks.push(kind + text);
    kind = next;
  };
  new Parser({
    onopentag(tag, attributes) {
      const { href, src, alt = "", "data-picture": lostPicture } = attributes;
      if (startsBlock(tag)) finish(tag === "pre" ? "c" : /^h\d/.test(tag) ? "h" : "p");
      if (tag === "img") reader.add(`[${alt}]${addressStart}${src}${addressEnd}`);
      if (tag === "svg") reader.add("[");
      reader.open(tag, attributes);
      if (tag === "a") addresses.push(href && !href.startsWith("#") ? addressStart + href + addressEnd : "");
      if (lostPicture) reader.add(addressStart + lostPicture + addressEnd);
    },
    ontext: (part) => reader.add(part.replace(/[\ue000\ue001]/g, "")),
    onclosetag(tag) {
      if (tag === "a") reader.add(addresses.pop() ?? "");
      reader.close();
      if (tag === "svg") reader.add("]");
      if (startsBlock(tag)) finish("p");
    },
  }).end(html);
  finish("p");
  return blocks;
}

const tokensOf = (block: ProseBlock): string[] => block.slice(1).match(token) ?? [];

function wrap(block: ProseBlock, inner: string): string {
  const [open, close] = wrappers[block.charAt(0)] ?? ["", ""];
  return open + inner + close;
}

function show(tokens: readonly string[], mark?: "ins" | "del"): string {
  const text = tokens
    .map((part) => (part.startsWith(addressStart) ? (mark ? ` ⟨${part.slice(1, -1)}⟩` : "") : part))
    .join("");
  return mark && text ? `<${mark}>${escapeHtml(text)}</${mark}>` : escapeHtml(text);
}

const whole = (block: ProseBlock, mark?: "ins" | "del"): string => wrap(block, show(tokensOf(block), mark));

/** Pairs each old block with the next new one that resembles it; the rest were removed or added whole. */
function markRun(removed: readonly ProseBlock[], added: readonly ProseBlock[]): string[] {
  const parts: string[] = [];
  let next = 0;
  for (const old of removed) {
    const isOnlyPair = removed.length === 1 && added.length === 1;
    const skipped = isOnlyPair ? 0 : added.slice(next, next + 20).findIndex((block) => resembles(old, block));
    const partner = skipped < 0 ? undefined : added[next + skipped];
    if (partner === undefined) {
      parts.push(whole(old, "del"));
      continue;
    }
    parts.push(...added.slice(next, next + skipped).map((block) => whole(block, "ins")), markWords(old, partner));
    next += skipped + 1;
  }
  return [...parts, ...added.slice(next).map((block) => whole(block, "ins"))];
}

function resembles(a: ProseBlock, b: ProseBlock): boolean {
  const [ours, theirs] = [new Set(tokensOf(a)), new Set(tokensOf(b))];
  return a[0] === b[0] && [...ours].filter((word) => theirs.has(word)).length >= Math.max(ours.size, theirs.size) * 0.4;
}

function markWords(before: ProseBlock, after: ProseBlock): string {
  let html = "";
  let removed: string[] = [];
  let added: string[] = [];
  const flush = (): void => {
    const space = removed.at(-1) === " " && added.at(-1) === " " ? removed.pop() && added.pop() : "";
    html += show(removed, "del") + show(added, "ins") + space;
    [removed, added] = [[], []];
  };
  const changes = diffWithin(timeoutMs, tokensOf(before), tokensOf(after));
  for (const [index, change] of changes.entries()) {
    // A lone space between two changes would cut a rewritten phrase into confetti.
    const isBridge = change.value.join("") === " " && index > 0 && index < changes.length - 1;
    if (!change.added && !change.removed && !isBridge) {
      flush();
      html += show(change.value);
      continue;
    }
    if (!change.added) removed = removed.concat(change.value);
    if (!change.removed) added = added.concat(change.value);
  }
  flush();
  return wrap(after, html);
}
