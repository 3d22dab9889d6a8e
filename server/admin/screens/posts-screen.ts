import * as z from "zod";
import { limits } from "../../content/limits.js";
import { counted } from "../../content/problem-report.js";
import { dateFormatter } from "../../theme/date-styles.js";
import { html, type SafeHtml } from "../markup.js";
import { adminUrl, editUrl, form, sectionScreen, type Visit } from "./frame.js";
import { type Filter, filters, listPosts, type Row } from "./post-list.js";

export const listQuery = z.object({
  q: z.string().trim().max(limits.queryCharacters).default(""),
  state: z.enum(filters).catch("all"),
  page: z.coerce.number().int().min(1).catch(1),
});

const perPage = 50;
const filterNames: Readonly<Record<Filter, string>> = {
  all: "All",
  published: "Published",
  draft: "Drafts",
  scheduled: "Scheduled",
  unlisted: "Unlisted",
  problems: "With problems",
};

/** `proposals` is how many of them are waiting. */
export async function postsScreen(
  visit: Visit,
  query: z.infer<typeof listQuery>,
  proposals: number,
): Promise<SafeHtml> {
  const [{ site, writer }, { q: words, state: filter, page }] = [visit, query];
  const { rows, counts } = await listPosts(site, words, filter);
  const { urls, config, catalog } = site;
  const link = (state: Filter, page = 1): string =>
    `${urls.of("/admin")}?${new URLSearchParams({ state, q: words, page: String(page) })}`;
  const pages = Math.max(1, Math.ceil(rows.length / perPage));
  const row = ({ post, state, problems }: Row): SafeHtml => html`<li>
<div><a href="${editUrl(site.urls, post.file)}">${post.title}</a><small>${post.file}</small></div>
<div class="facts">${problems > 0 && html`<span class="badge problems">${counted(problems, "problem")}</span>`}
${post.kind !== "article" && html`<span class="badge">${post.kind}</span>`}
<span class="badge ${state}">${state}</span> <time>${dateFormatter(config, "medium").format(state === "scheduled" ? post.liveAt : post.date)}</time></div></li>`;

  const newFields = html`<label>Title <input name="title" required maxlength="300"></label>
<label>Folder <small>optional</small> <input name="folder" list="folders" autocapitalize="none"></label>
<datalist id="folders">${[...catalog.byCategory.keys()].slice(0, 500).map((key) => html`<option value="${key}"></option>`)}</datalist>
<div class="row"><button class="primary" name="kind" value="post">New post</button><button name="kind" value="page">New page</button></div>`;

  const content = html`<h1 class="unseen">Posts</h1>
${!site.repository && html`<p class="notice">This folder is not a git repository, so saves have no history.</p>`}
${form(visit, "/new", {}, newFields, "row wrap panel new")}
${
  (proposals > 0 || writer.role === "contributor") &&
  html`<p class="quiet">${writer.role === "contributor" && "What you write is saved as a proposal. "}<a href="${adminUrl(site.urls, "/proposals")}">${counted(proposals, "proposal")} waiting</a></p>`
}
<form class="row" role="search">
<input type="search" name="q" value="${words}" maxlength="256" aria-label="Search the posts" placeholder="Search titles, text and paths">
<input type="hidden" name="state" value="${filter}"><button>Search</button>
</form>
<nav class="filters" aria-label="Filter by state">${filters.map(
    (name) =>
      html`<a href="${link(name)}" aria-current="${String(name === filter)}">${filterNames[name]} <small>${counts.get(name)}</small></a>`,
  )}</nav>
${rows.length === 0 ? html`<p class="quiet">No post matches.</p>` : html`<ul class="posts">${rows.slice((page - 1) * perPage, page * perPage).map(row)}</ul>`}
${
  pages > 1 &&
  html`<nav class="row" aria-label="Pages">${page > 1 && html`<a href="${link(filter, page - 1)}">Previous</a>`}
<span class="quiet">Page ${page} of ${pages}</span>${page < pages && html`<a href="${link(filter, page + 1)}">Next</a>`}</nav>`
}`;
  return sectionScreen(visit, "Posts", "Posts", content);
}
