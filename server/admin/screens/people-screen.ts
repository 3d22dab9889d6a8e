import { invitationDays, listPeople, type Person } from "../../publish/people/people.js";
import { type Role, roles } from "../../publish/people/roles.js";
import { momentInWords } from "../../site/moments.js";
import { html, type SafeHtml } from "../markup.js";
import type { Mistake } from "./frame.js";
import { askingFirst, form, mistakeIn, sectionScreen, type Visit } from "./frame.js";

export const roleNotes: Readonly<Record<Role, string>> = {
  owner: "An owner does everything, including settings and people.",
  editor: "An editor writes and publishes posts and pages, but cannot change settings or themes.",
  contributor: "A contributor writes proposals, for someone else to publish.",
};

interface PeopleState {
  /** The invitation that has just been made. Its link is shown only this once. */
  readonly invitation?: { readonly name: string; readonly url: string };
  readonly mistake?: Mistake;
  readonly typed?: { readonly name: string; readonly email: string; readonly role: Role };
}

function row(visit: Visit, { id, name, email, role, invitedUntil }: Person, index: number): SafeHtml {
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
  const renew = askingFirst(
    `renew-${index}`,
    html`Renew<span class="unseen"> ${name}</span>`,
    `Renew the access of ${name}?`,
    "Their token, invitation and logins end at once, and you get a new invitation to send them.",
    (buttons) => form(visit, "/people/renew", { name, id }, buttons, "row"),
    "Renew",
  );
  const choices = roles.map((one) => html`<option ${one === role && "selected"}>${one}</option>`);
  const roleFields = html`<select name="role" aria-label="Role of ${name}">${choices}</select><button>Change<span class="unseen"> the role of ${name}</span></button>`;
  return html`<li><div><b>${name}</b><small>${[email, invited].filter(Boolean).join(" · ")}</small></div>
<div class="facts wrap">${form(visit, "/people/role", { name }, roleFields, "row")}${renew}${remove}</div></li>`;
}

export function peopleScreen(visit: Visit, { invitation, mistake, typed }: PeopleState = {}): SafeHtml {
  const people = listPeople(visit.site.repository);
  const chosen = typed?.role ?? "contributor";
  const [inName, inEmail] = [mistakeIn(mistake, "name"), mistakeIn(mistake, "email")];
  const fields = html`<h2>Invite someone</h2>
<div class="row wrap"><label>Name <small>readers see it as their byline</small> <input name="name" required maxlength="50" autocomplete="off" value="${typed?.name}" ${inName[0]}>${inName[1]}</label>
<label>E-mail address <small>optional; nothing is sent</small> <input name="email" type="email" maxlength="200" autocomplete="off" value="${typed?.email}" ${inEmail[0]}>${inEmail[1]}</label></div>
<fieldset><legend>Role</legend>${roles
    .toReversed()
    .map(
      (role) =>
        html`<label class="choice"><input type="radio" name="role" value="${role}" ${role === chosen && "checked"}> <span>${roleNotes[role]}</span></label>`,
    )}</fieldset>
<p><button class="primary">Make an invitation</button></p>`;
  const content = html`<h1>People</h1>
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
