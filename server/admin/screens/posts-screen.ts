import * as z from "zod";
import { memo } from "../../base/memo.js";
import { limits } from "../../content/limits.js";
import type { Problem } from "../../content/problem.js";
import { counted } from "../../content/problem-report.js";
import { compareText } from "../../files/file-paths.js";
import { isOwnBranch } from "../../publish/people/roles.js";
import type { Post } from "../../site/posts/post.js";
import { stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import { dateFormatter } from "../../theme/date-styles.js";
import { checkTexts } from "../../views/check.js";
import type { NewForm } from "../edits/new-files.js";
import { html, type SafeHtml } from "../markup.js";
import { waitingProposals } from "../proposals/waiting.js";
import type { Mistake } from "./frame.js";
import { adminUrl, editUrl, form, mistakeIn, sectionScreen, type Visit } from "./frame.js";
import { undoNotice } from "./trash-screen.js";

const filters = ["all", "published", "draft", "scheduled", "unlisted", "problems"] as const;
type Filter = (typeof filters)[number];

export const listQuery = z.object({
  q: z.string().trim().max(limits.queryCharacters).default(""),
  state: z.enum(filters).catch("all"),
  /** The file of a post that has just been deleted. */
  deleted: z.string().default(""),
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

interface Row {
  readonly post: Post;
  readonly state: string;
  readonly problems: number;
}

/** Finding broken links takes rendering every post, so a blog with more posts than this is checked only on request. */
const mostCheckedUnasked = 200;

const allProblemsOf = memo(async (site: Site) => [...site.catalog.problems, ...(await checkTexts(site))]);

/** The posts whose text or path matches `words`, last changed first. */
async function rowsOf(site: Site, words: string, found: readonly Problem[]): Promise<Row[]> {
  let posts = site.catalog.everything;
  if (words) {
    const { parseQuery, search } = await import("../../site/search/index.js");
    const hits = new Set((await search(site, posts, parseQuery(words), () => false)).posts);
    posts = posts.filter((post) => hits.has(post) || post.file.toLowerCase().includes(words.toLowerCase()));
  }
  const problems = new Map<string, number>();
  for (const { file } of found) problems.set(file, (problems.get(file) ?? 0) + 1);
  return posts
    .map((post) => ({ post, state: stateOf(post, site.catalog.now), problems: problems.get(post.file) ?? 0 }))
    .sort((a, b) => b.post.lastEdit - a.post.lastEdit || compareText(a.post.file, b.post.file));
}

export async function postsScreen(
  visit: Visit,
  query: z.infer<typeof listQuery>,
  refused?: NewForm & Mistake,
): Promise<SafeHtml> {
  const [{ site, writer }, { q: words, state: filter, page }] = [visit, query];
  const waiting = await waitingProposals(visit);
  const proposals = waiting.length;
  const own = writer.role === "contributor" ? waiting.filter(({ name }) => isOwnBranch(writer, name)) : [];
  const ownRows = own.flatMap(({ name, posts }) =>
    posts
      .filter(({ isRemoved }) => !isRemoved)
      .map(
        ({
          file,
          title,
        }) => html`<li><div><a href="${editUrl(site.urls, file, name)}">${title}</a><small>${file}</small></div>
<div class="facts"><span class="badge scheduled">waiting</span></div></li>`,
      ),
  );
  const [inTitle, inFolder] = [mistakeIn(refused, "title"), mistakeIn(refused, "folder")];
  const isChecked = filter === "problems" || site.posts.length <= mostCheckedUnasked;
  const matching = await rowsOf(site, words, isChecked ? await allProblemsOf(site) : site.catalog.problems);
  const passing = (name: Filter): Row[] =>
    matching.filter(({ state, problems }) => name === "all" || name === state || (name === "problems" && problems > 0));
  const rows = passing(filter);
  const { urls, config, catalog } = site;
  const link = (state: Filter, page = 1): string =>
    `${urls.of("/admin")}?${new URLSearchParams({ state, q: words, page: String(page) })}`;
  const pages = Math.max(1, Math.ceil(rows.length / perPage));
  const row = ({ post, state, problems }: Row): SafeHtml => html`<li>
<div><a href="${editUrl(site.urls, post.file)}">${post.title}</a><small>${post.file}</small></div>
<div class="facts">${problems > 0 && html`<span class="badge problems">${counted(problems, "problem")}</span>`}
${post.kind !== "article" && html`<span class="badge">${post.kind}</span>`}
<span class="badge ${state}">${state}</span> <time>${dateFormatter(config, "medium").format(state === "scheduled" ? post.liveAt : post.date)}</time></div></li>`;

  const newFields = html`<label>Title <input name="title" required value="${refused?.title}" ${inTitle[0]}>${inTitle[1]}</label>
<label>Folder <small>optional</small> <input name="folder" list="folders" autocapitalize="none" value="${refused?.folder}" ${inFolder[0]}>${inFolder[1]}</label>
<datalist id="folders">${[...catalog.groups.category.keys()].slice(0, 500).map((key) => html`<option value="${key}"></option>`)}</datalist>
<div class="row"><button class="primary" name="kind" value="post">New post</button><button name="kind" value="page">New page</button></div>`;

  const content = html`<h1 class="unseen">Posts</h1>
${!site.repository && html`<p class="notice">This folder is not a git repository, so saves have no history.</p>`}
${await undoNotice(visit, query.deleted)}
${form(visit, "/new", {}, newFields, "row wrap panel new")}
${
  (proposals > 0 || writer.role === "contributor") &&
  html`<p class="quiet">${writer.role === "contributor" && "What you write is saved as a proposal. "}<a href="${adminUrl(site.urls, "/proposals")}">${counted(proposals, "proposal")} waiting</a></p>`
}
${ownRows.length > 0 && html`<ul class="posts" aria-label="Your posts that are waiting">${ownRows}</ul>`}
<form class="row" role="search">
<input type="search" name="q" value="${words}" maxlength="${limits.queryCharacters}" aria-label="Search the posts" placeholder="Search titles, text and paths">
<input type="hidden" name="state" value="${filter}"><button>Search</button>
</form>
<nav class="filters" aria-label="Filter by state">${filters.map(
    (name) =>
      html`<a href="${link(name)}" aria-current="${String(name === filter)}">${filterNames[name]} <small>${(isChecked || name !== "problems") && passing(name).length}</small></a>`,
  )}</nav>
${rows.length === 0 ? html`<p class="quiet">No post matches.</p>` : html`<ul class="posts">${rows.slice((page - 1) * perPage, page * perPage).map(row)}</ul>`}
${
  pages > 1 &&
  html`<nav class="row" aria-label="Pages">${page > 1 && html`<a href="${link(filter, page - 1)}">Previous</a>`}
<span class="quiet">Page ${page} of ${pages}</span>${page < pages && html`<a href="${link(filter, page + 1)}">Next</a>`}</nav>`
}`;
  return sectionScreen(visit, "Posts", "Posts", content);
}
