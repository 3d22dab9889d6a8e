import { html, type SafeHtml } from "../markup.js";
import { choice, dialog, id } from "./frame.js";
import { loginDialog } from "./login-screens.js";

/** For an action that would change more than it says. */
export const questionDialog = dialog(
  "question",
  "This would change what readers get",
  html`<p>Nothing has been saved yet. If you go on, readers get this:</p><ul ${id("effects")} class="effects" tabindex="0"></ul><p ${id("hints")} class="quiet"></p>`,
  html`<button ${id("agree")} ${choice("yes")} class="primary"></button>`,
);

const conflictWords = {
  post: { title: "This post changed while you were editing", yours: "Save mine over theirs", theirs: "Take theirs" },
  proposal: { title: "Settle the conflict", yours: "Keep the proposal's", theirs: "Keep the live blog's" },
} as const;

export function conflictDialog(about: keyof typeof conflictWords): SafeHtml {
  const { title, yours, theirs } = conflictWords[about];
  return dialog(
    "conflict",
    title,
    html`<p ${id("conflict-reason")}></p><div ${id("passages")}></div><p ${id("unsettled")} class="error" role="alert"></p>`,
    html`<button ${choice("both")} class="primary">Save these choices</button><button ${choice("yours")}>${yours}</button>
<button ${choice("theirs")}>${theirs}</button>`,
  );
}

/** `frameUrl` is an empty page in which no script runs. */
export const editorDialogs = (frameUrl: string): SafeHtml[] => [
  loginDialog,
  questionDialog,
  conflictDialog("post"),
  dialog(
    "move",
    "Move this post",
    html`<label>New path <small>such as travel/paris; readers see it in the address, and the old one redirects</small>
<input ${id("move-to")} required autocapitalize="none" spellcheck="false"></label>`,
    html`<button ${choice("move")} class="primary">Move</button>`,
  ),
  dialog(
    "delete",
    "Delete this post?",
    html`<p>The files in the folder of its name go with it, unless a public post uses them. A draft that uses one gets a copy of its own. In a git repository, you can bring all of it back from the trash.</p>`,
    html`<button ${choice("delete")} class="danger">Delete</button>`,
  ),
  dialog(
    "history",
    "History",
    html`<p ${id("history-note")} class="quiet"></p>
<div ${id("history-panes")}><ol ${id("revisions")} class="plain"></ol>
<div id="version"><div class="switch" role="group" aria-label="Show">
<button type="button" ${id("show-changes")} aria-pressed="true">What changed</button><button type="button" ${id("show-version")} aria-pressed="false">The whole post</button></div>
<iframe ${id("version-frame")} title="The chosen version" sandbox="allow-same-origin" src="${frameUrl}" loading="lazy"></iframe></div></div>`,
    html`<button ${id("restore")} ${choice("restore")} class="primary">Restore into the editor</button>
<button ${id("open-hide")} ${choice("hide")}>Hide earlier versions from readers</button>`,
    "Close",
  ),
  dialog(
    "hide",
    "Hide earlier versions from readers?",
    html`<p>This saves the post as it is in the editor, and readers can then open no version from before. They stay in this list, and in every clone of the repository.</p>`,
    html`<button ${choice("hide")} class="primary">Hide them</button>`,
  ),
  dialog(
    "files",
    "This post's files",
    html`<p ${id("files-note")} class="quiet"></p><ul ${id("file-list")} class="plain"></ul>`,
    html`<button ${choice("/upload")} class="primary">Upload</button><button ${id("delete-unused")} ${choice("/delete")}>Delete the unused</button>`,
  ),
  dialog(
    "share",
    "Share this post",
    html`<label>Link <small ${id("share-note")}></small><input ${id("share-url")} readonly></label>`,
    html`<button type="button" ${id("copy-link")} class="primary" aria-live="polite"></button>`,
    "Close",
  ),
];
