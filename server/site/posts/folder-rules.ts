// An engine can hide a post from outside it: in its section's index, its folder's data or the config. Past versions
// are read by today's files, so those from before such a rule last changed may have been hidden in their day.
import { memo } from "../../base/memo.js";
import { isWithin, lastPartOf, parentOf } from "../../files/file-paths.js";
import { lastMatchingChanges } from "../../git/history/matching-changes.js";
import { literalPath } from "../../git/listing.js";
import type { Site } from "../site.js";

/** The words with which engines hide things, as a pattern for git. */
const hidingWords =
  "draft|publish|private|hidden|password|headless|render|status|exclude|ignore|(permalink|output).*false";

const folderFiles = ["_index.*", "*.11tydata.*", "*.json"].map((name) => `:(glob)**/${name}`);

/** Whether it is `x/_index.md` or Eleventy's `x/x.json`, which speak only for `x/`. */
const isFolderFile = (file: string): boolean =>
  lastPartOf(file).startsWith("_index.") ||
  lastPartOf(file).includes(".11tydata.") ||
  lastPartOf(file) === `${lastPartOf(parentOf(file))}.json`;

/** Gives the function that says when a rule that can hide a file of the blog last changed. */
export const ruleChangesOf = memo(async ({ place, engine }: Site): Promise<(file: string) => number> => {
  const configs = [...(engine?.configTexts.keys() ?? [])].filter((file) => !file.startsWith("../"));
  const changes = await lastMatchingChanges(place.dir, hidingWords, [...folderFiles, ...configs.map(literalPath)]);
  const rules = [...changes]
    .filter(([file]) => isFolderFile(file) || configs.includes(file))
    .map(([file, time]) => ({ folder: isFolderFile(file) ? parentOf(file) : "", time }));
  return (file) => Math.max(-Infinity, ...rules.filter(({ folder }) => isWithin(folder, file)).map(({ time }) => time));
});
