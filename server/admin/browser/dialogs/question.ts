import type { Question } from "../messages.js";
import { ask, byId, make, say } from "../page.js";

/** Shows what an action would change for readers beyond what it says. True if the writer wants that. */
export async function askAboutEffects({ effects, hints, yes }: Question): Promise<boolean> {
  const items = effects.map(({ verb, title, subject, remark, notes }) =>
    make(
      "li",
      {},
      make("b", {}, verb),
      " ",
      ...(title ? [make("cite", {}, title), " "] : []),
      subject + remark,
      ...notes.map((note) => make("small", {}, note)),
    ),
  );
  byId("effects").replaceChildren(...items);
  byId("hints").textContent = hints.join(" ");
  say("");
  byId("agree").textContent = yes;
  return (await ask("question")) === "yes";
}
