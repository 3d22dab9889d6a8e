import { gitRecords } from "./process.js";

/** The blob of each file below `dir` that has one of the extensions and is as git's index has it. */
export async function unchangedBlobs(dir: string, extensions: readonly string[]): Promise<Map<string, string>> {
  const patterns = extensions.map((extension) => `:(icase)*.${extension}`);
  const blobs = new Map<string, string>();
  // A changed file is listed a second time, under another letter; so is one that git was told not to look at.
  for (const record of await gitRecords(dir, ["ls-files", "-z", "-v", "-s", "-c", "-m", "--", ...patterns])) {
    const [letter, , blob] = record.split(" ");
    const file = record.slice(record.indexOf("\t") + 1);
    if (letter === "H" && blob) blobs.set(file, blob);
    else blobs.delete(file);
  }
  return blobs;
}
