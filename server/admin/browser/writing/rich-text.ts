import { gfm } from "@joplin/turndown-plugin-gfm";
import Turndown from "turndown";

const turndown = new Turndown({
  headingStyle: "atx",
  bulletListMarker: "-",
  codeBlockStyle: "fenced",
  emDelimiter: "*",
  hr: "---",
})
  .use(gfm)
  .remove(["script", "title", "button"])
  // With one space after the marker, and no blank line for the paragraph that word processors put in each item.
  .addRule("item", {
    filter: "li",
    replacement(content, item) {
      const list = item.parentElement;
      const first = Number(list?.getAttribute("start") ?? 1);
      const marker = list?.tagName === "OL" ? `${first + [...list.children].indexOf(item)}. ` : "- ";
      return `${marker}${content.trim().replace(/\n(?=.)/g, `\n${" ".repeat(marker.length)}`)}\n`;
    },
  });

const formatted =
  "a[href], b, strong, i, em, del, s, h1, h2, h3, h4, h5, h6, ul, ol, table, blockquote, img, pre, code";

/** Undefined if the HTML says nothing that its plain text does not, as when it comes from a code editor. */
export function markdownFrom(html: string): string | undefined {
  // The page's policy forbids inline styles, even in a document that is never shown.
  const inert = html
    .replace(/<style[\s\S]*?<\/style>/gi, "")
    .replace(/<[a-z][^>]*>/gi, (tag) => tag.replace(/\sstyle=/gi, " data-style="));
  const { body } = new DOMParser().parseFromString(inert, "text/html");
  const wrap = (element: Element, tag: string): void => {
    const wrapper = body.ownerDocument.createElement(tag);
    wrapper.append(...element.childNodes);
    element.append(wrapper);
  };
  // Google Docs puts all of it in a `b` that is not bold, and says in styles what is.
  for (const element of body.querySelectorAll<HTMLElement>("b[data-style], span[data-style]")) {
    const { style = "" } = element.dataset;
    const isPlainSpan =
      element.tagName === "SPAN" &&
      !element.closest("h1, h2, h3, h4, h5, h6, b:not([data-style]), strong, em, i, pre, [data-style*=monospace]");
    if (isPlainSpan && /font-weight:\s*(bold|[6-9]00)/.test(style)) wrap(element, "strong");
    if (isPlainSpan && /font-style:\s*italic/.test(style)) wrap(element, "em");
    if (element.tagName === "B" && /font-weight:\s*(normal|400)/.test(style))
      element.replaceWith(...element.childNodes);
  }
  // Such a picture is on the writer's own machine, or would fill the text.
  for (const image of body.querySelectorAll("img:not([src^=http])")) image.replaceWith(image.getAttribute("alt") ?? "");
  return body.querySelector(formatted) || body.querySelectorAll("p").length > 1 ? turndown.turndown(body) : undefined;
}
