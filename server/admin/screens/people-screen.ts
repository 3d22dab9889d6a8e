import { invitationDays, listPeople, type Person } from "../../publish/people/people.js";
import { type Role, roles } from "../../publish/people/roles.js";
import { momentInWords } from "../../site/moments.js";
import { html, type SafeHtml } from "../markup.js";
import { askingFirst, form, notice, sectionScreen, type Visit } from "./frame.js";

export const roleNotes: Readonly<Record<Role, string>> = {
  owner: "An owner does everything, including settings and people.",
  editor: "An editor writes and publishes posts and pages, but cannot change settings or themes.",
  contributor: "A contributor writes proposals, for someone else to publish.",
};

interface PeopleState {
  /** Just made, and never shown again. */
  readonly invitation?: { readonly name: string; readonly url: string };
  readonly error?: string;
  readonly typed?: { readonly name: string; readonly email: string; readonly role: Role };
}

function row(visit: Visit, { name, email, role, invitedUntil }: Person, index: number): SafeHtml {
  const invited =
    invitedUntil !== undefined &&
    (invitedUntil > Date.now()
      ? `invited until ${momentInWords(invitedUntil, visit.site.config)}`
      : "the invitation has expired");
  const remove = askingFirst(
    `remove-${index}`,
    html`Remove<span class="unseen"> ${name}</span>`,
    `Remove ${name}?`,
    "Their token and their logins end at once. Their posts and proposals stay.",
    (buttons) => form(visit, "/people/remove", { name }, buttons, "row"),
    "Remove",
  );
  return html`<li><div><b>${name}</b><small>${[email, invited].filter(Boolean).join(" · ")}</small></div>
<div class="facts"><span class="badge">${role}</span>${remove}</div></li>`;
}

export function peopleScreen(visit: Visit, { invitation, error, typed }: PeopleState = {}): SafeHtml {
  const people = listPeople(visit.site.repository);
  const chosen = typed?.role ?? "contributor";
  const fields = html`<h2>Invite someone</h2>
<div class="row wrap"><label>Name <small>signs their saves</small> <input name="name" required maxlength="50" autocomplete="off" value="${typed?.name}"></label>
<label>E-mail address <small>optional; nothing is sent</small> <input name="email" type="email" maxlength="200" autocomplete="off" value="${typed?.email}"></label></div>
<fieldset><legend>Role</legend>${roles
    .toReversed()
    .map(
      (role) =>
        html`<label class="choice"><input type="radio" name="role" value="${role}" ${role === chosen && "checked"}> <span>${roleNotes[role]}</span></label>`,
    )}</fieldset>
<p><button class="primary">Make an invitation</button></p>`;
  const content = html`<h1>People</h1>${notice(error, "error")}
${
  invitation &&
  html`<div class="notice good" role="status"><label>Send this link to ${invitation.name} <small>it works once, within ${invitationDays} days, and is not shown again</small>
<input readonly autofocus value="${invitation.url}"></label></div>`
}
${people.length > 0 ? html`<ul class="posts">${people.map((person, index) => row(visit, person, index))}</ul>` : html`<p class="quiet">Nobody has a token of their own yet.</p>`}
<p class="quiet">Whoever has the blog's own token is an owner too. Every role can read all drafts and proposals.</p>
${form(visit, "/people/invite", {}, fields, "stack panel")}`;
  return sectionScreen(visit, "People", "People", content);
}
