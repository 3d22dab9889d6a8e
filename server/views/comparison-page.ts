import type { ProseText } from "../markdown/diff/prose-diff.js";
import { diffInPool } from "../markdown/jobs.js";
import type { Rendered } from "../markdown/types.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import type { PageModel } from "./models.js";
import { bareView } from "./view.js";

/** A diff as a page of any theme, for writers and reviewers. The `note` above it is English HTML. */
export async function comparisonPage(
  site: Site,
  { title, path, note }: { title: string; path: string; note: string },
  [before, after]: readonly [Post | undefined, Post | undefined],
  render: (version: Post) => Promise<Rendered>,
): Promise<PageModel> {
  const textOf = async (version: Post | undefined): Promise<ProseText> =>
    version ? { title: version.title, html: (await render(version)).html } : { title: "", html: "" };
  const diff = await diffInPool(await textOf(before), await textOf(after));
  const words = diff.count > 0 ? diff.html : '<p lang="en">The title and the text look the same.</p>';
  const jump = before && after && diff.count > 0 ? ' <a href="#change-1">Go to the first change</a>' : "";
  const html = `<div class="diff"><p class="banner" role="note" lang="en">${note}${jump}</p>${words}</div>`;
  return bareView({ site }, { title: `Changes to ${title}`, path }, () => html);
}
