import { randomUUID } from "node:crypto";
import type { Person } from "../../publish/people/people.js";
import type { LoginForm } from "../browser/requests.js";
import { attribute, html, type SafeHtml } from "../markup.js";
import { adminUrl, choice, dialog, id, notice, type ScreenSite, screen } from "./frame.js";
import { roleNotes } from "./people-screen.js";

const field = attribute<keyof LoginForm>("name");
const identityFields = html`<label>Your name <small>optional; readers see it as your byline</small> <input ${field("name")} autocomplete="name" maxlength="100"></label>
<label>Your e-mail address <small>optional; never shown to readers</small> <input ${field("email")} type="email" autocomplete="email" maxlength="200"></label>`;
const loginFields = html`
<label>Token <input ${field("token")} type="password" autocomplete="current-password" required></label>
<p class="quiet">A token of your own says who you are. With the blog's token, you can give your name below.</p>
${identityFields}`;

/** For a login that ends while a page is open. */
export const loginDialog = dialog(
  "login",
  "Log in again",
  html`<p ${id("login-reason")} role="alert"></p>${loginFields}`,
  html`<button ${choice("login")} class="primary">Log in</button>`,
);

export function loginScreen(site: ScreenSite, next: string, error?: string): SafeHtml {
  const body = html`<main><form method="post" action="${adminUrl(site.urls, "/login")}" class="stack">
<h1>Log in to ${site.config.title}</h1>
${notice(error, "error")}
${loginFields}
<input type="hidden" ${field("next")} value="${next}">
<button class="primary">Log in</button>
<p class="quiet">Without a token, run <code>donabe login</code> in the blog's folder, and open the link that it prints.</p>
</form></main>`;
  return screen(site, "Log in", "narrow", body);
}

const nonceField = (): SafeHtml => html`<input type="hidden" name="nonce" value="${randomUUID()}">`;

/** Opening the link uses nothing up, since mail and chat programs open links by themselves. */
export function loginLinkScreen(site: ScreenSite, person: Person | undefined): SafeHtml {
  const body = html`<main><form method="post" class="stack">
<h1>Log in to ${site.config.title}</h1>
<p>This link logs you in once, as ${person ? html`<b>${person.name}</b>` : "the blog's owner"}.</p>
${!person && identityFields}
${nonceField()}
<button class="primary">Log in</button>
</form></main>`;
  return screen(site, "Log in", "narrow", body);
}

/** Opening an invitation does not use it up; as with a login link, only pressing the button does. */
export function invitationScreen(site: ScreenSite, { name, role }: Person): SafeHtml {
  const body = html`<main><form method="post" class="stack">
<h1>Write for ${site.config.title}</h1>
<p>This invitation is for <b>${name}</b>, as ${role === "contributor" ? "a" : "an"} ${role}. ${roleNotes[role]}</p>
${nonceField()}
<button class="primary">Accept and log in</button>
</form></main>`;
  return screen(site, "Invitation", "narrow", body);
}

export function welcomeScreen(site: ScreenSite, { name }: Person, token: string, remote: string): SafeHtml {
  const body = html`<main class="stack"><h1>Welcome, ${name}</h1>
<p>You are logged in. This is your token: keep it in your password manager now, because it is not shown again.</p>
<label>Your token <input readonly value="${token}"></label>
<p class="quiet">It logs you in here, and is your password for git at <code>${remote}</code>.</p>
<p><a class="button primary" href="${adminUrl(site.urls, "")}">Go to the posts</a></p></main>`;
  return screen(site, "Welcome", "narrow", body);
}
