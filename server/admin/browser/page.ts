import { type HtmlPart, html } from "../markup.js";
import { type DialogChoice, type DialogId, dialogs, type ElementId } from "./elements.js";

export function find<Kind extends HTMLElement>(id: ElementId, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no #${id}`);
  return element;
}

export const byId = (id: ElementId): HTMLElement => find(id, HTMLElement);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function fill(id: ElementId, content: HtmlPart): void {
  byId(id).innerHTML = html`${content}`.text;
}

/** Calls `use` when any button inside the element is clicked, even a button that is added later. */
export function onButtonIn(id: ElementId, use: (button: HTMLButtonElement) => void): void {
  byId(id).onclick = ({ target }) => {
    const button = target instanceof Element && target.closest("button");
    if (button) use(button);
  };
}

/** What the server has put in the page for its script, as JSON. */
export const startText = document.querySelector<HTMLElement>("[data-start]")?.dataset.start ?? "";

/** The buttons to show after a message: each button's label, and what a click on it does. */
type Offers = Readonly<Record<string, () => void>>;

export function say(text: string, tone: "" | "warning" | "error" = "", offers: Offers = {}): void {
  Object.assign(byId("status"), { textContent: text, className: tone });
  const buttons = Object.entries(offers).map(([words, onclick]) => make("button", { type: "button", onclick }, words));
  document.getElementById("offers" satisfies ElementId)?.replaceChildren(...buttons);
}

/** Opens a dialog and gives the value of the button that closed it, if that is one of its choices. */
export async function ask(id: DialogId): Promise<DialogChoice | undefined> {
  const dialog = find(id, HTMLDialogElement);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  return dialogs[id].find((choice) => choice === dialog.returnValue);
}

export function setPressed(id: ElementId, isPressed: boolean): void {
  byId(id).ariaPressed = String(isPressed);
}

/** Puts a message below a field, or with none takes it away. */
export function markField(field: Element, message?: string): void {
  const id = `mistake-in-${field.getAttribute("name") ?? field.id}`;
  document.getElementById(id)?.remove();
  field.ariaInvalid = message ? "true" : null;
  if (message) field.after(make("small", { id, className: "error mistake", role: "alert" }, message));
}
