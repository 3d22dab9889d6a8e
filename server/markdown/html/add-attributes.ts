import { quoted } from "../../content/problem.js";
import type { AttributeList } from "../attribute-list.js";
import type { Context } from "../types.js";
import { howToAllow } from "../warnings.js";
import { escapeHtml } from "./escape.js";
import { safeAttributes } from "./sanitize.js";
import { slotTag } from "./slots.js";

// An opening tag as marked and the extensions write it.
const firstTag = /^<([a-z][a-z\d-]*)((?: [\w-]+(?:="[^"]*")?)*)>/;

/** Gives an author's attributes to the first element of `html`. Unless HTML is allowed, they pass the sanitiser. */
export function addAttributes(html: string, pairs: AttributeList["pairs"], context: Context): string {
  const [opening, tag = "", own = ""] = firstTag.exec(html) ?? [];
  if (!opening || pairs.length === 0) return html;
  if (tag === slotTag) return addAttributes(`<div>${html}</div>\n`, pairs, context);

  const wanted = new Map<string, string>();
  for (const [name, value] of pairs)
    wanted.set(name, name === "class" && wanted.has(name) ? `${wanted.get(name)} ${value}` : value);
  // Several summaries share a page, where their ids would collide.
  if (context.inSummary()) wanted.delete("id");
  const allowed = context.options.html === "allow" ? wanted : safeAttributes(tag, wanted);

  const attributes = new Map(
    [...own.matchAll(/ ([\w-]+)(?:="([^"]*)")?/g)].map(([, name = "", value = ""]) => [name, value]),
  );
  for (const [name, written] of wanted) {
    const value = allowed.get(name);
    const kept = name === "class" && attributes.has(name) ? `${attributes.get(name)} ` : "";
    if (value !== undefined) attributes.set(name, kept + escapeHtml(value));
    else if (written) context.warn(name, `the attribute ${quoted(name)} was removed; ${howToAllow}`);
  }
  return `<${tag}${[...attributes].map(([name, value]) => ` ${name}="${value}"`).join("")}>${html.slice(opening.length)}`;
}
