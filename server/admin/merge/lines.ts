import { type Clash, mergeFile } from "../../git/merge-file.js";
import { GitError } from "../../git/process.js";

/** Merged text, and between it the passages in conflict. */
export type MergedLines = readonly (string | Clash)[];

type Sides<Value> = Readonly<Record<keyof Clash, Value>>;

export function ofEachSide<From, To>({ base, yours, theirs }: Sides<From>, read: (side: From) => To): Sides<To> {
  return { base: read(base), yours: read(yours), theirs: read(theirs) };
}

/** The value of whichever side changed it; undefined if they changed it in different ways. */
export function agreed<Value>({ base, yours, theirs }: Sides<Value>): { value: Value } | undefined {
  if (theirs === base || theirs === yours) return { value: yours };
  return yours === base ? { value: theirs } : undefined;
}

/**
 * Git calls it a conflict if two writers reword neighbouring lines, which in prose are unrelated. Both stand, as long as
 * neither has added, removed or moved a line there.
 */
function lineByLine(clash: Clash): string | undefined {
  const { base, yours, theirs } = ofEachSide(clash, (text) => text.split("\n"));
  const isReworded = (side: readonly string[]): boolean =>
    side.length === base.length &&
    side.every(
      (line, index) =>
        line === base[index] || (line.trim() !== "" && base[index]?.trim() !== "" && !base.includes(line)),
    );
  if (!isReworded(yours) || !isReworded(theirs)) return undefined;
  const lines = base.map((line, index) => agreed({ base: line, yours: yours[index], theirs: theirs[index] }));
  return lines.every((line) => line !== undefined) ? lines.map(({ value }) => value).join("\n") : undefined;
}

/** Merges three texts line by line. Each of them must consist of whole lines. */
export async function mergeLines(texts: Clash): Promise<MergedLines> {
  const whole = agreed(texts);
  if (whole) return [whole.value];
  const parts = await mergeFile(texts).catch((error) => {
    // Git is not installed, or takes the text for a binary file.
    if (error instanceof GitError) return [texts];
    throw error;
  });
  return parts.map((part) => (typeof part === "string" ? part : (agreed(part)?.value ?? lineByLine(part) ?? part)));
}
