import PQueue from "p-queue";
import { decodeLeniently } from "../base/percent-encoding.js";
import { present } from "../base/present.js";
import { poolSize } from "../base/worker-pool.js";
import { inFile, type Problem, quoted, warningAt } from "../content/problem.js";
import { compareText } from "../files/file-paths.js";
import type { Rendered } from "../markdown/types.js";
import { servedFiles } from "../site/addresses/served-files.js";
import { locate } from "../site/addresses/what-is-at.js";
import { pictureProblems } from "../site/pictures/picture-problems.js";
import { postAt } from "../site/posts/backlinks.js";
import { isAtItsPath } from "../site/posts/catalog.js";
import { conflictIn } from "../site/posts/conflict-markers.js";
import type { Post } from "../site/posts/post.js";
import { renderDocument, renderPost } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";

/** Everything that is wrong with a blog, drafts included. */
export async function checkSite(site: Site): Promise<Problem[]> {
  const problems = [...site.problems, ...(await checkTexts(site))];
  for (const [path, file] of servedFiles(site)) {
    const message = `${quoted(path)} is also a page's or the theme's URL, so this file cannot be reached there; rename it`;
    if ((await locate(site, path))?.type !== "file") problems.push({ file, ...warningAt(1, message) });
  }
  problems.push(...(await pictureProblems(site, site.files.keys())));
  return problems.sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
}

export async function checkTexts(site: Site): Promise<Problem[]> {
  const queue = new PQueue({ concurrency: 2 * poolSize });
  return (await queue.addAll(site.catalog.everything.map((post) => () => checkText(site, post)))).flat();
}

/** What only rendering a post can find. */
export async function checkText(site: Site, post: Post, given?: Rendered): Promise<Problem[]> {
  // A draft's own images are not missing: they appear when it does.
  const isShown = isAtItsPath(site.catalog, post);
  const rendered =
    given ?? (await (isShown ? renderPost(site, post) : renderDocument(site, post, () => "about:blank")));
  const faults = [...present([await conflictIn(site, post.source)]), ...rendered.faults];
  for (const { url, written, line } of rendered.internalLinks) {
    const [, address = "", fragment] = /^([^?#]*)[^#]*#(.+)$/.exec(url) ?? [];
    if (!fragment || fragment === "top" || post.kind === "sidebar") continue;
    const target = postAt(site, address);
    const ids = address === "" ? rendered.ids : target && (await renderPost(site, target)).ids;
    if (ids && !ids.has(decodeLeniently(fragment)) && !ids.has(fragment)) {
      faults.push(
        warningAt(line(), `the link ${quoted(written)} names a heading that is not there; correct the part after #`),
      );
    }
  }
  return inFile(post.file, faults);
}
