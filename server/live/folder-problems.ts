import { existsSync } from "node:fs";
import { join } from "node:path";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { insideBlog } from "../files/blog-folder.js";
import type { Site } from "../site/site.js";

const usualFolders = ["_posts", "docs/_posts", "source/_posts", "content/posts", "content/blog", "content", "posts"];

const leavesBlog =
  "this is reached by a link that leaves the blog, so nothing in it is served; move the folder into the blog, or make it a git submodule";

/** What is amiss with the folders that a blog is made from. */
export function folderProblems({
  place,
  configFile,
  layout,
}: Pick<Site, "place" | "configFile" | "layout">): Problem[] {
  const has = (folder: string): boolean => existsSync(join(place.dir, folder));
  const problems = layout.folders
    .filter((folder) => has(folder) && insideBlog(place.dir, folder) === undefined)
    .flatMap((folder) => inFile(folder, [warningAt(1, leavesBlog)]));
  if (has(layout.articles)) return problems;
  const usual = usualFolders.find(has);
  const fix = usual
    ? `set articleDir: ${usual}`
    : "create it, or set articleDir to where the posts are (. for this folder)";
  const missing = warningAt(configFile.lineOf("articleDir"), `there is no folder "${layout.articles}"; ${fix}`);
  return [...problems, ...inFile(place.configFile, [missing])];
}
