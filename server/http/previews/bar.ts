import { html, type SafeHtml } from "../../admin/markup.js";
import { counted } from "../../content/problem-report.js";
import { hasUrl } from "../../files/layout.js";
import type { BranchSite } from "../../publish/branches/branch-site.js";
import { type ChangedPost, changedPostsOf, changesUrl } from "../../publish/branches/changed-posts.js";
import type { Post } from "../../site/posts/post.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";

const mostListed = 200;

// The bar's styles are inline, because it must look the same in any theme and load no file of its own.
const style = html`<style>
#donabe-preview,#donabe-preview *{all:revert;box-sizing:border-box}
#donabe-preview{position:fixed;inset:0 0 auto;z-index:2147483647;padding:0 1rem;background:#23324a;color:#fff;font:14px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
#donabe-preview summary{padding:6px 0;overflow:hidden;text-overflow:ellipsis;white-space:nowrap;cursor:pointer}
#donabe-preview ul{max-height:50vh;margin:0;padding:0 0 .5rem;overflow:auto;list-style:none}
#donabe-preview li{padding:.3rem 0}
#donabe-preview a{color:#cfe2ff}
#donabe-preview .this-post{float:right;padding:6px 0 6px 1rem}
html{padding-top:33px;scroll-padding-top:48px}
</style>`;

function row(site: Site, { change, post }: ChangedPost): SafeHtml {
  const state = stateOf(post, site.catalog.now);
  const hasPage = change !== "removed" && hasUrl(post.kind);
  return html`<li>${hasPage ? html`<a href="${site.urls.of(post.path)}">${post.title}</a>` : post.title}
(${change}${!isPublic(state) && `, ${state}`}) · <a href="${changesUrl(site, post)}" aria-label="Changes to ${post.title}">Changes</a></li>`;
}

/** Puts a bar at the top of a page, which names the branch and leads to each changed post. `shown` is the page's own. */
export function withBar(page: string, branch: BranchSite, shown: Post | undefined): string {
  const { site } = branch;
  const changed = changedPostsOf(branch);
  const isChanged = shown && changed.some(({ post }) => post.file === shown.file);
  const bar = html`${style}<aside id="donabe-preview" aria-label="Preview" lang="en" dir="ltr">
${isChanged && html`<a class="this-post" href="${changesUrl(site, shown)}">What changed</a>`}
<details><summary>Preview of <b>${site.branch?.name}</b> · ${counted(changed.length, "changed post")}</summary>
<ul>${changed.slice(0, mostListed).map((one) => row(site, one))}
${changed.length > mostListed && html`<li>… and ${changed.length - mostListed} more</li>`}
<li>Readers do not see this. <a href="${branch.live.urls.of("/")}">Go to the live blog</a></li></ul></details></aside>`;
  // A link that skips to the content stays first.
  const start = /<body\b[^>]*>(\s*<a\b[^>]*href="#[^>]*>[^<]*<\/a>)?/i.exec(page);
  const at = start ? start.index + start[0].length : page.length;
  return page.slice(0, at) + bar.text + page.slice(at);
}
