export function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no #${id}`);
  return element;
}

export const byId = (id: string): HTMLElement => find(id, HTMLElement);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** What the server has put in the page for its script, as JSON. */
export const startText = document.querySelector<HTMLElement>("[data-start]")?.dataset.start ?? "";

/** Buttons that stand after the message, by their words. */
export type Offers = Readonly<Record<string, () => void>>;

export function say(text: string, tone: "" | "warning" | "error" = "", offers: Offers = {}): void {
  Object.assign(byId("status"), { textContent: text, className: tone });
  const buttons = Object.entries(offers).map(([words, onclick]) => make("button", { type: "button", onclick }, words));
  document.getElementById("offers")?.replaceChildren(...buttons);
}

/** Opens a dialog and gives the value of the button that closed it; "" for none. */
export function ask(id: string): Promise<string> {
  const dialog = find(id, HTMLDialogElement);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function setPressed(id: string, isPressed: boolean): void {
  byId(id).ariaPressed = String(isPressed);
}
