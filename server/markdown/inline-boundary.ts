import type { Token } from "marked";

/** Whether the inline tokens so far end in the middle of a word, where `$` and `==` are only signs. */
export function followsWord(before: readonly Token[]): boolean {
  return /[a-z\d]/i.test(before.at(-1)?.raw.at(-1) ?? "");
}

/** The last character typed before this point in a run of inline text, or "" at its start. */
export const characterBefore = (before: readonly Token[]): string => before.at(-1)?.raw.at(-1) ?? "";
