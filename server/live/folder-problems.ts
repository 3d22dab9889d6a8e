import { existsSync } from "node:fs";
import { join } from "node:path";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { isShallow } from "../git/repository.js";
import type { Site } from "../site/site.js";

const usualFolders = ["_posts", "docs/_posts", "source/_posts", "content/posts", "content/blog", "content", "posts"];

/** What is amiss with the blog's folder and repository. `trouble` is why a repository that is there cannot be used. */
export function folderProblems(
  { place, configFile, layout, repository }: Pick<Site, "place" | "configFile" | "layout" | "repository">,
  trouble: string | undefined,
): Problem[] {
  const inGit: string[] = [];
  if (trouble) inGit.push(`there is no history, because ${trouble}; mend that to get dates and revisions`);
  if (repository && isShallow(repository))
    inGit.push("this is a shallow clone, so dates from git are unreliable; run: git fetch --unshallow");
  const problems = inFile(
    ".git",
    inGit.map((message) => warningAt(1, message)),
  );

  const has = (folder: string): boolean => existsSync(join(place.dir, folder));
  if (has(layout.articles)) return problems;
  const usual = usualFolders.find(has);
  const fix = usual
    ? `set articleDir: ${usual}`
    : "create it, or set articleDir to where the posts are (. for this folder)";
  const missing = warningAt(configFile.lineOf("articleDir"), `there is no folder "${layout.articles}"; ${fix}`);
  return [...problems, ...inFile(place.configFile, [missing])];
}
