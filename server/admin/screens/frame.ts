// What the editor's screens share.

import type { Urls } from "../../files/url-spelling.js";
import type { Site } from "../../site/site.js";
import type { DialogChoice, DialogId, ElementId } from "../browser/elements.js";
import type { Editor } from "../editor.js";
import { attribute, html, type SafeHtml } from "../markup.js";

/** Who is looking, and at which blog. */
export interface Visit extends Editor {
  readonly csrf: string;
}

export const id = attribute<ElementId>("id");
export const choice = attribute<DialogChoice>("value");

/** As much of the served site as a screen's frame shows. */
export type ScreenSite = Pick<Site, "config" | "urls">;

export const adminUrl = (urls: Urls, path: string): string => urls.of(`/admin${path}`);

export const editUrl = (urls: Urls, file: string, branch?: string): string =>
  `${adminUrl(urls, "/edit")}?${new URLSearchParams({ file, ...(branch && { branch }) })}`;

export const proposalUrl = (urls: Urls, branch: string): string =>
  `${adminUrl(urls, "/proposal")}?${new URLSearchParams({ branch })}`;

export function screen(site: ScreenSite, title: string, name: string, body: SafeHtml): SafeHtml {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<meta name="color-scheme" content="light dark">
<title>${title} · ${site.config.title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${adminUrl(site.urls, "/admin.css")}">
</head>
<body class="${name}">${body}</body>
</html>`;
}

/** A form that posts `values` besides its own fields. */
export function form(
  { site, csrf }: Visit,
  path: string,
  values: Record<string, string>,
  content: SafeHtml,
  layout = "",
): SafeHtml {
  const hidden = Object.entries({ csrf, ...values }).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
  return html`<form method="post" action="${adminUrl(site.urls, path)}" class="${layout}">${hidden}${content}</form>`;
}

/** A button that asks before its form is sent. It needs no script. */
export function askingFirst(
  id: string,
  button: SafeHtml,
  question: string,
  explanation: string,
  send: (buttons: SafeHtml) => SafeHtml,
  verb: string,
): SafeHtml {
  const buttons = html`<button class="danger">${verb}</button><button type="button" popovertarget="${id}" autofocus>Cancel</button>`;
  return html`<button type="button" popovertarget="${id}">${button}</button>
<div id="${id}" class="question" popover role="alertdialog" aria-labelledby="${id}-title"><div class="stack">
<h2 id="${id}-title">${question}</h2><p>${explanation}</p>${send(buttons)}</div></div>`;
}

const sections = {
  Posts: "",
  Proposals: "/proposals",
  Trash: "/trash",
  People: "/people",
  Settings: "/settings",
} as const;

/** A screen under the editor's menu. */
export function sectionScreen(
  visit: Visit,
  section: keyof typeof sections,
  title: string,
  content: SafeHtml,
): SafeHtml {
  const { site, writer } = visit;
  const open = Object.entries(sections).slice(0, writer.role === "owner" ? undefined : 3);
  const body = html`<header class="top"><div class="bar">
<strong class="name">${site.config.title}</strong><a href="${site.urls.of("/")}">View the site</a>
${form(visit, "/logout", {}, html`<button>Log out</button>`)}
</div>
<nav class="sections" aria-label="Editor">${open.map(([name, path]) => html`<a href="${adminUrl(site.urls, path)}" aria-current="${name === section ? "page" : "false"}">${name}</a>`)}
${writer.id && html`<small>${writer.name}, ${writer.role}</small>`}</nav></header>
<main>${content}</main>`;
  return screen(site, title, "list", body);
}

export const notice = (text: string | undefined, tone: "warning" | "error"): SafeHtml | false =>
  Boolean(text) && html`<p class="notice ${tone}" role="${tone === "error" ? "alert" : "status"}">${text}</p>`;

/** A mistake in a form that has been sent. */
export interface Mistake {
  readonly field: string;
  readonly message: string;
}

/** For a field of a form that is shown again: the attributes that mark it, and the message to put after it. */
export function mistakeIn(
  mistake: Mistake | undefined,
  field: string,
): [attributes: SafeHtml | false, message: SafeHtml | false] {
  return mistake?.field === field
    ? [html`aria-invalid="true" autofocus`, html`<small class="error mistake" role="alert">${mistake.message}</small>`]
    : [false, false];
}

export function dialog(id: DialogId, title: string, content: SafeHtml, buttons: SafeHtml, cancel = "Cancel"): SafeHtml {
  return html`<dialog id="${id}" aria-labelledby="${id}-title"><form method="dialog" class="stack">
<h2 id="${id}-title">${title}</h2>${content}
<div class="row">${buttons}<button value="" formnovalidate>${cancel}</button></div>
</form></dialog>`;
}

export function errorScreen(site: ScreenSite, message: string): SafeHtml {
  const body = html`<main class="stack"><h1>That did not work</h1>${notice(message, "error")}
<p><a href="${adminUrl(site.urls, "")}">Go back</a></p></main>`;
  return screen(site, "Error", "narrow", body);
}
