// The settings screen.

import { reasonOf } from "../../base/errors.js";
import { html } from "../markup.js";
import { call, Refused } from "./api.js";
import type { SettingsStart } from "./messages.js";
import { byId, find, make, markField, onButtonIn, say, startText } from "./page.js";
import type { EditableSettings, SettingsBase } from "./requests.js";

const form = find("settings", HTMLFormElement);
const logoFile = find("logo-file", HTMLInputElement);
const { settings, automaticMenu }: SettingsStart = JSON.parse(startText);
const savedMark = "#saved";

function addLink({ title, url }: EditableSettings["menu"][number]): HTMLElement {
  const fields = html`<label>Name<input name="link-title" value="${title}" required></label>
<label>Address<input name="link-url" value="${url}" required></label>
<button type="button" value="up">Move up</button><button type="button" value="remove">Remove</button>`;
  return byId("menu").appendChild(make("li", { className: "row wrap", innerHTML: fields.text }));
}

onButtonIn("menu", (button) => {
  const row = button.closest("li");
  if (button.value === "remove") row?.remove();
  else row?.previousElementSibling?.before(row);
  (row?.isConnected ? button : byId("add-link")).focus();
});

function typedSettings(): EditableSettings {
  const data = new FormData(form);
  const all = (name: string): string[] => data.getAll(name).map((value) => String(value).trim());
  const text = (name: keyof EditableSettings): string => all(name).join();
  const urls = all("link-url");
  return {
    title: text("title"),
    description: text("description"),
    logo: text("logo"),
    menu: all("link-title").map((title, index) => ({ title, url: urls[index] ?? "" })),
    social: text("social").split(/\s+/).filter(Boolean),
    theme: text("theme"),
    culture: text("culture"),
    timezone: text("timezone"),
  };
}

async function base64Of(file: File): Promise<string> {
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
}

for (const link of settings.menu) addLink(link);

/** The settings as the fields hold them, which can differ from the config in their spaces, and the menu's rows. */
const formState = (): { values: EditableSettings; rows: Element[] } => ({
  values: typedSettings(),
  rows: [...byId("menu").children],
});
let saved = formState();
let work = Promise.resolve();

async function save(): Promise<void> {
  const typed = formState();
  const shown = new Map(Object.entries(saved.values).map(([key, value]) => [key, JSON.stringify(value)]));
  const changed = Object.fromEntries(
    Object.entries(typed.values).filter(([key, value]) => shown.get(key) !== JSON.stringify(value)),
  );
  const base: SettingsBase = {
    ...("menu" in changed && {
      menu: saved.values.menu,
      menuOrigins: typed.rows.map((row) => (saved.rows.includes(row) ? saved.rows.indexOf(row) : null)),
    }),
    ...("social" in changed && { social: saved.values.social }),
  };
  const [file] = logoFile.files ?? [];
  if (!file && Object.keys(changed).length === 0) return say("Nothing to save");
  say("Saving…");
  const { warning } = await call("settings", {
    changed,
    base,
    logo: file && { name: file.name, base64: await base64Of(file) },
  });
  saved = typed;
  logoFile.value = "";
  if (warning) return say(warning, "warning");
  // The title and the logo show elsewhere on this page too.
  location.hash = savedMark;
  location.reload();
}

byId("add-link").onclick = () => {
  // A menu of one's own takes the place of the automatic one, so it starts with those links.
  if (byId("menu").childElementCount === 0 && saved.values.menu.length === 0) automaticMenu.forEach(addLink);
  addLink({ title: "", url: "" }).querySelector("input")?.focus();
};

addEventListener("beforeunload", (event) => {
  if (logoFile.value || JSON.stringify(typedSettings()) !== JSON.stringify(saved.values)) event.preventDefault();
});

function showMistake(error: unknown): void {
  const name = error instanceof Refused ? error.failure.field : undefined;
  const field = name && form.querySelector<HTMLElement>(`[name="${CSS.escape(name)}"]`);
  say(field ? "Not saved" : reasonOf(error), "error");
  if (!field) return;
  markField(field, reasonOf(error));
  field.focus();
}

form.onsubmit = (event) => {
  event.preventDefault();
  for (const field of form.querySelectorAll("[aria-invalid]")) markField(field);
  // The second click of a double one waits, and then finds nothing to save.
  work = work.then(save).catch(showMistake);
};
if (location.hash === savedMark) {
  history.replaceState(null, "", location.pathname);
  form.querySelector<HTMLElement>(".primary")?.focus();
  say("Saved, and live");
}
