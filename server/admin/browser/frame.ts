import type { ElementId } from "./elements.js";
import { find } from "./page.js";

/** An iframe that shows a page of the theme. Nothing in there can run, and no link leads away. */
export class Frame {
  readonly #element: HTMLIFrameElement;
  readonly #onPainted: (page: Document) => void;
  #html = "";
  #head = "";

  constructor(id: ElementId, onPainted: (page: Document) => void) {
    this.#element = find(id, HTMLIFrameElement);
    this.#onPainted = onPainted;
    this.#element.addEventListener("load", () => this.show(this.#html));
  }

  /** Undefined until the empty page has loaded. */
  get page(): Document | undefined {
    const page = this.#element.contentDocument;
    return page?.getElementById("donabe-frame") ? page : undefined;
  }

  /** Swaps the page inside the frame, which keeps its scroll position. */
  show(html: string): void {
    this.#html = html;
    const { page } = this;
    if (!page || !html) return;
    const next = page.createElement("html");
    next.innerHTML = html;
    for (const inert of next.querySelectorAll("script, meta[http-equiv]")) inert.remove();
    const styles = [...next.querySelectorAll("head link[rel=stylesheet], head style, head meta[name=color-scheme]")];
    const head = styles.map((element) => element.outerHTML).join("");
    if (head !== this.#head) {
      page.head.replaceChildren(...styles);
      // Everything moves once the theme's styles arrive.
      for (const style of styles) style.addEventListener("load", () => this.#onPainted(page));
    }
    this.#head = head;
    page.documentElement.dir = /<html[^>]* dir="rtl"/.test(html) ? "rtl" : "ltr";
    page.body.replaceWith(next.querySelector("body") ?? page.createElement("body"));
    page.addEventListener("click", stay);
    this.#onPainted(page);
  }
}

function stay(event: Event): void {
  if (event.composedPath().some((target) => "href" in target || "formAction" in target)) event.preventDefault();
}
