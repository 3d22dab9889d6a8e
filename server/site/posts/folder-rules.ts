// An engine can hide a post from outside it: in its section's index, its folder's data, a layout or the config. Past versions
// are read by today's files, so those from before such a rule last changed may have been hidden in their day.
import { memo } from "../../base/memo.js";
import { isWithin, lastPartOf, parentOf } from "../../files/file-paths.js";
import { lastMatchingChanges } from "../../git/history/matching-changes.js";
import { literalPath } from "../../git/listing.js";
import type { Site } from "../site.js";

/** The words with which engines hide things, and the code that tests a post's data, as a pattern for git. */
const hidingWords = [
  "draft|publish|private|hidden|password|headless|render|status|exclude|ignore|roles|versions|outputs|limit_posts|matrix",
  "(permalink|output|return).*false|^false$|preprocessor|getCollection|filter[(]|data[?]?[.[]",
].join("|");

const folderFiles = ["_index.*", "*.11tydata.*", "*.json"].map((name) => `:(glob)**/${name}`);

/** Whether it is `x/_index.md` or Eleventy's `x/x.json`, which speak only for `x/`. */
const isFolderFile = (file: string): boolean =>
  lastPartOf(file).startsWith("_index.") ||
  lastPartOf(file).includes(".11tydata.") ||
  (lastPartOf(file).startsWith(`${lastPartOf(parentOf(file))}.`) && file.endsWith(".json"));

/** Gives the function that says when a rule that can hide a file of the blog last changed. */
export const ruleChangesOf = memo(async ({ place, format }: Site): Promise<(file: string) => number> => {
  const configs = [...format.configTexts.keys()].filter((file) => !file.startsWith("../"));
  const shared = [...configs, ...format.ruleFolders];
  const changes = await lastMatchingChanges(place.dir, hidingWords, [...folderFiles, ...shared.map(literalPath)]);
  const isShared = (file: string): boolean => shared.some((one) => isWithin(one, file));
  const rules = [...changes]
    .filter(([file]) => isFolderFile(file) || isShared(file))
    .map(([file, time]) => ({
      folder: isFolderFile(file) && (configs.includes(file) || !isShared(file)) ? parentOf(file) : "",
      time,
    }));
  return (file) => Math.max(-Infinity, ...rules.filter(({ folder }) => isWithin(folder, file)).map(({ time }) => time));
});
