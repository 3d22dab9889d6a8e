import { html } from "../../markup.js";
import type { Question } from "../messages.js";
import { ask, byId, fill, say } from "../page.js";

/** Shows what an action would change for readers beyond what it says. True if the writer wants that. */
export async function askAboutEffects({ effects, hints, yes }: Question): Promise<boolean> {
  const items = effects.map(
    ({ verb, title, subject, remark, notes }) =>
      html`<li><b>${verb}</b> ${title && html`<cite>${title}</cite> `}${subject}${remark}${notes.map((note) => html`<small>${note}</small>`)}</li>`,
  );
  fill("effects", items);
  byId("hints").textContent = hints.join(" ");
  say("");
  byId("agree").textContent = yes;
  return (await ask("question")) === "yes";
}
