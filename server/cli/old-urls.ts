import type { Fault } from "../content/problem.js";
import { errorAt, inFile, type Problem } from "../content/problem.js";
import { arrivalAt } from "../moving/arrivals.js";
import { readOldSite } from "../moving/old-site.js";
import type { Site } from "../site/site.js";

/** An error for each URL of the old site that would neither answer nor redirect. */
export async function checkOldUrls(site: Site, file: string): Promise<Problem[]> {
  const old = readOldSite(file);
  if (!("listed" in old)) return [old];
  const faults: Fault[] = [];
  for (const entry of old.listed) {
    if (!(await arrivalAt(site, entry)))
      faults.push(
        errorAt(
          entry.line,
          `"${entry.url}" would not answer; add its path to redirects in the config, or to the aliases of the post that it should lead to`,
        ),
      );
  }
  return inFile(file, faults);
}
