import type { DialogChoice } from "../elements.js";
import type { Conflict } from "../messages.js";
import { ask, byId, make } from "../page.js";

/** Shows each passage that both have changed. Gives "both", "yours", "theirs" or nothing. */
export function askAboutConflict(
  message: string,
  { passages, yours, theirs }: Conflict,
): Promise<DialogChoice | undefined> {
  const side = (name: string, text: string, nothing: string): HTMLElement =>
    make(
      "div",
      {},
      make("h3", {}, name),
      make("pre", { tabIndex: 0 }, text.trim() ? make("mark", {}, text.trimEnd()) : nothing),
    );
  const pairs = theirs === null ? [{ yours, theirs: "" }] : passages;
  byId("passages").replaceChildren(
    ...pairs.map((pair) =>
      make(
        "div",
        { className: "versions" },
        side("Yours", pair.yours, "(removed)"),
        side("Theirs", pair.theirs, theirs === null ? "(deleted)" : "(removed)"),
      ),
    ),
  );
  const others = theirs === null ? "" : " Whichever side you choose, all other changes of both stay.";
  byId("conflict-reason").textContent = `${message}. Nothing was saved, and your text is as you typed it.${others}`;
  const needingTheirs: readonly string[] = ["both", "theirs"] satisfies DialogChoice[];
  for (const button of byId("conflict").querySelectorAll("button"))
    button.hidden = theirs === null && needingTheirs.includes(button.value);
  return ask("conflict");
}
