import type { Site } from "../../site/site.js";
import type { Start } from "../browser/messages.js";
import { html, type Markup } from "./markup.js";
import { loginFields, screen } from "./screens.js";

function dialog(id: string, title: string, content: Markup, buttons: Markup | false, cancel = "Cancel"): Markup {
  return html`<dialog id="${id}" aria-labelledby="${id}-title"><form method="dialog" class="stack">
<h2 id="${id}-title">${title}</h2>${content}
<div class="row">${buttons}<button value="" formnovalidate>${cancel}</button></div>
</form></dialog>`;
}

const dialogs = [
  dialog(
    "conflict",
    "This post changed while you were editing",
    html`<p id="conflict-reason"></p><div class="versions">
<section aria-labelledby="yours-title"><h3 id="yours-title">Yours</h3><pre id="yours" tabindex="0"></pre></section>
<section aria-labelledby="theirs-title"><h3 id="theirs-title">Theirs</h3><pre id="theirs" tabindex="0"></pre></section></div>`,
    html`<button value="both" class="primary">Edit both together</button><button value="yours">Save mine over theirs</button>
<button value="theirs">Take theirs</button>`,
  ),
  dialog(
    "login",
    "Log in again",
    html`<p id="login-reason" role="alert"></p>${loginFields}`,
    html`<button value="login" class="primary">Log in</button>`,
  ),
  dialog(
    "move",
    "Move this post",
    html`<label>New path <small>its history follows, and its old address redirects</small>
<input id="move-to" required autocapitalize="none" spellcheck="false"></label>`,
    html`<button value="move" class="primary">Move</button>`,
  ),
  dialog(
    "delete",
    "Delete this post?",
    html`<p>The images in the folder of its name go with it, unless another post uses them. In a git repository, all of it stays in the history.</p>`,
    html`<button value="delete" class="danger">Delete</button>`,
  ),
  dialog(
    "history",
    "History",
    html`<p id="history-note" class="quiet"></p><ol id="revisions" class="posts"></ol>`,
    false,
    "Close",
  ),
  dialog(
    "version",
    "An earlier version",
    html`<p><span id="version-audience" class="badge draft"></span> Readers cannot see this text. Nothing is public until you save.</p>
<div class="versions"><pre id="version-text" tabindex="0"></pre></div>`,
    html`<button value="open" class="primary">Put it in the editor</button>`,
  ),
  dialog(
    "share",
    "Share this post",
    html`<label>Link <small id="share-note"></small><input id="share-url" readonly></label>`,
    false,
    "Close",
  ),
];

export function editorScreen(site: Site, given: Omit<Start, "admin">): string {
  const { urls } = site;
  const { post } = given;
  const start: Start = { ...given, admin: urls.of("/admin") };
  const body = html`<header class="bar">
<a href="${start.admin}">‹ Posts</a>
<h1 id="title">${post.title}</h1><span id="state" class="badge"></span>
<button type="button" id="more" popovertarget="actions">More</button>
<div id="actions" popover>
<a id="view">View on the site</a>
<button type="button" id="pick-image">Add an image</button>
<button type="button" id="open-history">History</button>
<button type="button" id="open-share">Share a link</button>
<button type="button" id="open-move">Move</button>
<button type="button" id="open-delete">Delete</button>
</div>
<input id="image" type="file" accept="image/png,image/jpeg,image/gif,image/webp,image/avif" multiple hidden>
</header>
<main id="panes" data-pane="text" data-start="${JSON.stringify(start)}">
<div class="tabs"><button type="button" id="show-text" aria-pressed="true">Text</button><button type="button" id="show-preview" aria-pressed="false">Preview</button></div>
<div id="text"></div>
<iframe id="preview" title="Preview" sandbox="allow-same-origin" src="${urls.of("/admin/frame")}"></iframe>
<ul id="problems" aria-label="Problems" hidden></ul>
<noscript><p class="notice error">The editor needs JavaScript.</p></noscript>
</main>
<footer class="bar">
<p><span id="status" role="status"></span> <button type="button" id="discard" hidden>Discard it</button></p>
<form id="save" class="row">
<input id="message" aria-label="Commit message" placeholder="What changed? (optional)" maxlength="500">
<button class="primary">Save</button><button type="button" id="publish"></button>
</form>
</footer>
${dialogs}
<script type="module" src="${urls.of("/admin/editor.js")}"></script>`;
  return screen(site, post.title, "editor", body);
}
