import type { Config } from "../../content/config.js";
import type { Site } from "../../site/site.js";
import { type DetailName, type ElementId, type ToolName, toolNames } from "../browser/elements.js";
import type { EditorStart } from "../browser/messages.js";
import { movedTo } from "../edits/identity.js";
import { attribute, html, type SafeHtml } from "../markup.js";
import { detailsOf } from "../metadata/details.js";
import { openPost } from "../open-post.js";
import { termsOf } from "../suggestions.js";
import { typedPost } from "../typed-post.js";
import { editorDialogs } from "./editor-dialogs.js";
import { adminUrl, id, screen, type Visit } from "./frame.js";

/** Each command of the browser code, with its name and its icon's path on a grid of 24. */
const tools: Readonly<Record<ToolName, { name: string; icon: string }>> = {
  undo: { name: "Undo", icon: "M9 6l-4 4 4 4M5 10h9a4.5 4.5 0 0 1 0 9h-3" },
  redo: { name: "Redo", icon: "M15 6l4 4-4 4M19 10h-9a4.5 4.5 0 0 0 0 9h3" },
  bold: { name: "Bold", icon: "M7 5h6a3.5 3.5 0 0 1 0 7H7zM7 12h7a3.5 3.5 0 0 1 0 7H7z" },
  italic: { name: "Italic", icon: "M10 5h8M6 19h8M14 5l-4 14" },
  heading: { name: "Heading", icon: "M6 5v14M18 5v14M6 12h12" },
  link: { name: "Link", icon: "M10 14l4-4M11 7l2-2a4.2 4.2 0 0 1 6 6l-2 2M13 17l-2 2a4.2 4.2 0 0 1-6-6l2-2" },
  quote: { name: "Quote", icon: "M5 5v14M10 8h9M10 12h9M10 16h6" },
  bullets: { name: "Bulleted list", icon: "M10 7h10M10 12h10M10 17h10M5 7h.1M5 12h.1M5 17h.1" },
  numbers: { name: "Numbered list", icon: "M11 7h9M11 12h9M11 17h9M4.5 6l1.5-1v5M4 14.5c3-2 4 1 0 4.5h3.5" },
  code: { name: "Code", icon: "M9 7l-5 5 5 5M15 7l5 5-5 5" },
  upload: { name: "Add images or files", icon: "M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9h.1" },
  files: { name: "This post's files", icon: "M4 6h6l2 2h8v11H4z" },
  find: { name: "Find and replace", icon: "M10.5 5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM15 15l5 5" },
};

const toolbar = html`<div ${id("toolbar")} role="toolbar" aria-label="Formatting">${toolNames.map(
  (command, index) =>
    html`<button type="button" data-command="${command}" aria-label="${tools[command].name}" tabindex="${index === 0 ? 0 : -1}"><svg viewBox="0 0 24 24" aria-hidden="true"><path d="${tools[command].icon}"/></svg></button>`,
)}</div>`;

const tab = (own: ElementId, name: string): SafeHtml => html`<button type="button" ${id(own)}>${name}</button>`;
const field = attribute<DetailName>("name");

function detailsPanel({ timezone, culture }: Config, series: readonly string[]): SafeHtml {
  return html`<form ${id("details")} class="stack" aria-label="Details">
<label>Title <input ${field("title")}></label>
<p ${id("address")} class="quiet"></p>
<label>Visibility <select ${field("visibility")}><option value="draft">Draft: readers cannot see it</option>
<option value="published">Public</option><option value="unlisted">Unlisted: only for those with its address</option></select></label>
<div><label>Date and time <small>in ${timezone}</small> <input ${field("date")} type="datetime-local" min="1000-01-01T00:00" max="9999-12-31T23:59" aria-describedby="when"></label>
<p ${id("when")} class="quiet"></p></div>
<label>Tags <small>with commas between them</small> <input ${field("tags")} list="tag-list" autocomplete="off" autocapitalize="none"></label>
<datalist ${id("tag-list")}></datalist>
<label>Description <small>for lists, feeds and link previews</small> <textarea ${field("description")} rows="3"></textarea></label>
<div class="row"><label>Cover <input ${field("cover")} autocapitalize="none" spellcheck="false"></label><button type="button" ${id("pick-cover")}>Choose<span class="unseen"> a cover</span></button></div>
<div class="row wrap"><label>Series <input ${field("series")} list="series-list" autocomplete="off"></label>
<label>Language <input ${field("language")} placeholder="${culture}" autocapitalize="none" spellcheck="false"></label></div>
<datalist id="series-list">${series.map((name) => html`<option value="${name}"></option>`)}</datalist>
<p class="quiet">Each change is written into the text, and takes effect when you save.</p>
</form>`;
}

/** `home` is the site that holds the post: the served one, or a proposal's. */
export async function editorScreen(
  visit: Visit,
  home: Site,
  given: Pick<EditorStart, "asked" | "nonce">,
): Promise<SafeHtml> {
  const { site, writer, csrf, publisher } = visit;
  const post = await openPost(home, movedTo(home, given.asked.file));
  const start: EditorStart = {
    ...given,
    post,
    admin: adminUrl(site.urls, ""),
    csrf,
    warning: publisher.trouble ? `The blog is not level with its remote: ${publisher.trouble.detail}` : null,
    mayPublish: writer.role !== "contributor",
    tags: termsOf(home, "tags"),
    details: post.state === "missing" ? null : detailsOf(home, await typedPost(home, post.file, post.text), post.text),
    timezone: home.config.timezone,
  };
  const frameUrl = adminUrl(site.urls, "/frame");
  const body = html`<header class="bar">
<a href="${start.admin}">‹ Posts</a>
<h1 ${id("title")}>${post.title}</h1><span ${id("state")} class="badge"></span>
<button type="button" popovertarget="actions">More</button>
<div ${id("actions")} popover>
<a ${id("view")}>View on the site</a>
<button type="button" ${id("propose")}>Save as a proposal</button>
<button type="button" ${id("open-history")}>History</button>
<button type="button" ${id("open-share")}>Share a link</button>
<button type="button" ${id("open-move")}>Move</button>
<button type="button" ${id("unpublish")}></button>
<button type="button" ${id("open-delete")}>Delete</button>
<button type="button" ${id("line-numbers")} aria-pressed="false">Line numbers</button>
</div>
<input ${id("upload")} type="file" accept="image/png,image/jpeg,image/gif,image/webp,image/avif,application/pdf,audio/*" multiple hidden>
</header>
<main ${id("panes")} data-pane="text" data-side="preview" data-start="${JSON.stringify(start)}">
<div class="tabs" role="group" aria-label="Show">${tab("show-text", "Text")}${tab("show-preview", "Preview")}${tab("show-details", "Details")}</div>
<div id="writing">${toolbar}<div id="head"><textarea ${id("headline")} rows="1" aria-label="Headline" placeholder="Title" lang="${site.config.culture}" dir="auto"></textarea><button type="button" ${id("metadata")} aria-expanded="false">Metadata</button></div><div ${id("text")} lang="${site.config.culture}"></div><ul ${id("uploads")} class="plain" aria-label="Uploads" hidden></ul></div>
<iframe ${id("preview")} title="Preview" sandbox="allow-same-origin" src="${frameUrl}"></iframe>
${detailsPanel(site.config, termsOf(home, "series"))}
<ul ${id("problems")} aria-label="Problems" hidden></ul>
<noscript><p class="notice error">The editor needs JavaScript.</p></noscript>
</main>
<footer class="bar">
<p><span ${id("status")} role="status"></span> <span ${id("offers")}></span></p><small ${id("words")}></small>
<form ${id("save")} class="row">
<div class="note"><input ${id("message")} aria-label="What changed" aria-describedby="message-note" placeholder="What changed?" maxlength="5000"><small ${id("message-note")}></small></div>
<div class="note"><input ${id("correction")} aria-label="Correction" aria-describedby="correction-note" placeholder="Correction" maxlength="5000"><small id="correction-note">If the post was wrong, say how. Readers see this under it, with today's date.</small></div>
<button ${id("save-button")} class="primary">Save</button><button type="button" ${id("publish")}></button><a ${id("review")} class="button">Review</a>
</form>
</footer>
${editorDialogs(frameUrl)}
<script type="module" src="${adminUrl(site.urls, "/editor.js")}"></script>`;
  return screen(site, post.title, "editor", body);
}
