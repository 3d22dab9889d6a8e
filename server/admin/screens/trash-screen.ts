import { randomUUID } from "node:crypto";
import { lastPartOf } from "../../files/file-paths.js";
import { momentInWords } from "../../site/moments.js";
import { effectItem } from "../browser/effects.js";
import type { Question } from "../browser/messages.js";
import { isThere } from "../edits/editable.js";
import type { Deleted } from "../edits/trash.js";
import { trashOf } from "../edits/trash.js";
import { html, type SafeHtml } from "../markup.js";
import { adminUrl, form, sectionScreen, type Visit } from "./frame.js";

const perPage = 50;

async function titleOf({ site }: Visit, { file, blob }: Deleted): Promise<string> {
  return (await site.record?.past.read(blob, site.format.culture))?.title ?? lastPartOf(file);
}

const restoreButton = (visit: Visit, { file, commit }: Deleted, words: SafeHtml, more = {}): SafeHtml =>
  form(
    visit,
    "/trash/restore",
    { file, commit: commit.sha, nonce: randomUUID(), ...more },
    html`<button>${words}</button>`,
  );

/** For the list of posts, just after a deletion. */
export async function undoNotice(visit: Visit, file: string): Promise<SafeHtml | undefined> {
  const deleted = file ? trashOf(visit.site).find((one) => one.file === file) : undefined;
  return (
    deleted &&
    html`<div class="notice good row spread" role="status"><p>“${await titleOf(visit, deleted)}” is in the trash.</p>${restoreButton(visit, deleted, html`Undo`, { undo: "yes" })}</div>`
  );
}

export async function trashScreen(visit: Visit, page: number): Promise<SafeHtml> {
  const { site } = visit;
  const all = trashOf(site);
  const rows = all.slice((page - 1) * perPage, page * perPage).map(async (deleted) => {
    const [title, { file, commit }] = [await titleOf(visit, deleted), deleted];
    const note = isThere(site, file) && " · another post has its name now, so it comes back as a new draft";
    return html`<li><div><b>${title}</b><small>${file} · deleted by ${commit.author} on ${momentInWords(commit.date, site.config)}${note}</small></div>
${restoreButton(visit, deleted, html`Bring back<span class="unseen"> ${title}</span>`)}</li>`;
  });
  const content = html`<div><h1>Trash</h1>
<p class="quiet">A post comes back with its files, its date and its address. The trash is git's history, so it is never emptied.</p></div>
${rows.length > 0 ? html`<ul class="posts">${await Promise.all(rows)}</ul>` : html`<p class="quiet">No post has been deleted.</p>`}
${all.length > page * perPage && html`<p><a href="${adminUrl(site.urls, `/trash?page=${page + 1}`)}">Deleted earlier</a></p>`}`;
  return sectionScreen(visit, "Trash", "Trash", content);
}

/** Asks before readers get a post again. */
export function restoreScreen(
  visit: Visit,
  { file, commit }: { file: string; commit: string },
  question: Question,
): SafeHtml {
  const buttons = html`<button class="primary">${question.yes}</button><a class="button" href="${adminUrl(visit.site.urls, "/trash")}">Cancel</a>`;
  const content = html`<h1>Bring it back?</h1><p>If you go on, readers get this:</p>
<ul class="effects">${question.effects.map(effectItem)}</ul>
${form(visit, "/trash/restore", { file, commit, confirmed: question.digest, nonce: randomUUID() }, buttons, "row")}`;
  return sectionScreen(visit, "Trash", "Bring it back?", content);
}
