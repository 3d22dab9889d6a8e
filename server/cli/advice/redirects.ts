import { type Problem, quoted, warningAt } from "../../content/problem.js";
import { compareText } from "../../files/file-paths.js";
import { redirectsOf } from "../../site/addresses/redirects.js";
import { locate } from "../../site/addresses/what-is-at.js";
import type { Site } from "../../site/site.js";

/** The redirects that are not used, or that lead nowhere. */
export async function redirectAdviceFor(site: Site): Promise<Problem[]> {
  const { exact, problems } = redirectsOf(site);
  const found = [...problems];
  for (const { from, to, file, line } of exact.values()) {
    let location = await locate(site, from);
    const isUsed = location?.type === "redirect";
    for (let steps = 0; location?.type === "redirect" && !location.address?.includes("//"); steps++)
      location = steps < 10 ? await locate(site, location.path) : undefined;
    if (!location)
      found.push({
        file,
        ...warningAt(line, `the redirect to ${quoted(to)} leads to nothing, or round in a circle; correct it`),
      });
    else if (!isUsed)
      found.push({
        file,
        ...warningAt(line, `${quoted(from)} is a page or a file, so it is not redirected; remove one of them`),
      });
  }
  return found.sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
}
