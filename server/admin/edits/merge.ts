import { diffWithin, type Run } from "../../content/sequence-diff.js";

/** Replaces the base's lines from `start` up to `end`. */
interface Hunk {
  readonly side: number;
  readonly start: number;
  end: number;
  lines: string[];
}

export const conflictMarker = "<<<<<<< yours";

export const diffLines = (before: string[], after: string[]): Run[] => diffWithin(1000, before, after);

/** A three-way merge by lines. Unlike git's, it lets edits to neighbouring lines both stand: in prose they are unrelated. */
export function mergeTexts(base: string, yours: string, theirs: string): { text: string; isClean: boolean } {
  const original = base.split("\n");
  const all = [yours, theirs].flatMap((text, side) => hunksOf(original, text.split("\n"), side));
  const hunks = all.filter((hunk) => hunk.start < hunk.end || !all.some((other) => alsoInserts(other, hunk)));
  hunks.sort((a, b) => a.start - b.start || a.end - b.end);

  const parts: string[][] = [];
  let isClean = true;
  let at = 0;
  for (let first = hunks.shift(); first; first = hunks.shift()) {
    const group = [first];
    const { start } = first;
    let { end } = first;
    // Two insertions at one place clash too, since nothing says which comes first.
    for (let next = hunks[0]; next && (next.start < end || next.end === start); next = hunks[0]) {
      end = Math.max(end, next.end);
      group.push(...hunks.splice(0, 1));
    }
    const sides = [...new Set(group.map(({ side }) => side))].sort();
    const [ours = [], other = ours] = sides.map((side) =>
      applied(
        original,
        start,
        end,
        group.filter((hunk) => hunk.side === side),
      ),
    );
    const agrees = JSON.stringify(ours) === JSON.stringify(other);
    isClean &&= agrees;
    parts.push(
      original.slice(at, start),
      agrees ? ours : [conflictMarker, ...ours, "=======", ...other, ">>>>>>> theirs"],
    );
    at = end;
  }
  return { text: [...parts, original.slice(at)].flat().join("\n"), isClean };
}

/** Whether a longer change by the other side begins or ends with the same insertion, as after a save that was sent twice. */
function alsoInserts(other: Hunk, { side, start, lines }: Hunk): boolean {
  if (other.side === side || other.start === other.end || other.lines.length <= lines.length) return false;
  const edge =
    other.end === start
      ? other.lines.slice(-lines.length)
      : other.start === start
        ? other.lines.slice(0, lines.length)
        : undefined;
  return edge?.join("\n") === lines.join("\n");
}

function hunksOf(original: string[], changed: string[], side: number): Hunk[] {
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of diffLines(original, changed)) {
    if ((added || removed) && hunks.at(-1)?.end !== at) hunks.push({ side, start: at, end: at, lines: [] });
    const hunk = hunks.at(-1);
    if (!added) at += value.length;
    if (hunk && added) hunk.lines = hunk.lines.concat(value);
    if (hunk && removed) hunk.end = at;
  }
  return hunks;
}

function applied(original: readonly string[], start: number, end: number, hunks: readonly Hunk[]): string[] {
  const parts = hunks.map((hunk, i) => [...original.slice(hunks[i - 1]?.end ?? start, hunk.start), ...hunk.lines]);
  return [...parts, original.slice(hunks.at(-1)?.end ?? start, end)].flat();
}
