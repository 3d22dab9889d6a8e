// Links such as `{static}/a.png`, `{filename}b.md`, `{tag}tea` and the older `|filename|b.md`.
import { posix } from "node:path";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { parentOf } from "../../../files/file-paths.js";
import { proseOf } from "../../syntax/link-addresses.js";
import type { Span } from "../../syntax/spans.js";
import type { PelicanConfig } from "./config.js";

export interface SiteLink extends Span {
  /** Such as `static` or `tag`. */
  readonly kind: string;
  /** Decoded, and without the query or anchor, which stay in the text. */
  readonly target: string;
}

/** The marker, where an address starts: in a link, in a link's definition, or in an attribute. */
const marker =
  /(\]\( ?<?|\]:[ \t]{0,9}<?|= ?["'])(?:[{|]|%7B)(static|filename|attach|tag|category|author|index)(?:[|}]|%7D)/g;
/** Up to the closing bracket, a title or an anchor. Python-Markdown lets it hold spaces and a pair of brackets. */
const inLink = /^(?:[^()?#>\s]|\([^()\n]*\)| (?![ "')]))*/;
const inDefinition = /^[^?#>\s]*/;
const inAttribute = /^[^?#"'\n]*/;
const longestAddress = 500;

export function findLinks(text: string): SiteLink[] {
  const matches = [...text.matchAll(marker)];
  const prose = matches.length > 0 ? proseOf(text, "drawn") : "";
  const links: SiteLink[] = [];
  for (const { 0: all, 1: opening = "", 2: kind = "", index } of matches) {
    if (prose[index] === "x" || index < (links.at(-1)?.end ?? 0)) continue;
    const pattern = opening.startsWith("](") ? inLink : opening.startsWith("]:") ? inDefinition : inAttribute;
    const after = index + all.length;
    const [target = ""] = pattern.exec(text.slice(after, after + longestAddress)) ?? [];
    links.push({ start: index + opening.length, end: after + target.length, kind, target: decodeLeniently(target) });
  }
  return links;
}

/** The file that a link in `from` names: from the content folder if it starts with a slash. */
export const linkedFile = (config: PelicanConfig, from: string, target: string): string =>
  posix.join(".", target.startsWith("/") ? config.content : parentOf(from), target).normalize();
