// The fields beside the text. They show what the text says, and a change to one is a change to the text.
import { orUndefined, reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { type DetailName, detailNames } from "./elements.js";
import type { Details } from "./messages.js";
import { byId, find, markField } from "./page.js";
import { showPane } from "./panes.js";
import { place, post, showButtons, start } from "./shown-post.js";
import { act } from "./turns.js";
import { replaceText, typedText, view } from "./writing/text-area.js";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const form = find("details", HTMLFormElement);

function fieldOf(name: DetailName): Field {
  const field = form.querySelector<Field>(`[name=${name}]`);
  if (!field) throw new Error(`The panel has no ${name}`);
  return field;
}

/** What each field held when it last agreed with the text. */
const agreed = new Map<DetailName, string>(detailNames.map((name) => [name, fieldOf(name).value]));
let waiting = 0;

const headline = find("headline", HTMLTextAreaElement);
const keyOfTyped = (): string => `donabe details ${start.admin} ${post.branch ?? ""} ${post.id || post.file}`;
const typedFields = (): [DetailName, string][] =>
  detailNames.flatMap((name): [DetailName, string][] =>
    fieldOf(name).value === agreed.get(name) ? [] : [[name, fieldOf(name).value]],
  );

/** Keeps the changed fields in the browser's storage until the server has written them into the text. */
function keepTyped(): void {
  const typed = typedFields();
  orUndefined(() =>
    typed.length > 0
      ? localStorage.setItem(keyOfTyped(), JSON.stringify(typed))
      : localStorage.removeItem(keyOfTyped()),
  );
}

/** Fills the panel, with whatever was typed there and never written. */
export function openDetails(): void {
  if (start.details) showDetails(start.details);
  const kept: [DetailName, string][] = orUndefined(() => JSON.parse(localStorage.getItem(keyOfTyped()) ?? "")) ?? [];
  for (const [name, value] of kept) fieldOf(name).value = value;
  showHeadline();
  if (kept.length > 0) writeSoon();
}

function showHeadline(): void {
  if (headline.value !== fieldOf("title").value) headline.value = fieldOf("title").value;
  headline.style.height = "0";
  headline.style.height = `${headline.scrollHeight}px`;
}

headline.oninput = () => {
  fieldOf("title").value = headline.value.replaceAll("\n", " ");
  showHeadline();
  keepTyped();
};
headline.onkeydown = (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  view.focus();
};
new ResizeObserver(() => requestAnimationFrame(showHeadline)).observe(byId("text"));
addEventListener("beforeunload", (event) => typedFields().length > 0 && event.preventDefault());
addEventListener("online", writeSoon);
form.oninput = () => {
  showHeadline();
  keepTyped();
};
form.onchange = headline.onchange = writeSoon;
form.onsubmit = (event) => event.preventDefault();
fieldOf("tags").oninput = fieldOf("tags").onfocus = () => offerTags(fieldOf("tags").value);

export function showDetails(details: Details): void {
  showButtons(details);
  if (waiting > 0) return;
  for (const name of detailNames) {
    const field = fieldOf(name);
    // A field that has the focus is left alone, or the server's answer would undo what is being typed in it.
    const isInUse = field === document.activeElement || (name === "title" && headline === document.activeElement);
    if (isInUse && agreed.get(name) !== "") continue;
    if (field.value !== agreed.get(name) || field.validity.badInput) continue;
    field.value = details.values[name];
    agreed.set(name, field.value);
  }
  byId("when").textContent = details.when;
  byId("address").textContent = details.address && `Its address is ${details.address}`;
  headline.hidden = details.isTitleInText;
  showHeadline();
}

export function setDetail(name: DetailName, value: string): void {
  fieldOf(name).value = value;
  writeSoon();
}

/**
 * Writes every changed field into the text, also one that is still being typed in. A field that cannot be written keeps
 * what was typed, and this throws, so that no save goes ahead without it.
 */
export async function writeDetails(isSaving: boolean): Promise<void> {
  for (const name of detailNames) {
    const field = fieldOf(name);
    const { value } = field;
    // A date's field has no value while it is half typed, which must not be taken for no date.
    const isHalfTyped = name === "date" && !field.validity.valid;
    if (isHalfTyped ? !isSaving : value === agreed.get(name)) continue;
    try {
      if (isHalfTyped) throw new Error("The date is only half typed; finish it, or empty all of it");
      await write(name, value);
      agreed.set(name, value);
      keepTyped();
    } catch (error) {
      markField(field, reasonOf(error));
      field.parentElement?.scrollIntoView({ block: "nearest" });
      if (isSaving) showPane("details");
      const opening = isSaving ? "Nothing was saved, because the" : "The";
      throw new Error(`${opening} ${name === "title" ? name : `${name} in Details`} cannot be set. ${reasonOf(error)}`);
    }
  }
  for (const name of detailNames) markField(fieldOf(name));
}

function writeSoon(): void {
  waiting++;
  act(() => writeDetails(false).finally(() => waiting--));
}

async function write(name: DetailName, value: string): Promise<void> {
  const sent = typedText();
  const { text } = await call("detail", { ...place(), text: sent, name, value });
  // If the writer has typed meanwhile, the change is made again on the new text.
  if (typedText() === sent) replaceText(text);
  else await write(name, value);
}

/** A browser completes a field only as a whole, so each offer starts with the tags that are there. */
function offerTags(typed: string): void {
  const given = typed.split(",").map((tag) => tag.trim());
  const last = given.pop()?.toLowerCase() ?? "";
  const before = typed.replace(/[^,\s][^,]*$/, "");
  const offers = start.tags.filter((tag) => tag.toLowerCase().startsWith(last) && !given.includes(tag)).slice(0, 12);
  byId("tag-list").replaceChildren(...offers.map((tag) => new Option("", before + tag)));
}
