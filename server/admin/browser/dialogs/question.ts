import type { Question } from "../messages.js";
import { ask, byId, make } from "../page.js";

/** Shows what an action would change for readers beyond what it says. True if the writer wants that. */
export async function askAboutEffects({ effects, yes }: Question): Promise<boolean> {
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
  byId("agree").textContent = yes;
  return (await ask("question")) === "yes";
}
