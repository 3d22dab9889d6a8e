import { html, type SafeHtml } from "../../markup.js";
import type { DialogChoice } from "../elements.js";
import type { Conflict } from "../messages.js";
import { ask, byId, fill } from "../page.js";

/** Shows each passage that both have changed. Gives "both", "yours", "theirs" or nothing. */
export function askAboutConflict(
  message: string,
  { passages, yours, theirs }: Conflict,
): Promise<DialogChoice | undefined> {
  const side = (name: string, text: string, nothing = "(removed)"): SafeHtml =>
    html`<div><h3>${name}</h3><pre tabindex="0">${text.trim() ? html`<mark>${text.trimEnd()}</mark>` : nothing}</pre></div>`;
  const pairs =
    theirs === null
      ? [[side("Yours", yours), side("Theirs", "", "(deleted)")]]
      : passages.map((passage) => [side("Yours", passage.yours), side("Theirs", passage.theirs)]);
  const versions = pairs.map((pair) => html`<div class="versions">${pair}</div>`);
  fill("passages", versions);
  const others = theirs === null ? "" : " Whichever side you choose, all other changes of both stay.";
  byId("conflict-reason").textContent = `${message}. Nothing was saved, and your text is as you typed it.${others}`;
  const needingTheirs: readonly string[] = ["both", "theirs"] satisfies DialogChoice[];
  for (const button of byId("conflict").querySelectorAll("button"))
    button.hidden = theirs === null && needingTheirs.includes(button.value);
  return ask("conflict");
}
