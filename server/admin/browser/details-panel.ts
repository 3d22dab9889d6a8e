import { call } from "./api.js";
import { type DetailName, type Details, detailNames } from "./messages.js";
import { byId, find, make } from "./page.js";
import type { Saving } from "./saving.js";
import { start } from "./start.js";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const form = find("details", HTMLFormElement);

function fieldOf(name: DetailName): Field {
  const field = form.querySelector<Field>(`[name=${name}]`);
  if (!field) throw new Error(`The panel has no ${name}`);
  return field;
}

/** The fields beside the text. They show what the text says, and a change to one is a change to the text. */
export class DetailsPanel {
  readonly #saving: Saving;
  /** What each field held when it last agreed with the text. */
  readonly #agreed = new Map<DetailName, string>(detailNames.map((name) => [name, fieldOf(name).value]));
  #waiting = 0;

  constructor(saving: Saving) {
    this.#saving = saving;
    form.onchange = () => this.writeChanges();
    form.onsubmit = (event) => event.preventDefault();
    const tags = fieldOf("tags");
    tags.oninput = tags.onfocus = () => offerTags(tags.value);
  }

  show({ values, when }: Details): void {
    if (this.#waiting > 0) return;
    for (const name of detailNames) {
      // The next answer would undo what is being typed.
      if (fieldOf(name) === document.activeElement && this.#agreed.get(name) !== "") continue;
      if (fieldOf(name).value !== this.#agreed.get(name)) continue;
      fieldOf(name).value = values[name];
      this.#agreed.set(name, fieldOf(name).value);
    }
    byId("when").textContent = when;
  }

  set(name: DetailName, value: string): void {
    fieldOf(name).value = value;
    this.writeChanges();
  }

  /** Also for a field that is still being typed in, which a save must not leave out. */
  writeChanges(): void {
    for (const name of detailNames) {
      const [{ value }, before = ""] = [fieldOf(name), this.#agreed.get(name)];
      if (value === before) continue;
      this.#agreed.set(name, value);
      this.#waiting++;
      this.#saving.act(() =>
        this.#write(name, value)
          .catch((error) => {
            fieldOf(name).value = before;
            this.#agreed.set(name, before);
            throw error;
          })
          .finally(() => this.#waiting--),
      );
    }
  }

  async #write(name: DetailName, value: string): Promise<void> {
    const { area, place } = this.#saving;
    const sent = area.text;
    const { text } = await call("detail", { ...place, text: sent, name, value });
    // If the writer has typed meanwhile, the change is made again on the new text.
    if (area.text === sent) area.text = text;
    else await this.#write(name, value);
  }
}

/** A browser completes a field only as a whole, so each offer starts with the tags that are there. */
function offerTags(typed: string): void {
  const given = typed.split(",").map((tag) => tag.trim());
  const last = given.pop()?.toLowerCase() ?? "";
  const before = typed.replace(/[^,\s][^,]*$/, "");
  const offers = start.tags.filter((tag) => tag.toLowerCase().startsWith(last) && !given.includes(tag)).slice(0, 12);
  byId("tag-list").replaceChildren(...offers.map((tag) => make("option", { value: before + tag })));
}
