import { counted } from "../../content/problem-report.js";
import type { Site } from "../../site/site.js";
import { dateFormatter } from "../../theme/date-styles.js";
import { html, type Markup } from "./markup.js";
import { type Filter, filters, type Row } from "./post-list.js";

export const editUrl = ({ urls }: Site, file: string): string =>
  `${urls.of("/admin/edit")}?${new URLSearchParams({ file })}`;

export function screen({ config, urls }: Site, title: string, name: string, body: Markup): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<meta name="color-scheme" content="light dark">
<title>${title} · ${config.title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${urls.of("/admin/admin.css")}">
</head>
<body class="${name}">${body}</body>
</html>`.text;
}

export const loginFields = html`
<label>Token <input name="token" type="password" autocomplete="current-password" required></label>
<label>Your name <small>optional; signs your commits</small> <input name="name" autocomplete="name" maxlength="100"></label>
<label>Your e-mail address <small>optional; never shown to readers</small> <input name="email" type="email" autocomplete="email" maxlength="200"></label>`;

export function loginScreen(site: Site, next: string, error?: string): string {
  const body = html`<main><form method="post" action="${site.urls.of("/admin/login")}" class="stack">
<h1>Log in to ${site.config.title}</h1>
${error && html`<p class="notice error" role="alert">${error}</p>`}
${loginFields}
<input type="hidden" name="next" value="${next}">
<button class="primary">Log in</button>
</form></main>`;
  return screen(site, "Log in", "narrow", body);
}

export function errorScreen(site: Site, message: string): string {
  const body = html`<main class="stack"><h1>That did not work</h1><p class="notice error">${message}</p>
<p><a href="${site.urls.of("/admin")}">Back to the posts</a></p></main>`;
  return screen(site, "Error", "narrow", body);
}

export interface ListState {
  readonly rows: readonly Row[];
  readonly counts: ReadonlyMap<Filter, number>;
  readonly words: string;
  readonly filter: Filter;
  readonly page: number;
  readonly csrf: string;
}

const perPage = 50;
const filterNames: Readonly<Record<Filter, string>> = {
  all: "All",
  published: "Published",
  draft: "Drafts",
  scheduled: "Scheduled",
  unlisted: "Unlisted",
  problems: "With problems",
};

export function listScreen(site: Site, { rows, counts, words, filter, page, csrf }: ListState): string {
  const { urls, config, catalog } = site;
  const link = (state: Filter, page = 1): string =>
    `${urls.of("/admin")}?${new URLSearchParams({ state, q: words, page: String(page) })}`;
  const pages = Math.max(1, Math.ceil(rows.length / perPage));
  const token = html`<input type="hidden" name="csrf" value="${csrf}">`;
  const row = ({ post, state, problems }: Row): Markup => html`<li>
<div><a href="${editUrl(site, post.file)}">${post.title}</a><small>${post.file}</small></div>
<div class="facts">${problems > 0 && html`<span class="badge problems">${counted(problems, "problem")}</span>`}
${post.kind !== "article" && html`<span class="badge">${post.kind}</span>`}
<span class="badge ${state}">${state}</span> <time>${dateFormatter(config, "medium").format(post.date)}</time></div></li>`;

  const body = html`<header class="bar">
<h1>${config.title}</h1><a href="${urls.of("/")}">View the site</a>
<form method="post" action="${urls.of("/admin/logout")}">${token}<button>Log out</button></form>
</header>
<main>
${!site.repository && html`<p class="notice">This folder is not a git repository, so saves have no history.</p>`}
<form method="post" action="${urls.of("/admin/new")}" class="row new">${token}
<label>Title of a new post <input name="title" required maxlength="300"></label>
<label>Folder <small>optional</small> <input name="folder" list="folders" autocapitalize="none"></label>
<datalist id="folders">${[...catalog.byCategory.keys(), "_pages"].slice(0, 500).map((key) => html`<option value="${key}"></option>`)}</datalist>
<button class="primary">Start a draft</button>
</form>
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
}
</main>`;
  return screen(site, "Posts", "list", body);
}
