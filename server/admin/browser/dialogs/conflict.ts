import type { Failure } from "../messages.js";
import { ask, byId, make } from "../page.js";

/** Shows both versions, with the lines that only one has marked. Gives "both", "yours", "theirs" or "". */
export function askAboutConflict(
  message: string,
  { yours, theirs }: NonNullable<Failure["conflict"]>,
): Promise<string> {
  const show = (id: string, text: string, other: string): void => {
    const shared = new Set(other.split("\n"));
    byId(id).replaceChildren(
      ...text.split("\n").flatMap((line) => [shared.has(line) ? line : make("mark", {}, line), "\n"]),
    );
  };
  show("yours", yours, theirs ?? yours);
  show("theirs", theirs ?? "(deleted)", yours);
  byId("conflict-reason").textContent = `${message}. Nothing was saved, and your text is as you typed it.`;
  for (const button of byId("conflict").querySelectorAll<HTMLElement>("[value=both], [value=theirs]"))
    button.hidden = theirs === null;
  const answer = ask("conflict");
  for (const pane of [byId("yours"), byId("theirs")])
    pane.scrollTop = (pane.querySelector("mark")?.offsetTop ?? 0) - 40;
  return answer;
}
