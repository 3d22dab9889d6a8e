import type { ElementId } from "./elements.js";
import { find } from "./page.js";

/** An iframe that shows a page of the theme. Nothing in there can run, and no link leads away. */
export function frameOf(id: ElementId, onPainted: (page: Document) => void) {
  const element = find(id, HTMLIFrameElement);
  let [latest, shownHead] = ["", ""];
  element.addEventListener("load", () => show(latest));

  /** Undefined until the empty page has loaded. */
  const loaded = (): Document | undefined => element.contentDocument?.getElementById("donabe-frame")?.ownerDocument;

  /** Swaps the page inside the frame, which keeps its scroll position. */
  function show(html: string): void {
    latest = html;
    const page = loaded();
    if (!page || !html) return;
    const next = page.createElement("html");
    next.innerHTML = html;
    for (const inert of next.querySelectorAll("script, meta[http-equiv]")) inert.remove();
    const styles = [...next.querySelectorAll("head link[rel=stylesheet], head style, head meta[name=color-scheme]")];
    const head = styles.map((style) => style.outerHTML).join("");
    if (head !== shownHead) {
      page.head.replaceChildren(...styles);
      // Everything moves once the theme's styles arrive.
      for (const style of styles) style.addEventListener("load", () => onPainted(page));
    }
    shownHead = head;
    page.documentElement.dir = /<html[^>]* dir="rtl"/.test(html) ? "rtl" : "ltr";
    page.body.replaceWith(next.querySelector("body") ?? page.createElement("body"));
    page.addEventListener("click", stay);
    onPainted(page);
  }
  return { page: loaded, show };
}

function stay(event: Event): void {
  if (event.composedPath().some((target) => "href" in target || "formAction" in target)) event.preventDefault();
}
