// Links such as `{static}/a.png`, `{filename}b.md`, `{tag}tea` and the older `|filename|b.md`.
import { posix } from "node:path";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { parentOf } from "../../../files/file-paths.js";
import { proseOf } from "../../syntax/link-addresses.js";
import { matchesIn, type Span } from "../../syntax/spans.js";
import type { PelicanConfig } from "./config.js";

export interface SiteLink extends Span {
  /** Such as `static` or `tag`. */
  readonly kind: string;
  /** Decoded, and without the query or anchor, which stay in the text. */
  readonly target: string;
}

const marker = /(?:[{|]|%7B)(static|filename|attach|tag|category|author|index)(?:[|}]|%7D)/;
/** What comes before an address, and each character of it: in a link, in a link's definition, and in an attribute. */
const places = [
  // Python-Markdown lets a link's address hold spaces and a pair of brackets.
  [/\]\( ?<?/, /[^()?#>`\s]|\([^()\n]{0,500}\)| (?![ "')])/],
  [/\]:[ \t]{0,9}<?/, /[^?#>`\s]/],
  [/= ?["']/, /[^?#"'`\n]/],
] as const;
const siteLink = new RegExp(
  places.map(([before, part]) => `(?<=${before.source})${marker.source}((?:${part.source}){0,500})`).join("|"),
  "g",
);

export function findLinks(text: string): SiteLink[] {
  const found = matchesIn(text, siteLink);
  const prose = found.length > 0 ? proseOf(text, "drawn") : "";
  return found.flatMap(({ start, end, match }) => {
    const [, kind = "", target = ""] = match.filter(Boolean);
    return prose[start] === "x" ? [] : { start, end, kind, target: decodeLeniently(target) };
  });
}

/** The file that a link in `from` names: from the content folder if it starts with a slash. */
export const linkedFile = (config: PelicanConfig, from: string, target: string): string =>
  posix.join(".", target.startsWith("/") ? config.content : parentOf(from), target).normalize();
