const unspaced = /[\u3040-\u9fff]/g;
// Thai, Lao, Burmese and Khmer spell out their words but put no spaces between them.
const joinedWords = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]{1,300}/g;
const sampledRuns = 50;

let segmenter: Intl.Segmenter | undefined;

/** 220 words a minute; Chinese and Japanese, which have no spaces, at 500 characters. */
export function readingMinutes(text: string): number {
  let words = 1 + wordsWithoutSpaces(text);
  for (let at = text.indexOf(" "); at >= 0; at = text.indexOf(" ", at + 1)) words++;
  const characters = text.length - text.replace(unspaced, "").length;
  return Math.max(1, Math.round(words / 220 + characters / 500));
}

/** Chinese and Japanese are counted by the character, as their writers do. */
export function wordCount(text: string): number {
  const spaced = text.replace(unspaced, " x ").match(/[\p{L}\p{N}]\S*/gu)?.length ?? 0;
  return Math.round(spaced + wordsWithoutSpaces(text));
}

/** The words that counting spaces misses. Finding them is slow, so a long text is judged by its start. */
function wordsWithoutSpaces(text: string): number {
  const runs = text.match(joinedWords);
  if (!runs) return 0;
  segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
  const sample = runs.slice(0, sampledRuns);
  let missed = 0;
  for (const run of sample) missed += [...segmenter.segment(run)].length - 1;
  return (missed * runs.join("").length) / sample.join("").length;
}
