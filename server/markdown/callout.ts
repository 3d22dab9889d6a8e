import { escapeHtml } from "./html/escape.js";
import type { Context } from "./types.js";

// GitHub's five kinds, each with the names that Docusaurus, VuePress, Obsidian and Python-Markdown have for its like.
const namesByLook = {
  note: "note info abstract summary tldr todo quote cite seealso secondary default primary",
  tip: "tip hint success check done",
  important: "important example",
  warning: "warning warn attention question help faq",
  caution: "caution danger error bug failure fail missing",
};
const looks = new Map(
  Object.entries(namesByLook).flatMap(([look, names]) => names.split(" ").map((name) => [name, look])),
);

export const isCalloutName = (name: string): boolean => looks.has(name.toLowerCase());

interface Callout {
  readonly name: string;
  /** The title as HTML. It defaults to the callout's name, and "" leaves the title out. */
  readonly title: string | undefined;
  readonly body: string;
  readonly fold?: "open" | "closed" | undefined;
}

export function calloutHtml({ name, title, body, fold }: Callout, context: Context): string {
  const look = looks.get(name.toLowerCase()) ?? "note";
  const heading =
    title ??
    escapeHtml(look === name.toLowerCase() ? context.word(look) : name.charAt(0).toUpperCase() + name.slice(1));
  const classes = `class="alert alert-${look}"`;
  if (fold)
    return `<details ${classes}${fold === "open" ? " open" : ""}>\n<summary class="alert-title">${heading}</summary>\n${body}</details>\n`;
  return `<div ${classes} role="note">\n${heading && `<p class="alert-title">${heading}</p>\n`}${body}</div>\n`;
}
