import { reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { type DetailName, detailNames } from "./elements.js";
import type { Details } from "./messages.js";
import { byId, find } from "./page.js";
import { showPane } from "./panes.js";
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
    form.onchange = () => this.#writeSoon();
    form.onsubmit = (event) => event.preventDefault();
    const tags = fieldOf("tags");
    tags.oninput = tags.onfocus = () => offerTags(tags.value);
  }

  show({ values, when }: Details): void {
    if (this.#waiting > 0) return;
    for (const name of detailNames) {
      // The next answer would undo what is being typed.
      if (fieldOf(name) === document.activeElement && this.#agreed.get(name) !== "") continue;
      if (fieldOf(name).value !== this.#agreed.get(name) || fieldOf(name).validity.badInput) continue;
      fieldOf(name).value = values[name];
      this.#agreed.set(name, fieldOf(name).value);
    }
    byId("when").textContent = when;
  }

  set(name: DetailName, value: string): void {
    fieldOf(name).value = value;
    this.#writeSoon();
  }

  /**
   * Writes every changed field into the text, also one that is still being typed in. A field that cannot be written keeps
   * what was typed, and this throws, so that no save goes ahead without it.
   */
  async writeChanges(isSaving: boolean): Promise<void> {
    for (const name of detailNames) {
      const field = fieldOf(name);
      const { value } = field;
      // A date's field has no value while it is half typed, which must not be taken for no date.
      const isHalfTyped = name === "date" && !field.validity.valid;
      if (isHalfTyped ? !isSaving : value === this.#agreed.get(name)) continue;
      try {
        if (isHalfTyped) throw new Error("The date is only half typed; finish it, or empty all of it");
        await this.#write(name, value);
        this.#agreed.set(name, value);
      } catch (error) {
        field.ariaInvalid = "true";
        if (isSaving) showPane("details");
        throw new Error(
          `${isSaving ? "Nothing was saved, because the" : "The"} ${name} in Details cannot be set. ${reasonOf(error)}`,
        );
      }
    }
    for (const name of detailNames) fieldOf(name).ariaInvalid = null;
  }

  #writeSoon(): void {
    this.#waiting++;
    this.#saving.act(() => this.writeChanges(false).finally(() => this.#waiting--));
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
  byId("tag-list").replaceChildren(...offers.map((tag) => new Option("", before + tag)));
}
