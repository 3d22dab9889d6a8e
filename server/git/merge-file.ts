import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runGit } from "./process.js";

/** Lines that both sides changed, or that one changed beside the other's. Each text is of whole lines. */
export interface Clash {
  readonly base: string;
  readonly yours: string;
  readonly theirs: string;
}

/** Git's exit code is the number of conflicts. */
const conflictCounts = Array.from({ length: 127 }, (_, index) => index + 1);

/** Git's three-way merge of texts that each end with a line break. It needs no repository. */
export async function mergeFile(texts: Clash): Promise<(string | Clash)[]> {
  const sides = ["yours", "base", "theirs"] as const;
  // Longer than any run in the texts, so that no line of theirs is taken for a marker.
  const size = sides
    .flatMap((side) => texts[side].match(/^[<|=>]+/gm) ?? [])
    .reduce((longest, run) => Math.max(longest, run.length + 1), 7);
  const folder = await mkdtemp(join(tmpdir(), "donabe-merge-"));
  try {
    await Promise.all(sides.map((side) => writeFile(join(folder, side), texts[side])));
    const args = ["merge-file", "--stdout", "--diff3", `--marker-size=${size}`, ...sides];
    const { output } = await runGit(folder, args, { allow: conflictCounts });
    const pieces = output.toString().split(new RegExp(`(?<![^\\n])[<|=>]{${size}}[^\\n]*\\n`));
    // Between the markers stand, in turn: merged text, yours, the base and theirs.
    return pieces.flatMap((piece, index): (string | Clash)[] => {
      if (index % 4 === 0) return [piece];
      return index % 4 === 1 ? [{ yours: piece, base: pieces[index + 1] ?? "", theirs: pieces[index + 2] ?? "" }] : [];
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
