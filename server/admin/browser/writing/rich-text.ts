import { gfm } from "@joplin/turndown-plugin-gfm";
import Turndown from "turndown";
import { html } from "../../markup.js";

const turndown = new Turndown({
  headingStyle: "atx",
  bulletListMarker: "-",
  codeBlockStyle: "fenced",
  emDelimiter: "*",
  hr: "---",
})
  .use(gfm)
  .addRule("frame", {
    filter: (node) => node.nodeName === "IFRAME" && /^https?:/.test(node.getAttribute("src") ?? ""),
    replacement(_content, frame) {
      const [source, title] = ["src", "title"].map((name) => frame.getAttribute(name) ?? "");
      return html`\n\n<iframe src="${source}" title="${title}"></iframe>\n\n`.text;
    },
  })
  .remove(["script", "title", "button"])
  // A list item gets one space after its marker, and no blank line for the paragraph that word processors put in it.
  .addRule("item", {
    filter: "li",
    replacement(content, item) {
      const list = item.parentElement;
      const first = Number(list?.getAttribute("start") ?? 1);
      const marker = list?.tagName === "OL" ? `${first + [...list.children].indexOf(item)}. ` : "- ";
      return `${marker}${content.trim().replace(/\n(?=.)/g, `\n${" ".repeat(marker.length)}`)}\n`;
    },
  });

// Words that look like a tag or an entity are still words.
const escapeMarkdown = turndown.escape.bind(turndown);
turndown.escape = (text) => escapeMarkdown(text).replace(/<(?=[a-z/!?])|&(?=#?\w+;)/gi, "\\$&");

/** Word processors put an inner list beside its item, or give every item only a level. */
function nestLists(body: HTMLElement): void {
  const levelOf = (item: Element | null): number => Number(item?.getAttribute("aria-level") ?? 0);
  for (const inner of body.querySelectorAll(":is(ul, ol) > :is(ul, ol)")) inner.previousElementSibling?.append(inner);
  for (const item of body.querySelectorAll("li[aria-level]")) {
    let above = item.previousElementSibling;
    while (above && levelOf(above) < levelOf(item)) {
      const list: Element =
        above.querySelector(":scope > :is(ul, ol):last-child") ??
        above.appendChild(body.ownerDocument.createElement(item.parentElement?.tagName ?? "ul"));
      above = list.lastElementChild;
      list.append(item);
    }
  }
}

/** Markdown has no table without a head, so the first row is taken for it. A cell has one line. */
function straightenTables(body: HTMLElement): void {
  for (const table of body.querySelectorAll("table")) {
    const [first] = table.rows;
    if (first && !table.tHead) table.createTHead().append(first);
    table.querySelector("colgroup")?.remove();
    for (const paragraph of table.querySelectorAll("p, div")) paragraph.replaceWith(...paragraph.childNodes, " ");
  }
}

const formatted =
  "iframe[src^=http], a[href], b, strong, i, em, del, s, h1, h2, h3, h4, h5, h6, ul, ol, table, blockquote, img, pre, code";

/** Undefined if the HTML says nothing that its plain text does not, as when it comes from a code editor. */
export function markdownFrom(copied: string): string | undefined {
  // The page's policy forbids inline styles, even in a document that is never shown.
  const inert = copied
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
  // A picture with no web address is a file on the writer's machine, or a data URL that would fill the text.
  for (const image of body.querySelectorAll("img:not([src^=http])")) image.replaceWith(image.getAttribute("alt") ?? "");
  nestLists(body);
  straightenTables(body);
  return body.querySelector(formatted) || body.querySelectorAll("p").length > 1 ? turndown.turndown(body) : undefined;
}
