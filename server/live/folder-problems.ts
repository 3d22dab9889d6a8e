import { existsSync } from "node:fs";
import { join } from "node:path";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { insideBlog } from "../files/blog-folder.js";
import type { Site } from "../site/site.js";

const leavesBlog =
  "this is reached by a link that leaves the blog, so nothing in it is served; move the folder into the blog, or make it a git submodule";

/** What is amiss with the folders that a blog is made from. */
export function folderProblems({ place, layout }: Pick<Site, "place" | "layout">): Problem[] {
  return layout.folders
    .filter((folder) => existsSync(join(place.dir, folder)) && insideBlog(place.dir, folder) === undefined)
    .flatMap((folder) => inFile(folder, [warningAt(1, leavesBlog)]));
}
