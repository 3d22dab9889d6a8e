// The addresses in a markdown text, for engines that have their own rules for where a link leads.

import { htmlComment } from "../../base/html-comment.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { blanked, type CodeReading, withCodeMasked } from "../../markdown/code-spans.js";
import { isExternal } from "../../markdown/html/schemes.js";
import { type Span, withSpansReplaced } from "./spans.js";

export interface LocalAddress extends Span {
  /** Decoded. */
  readonly path: string;
  /** Its `?query` and `#fragment`, as written. */
  readonly suffix: string;
}

/** The text with its code and HTML comments blanked out, at the same offsets. */
export const proseOf = (text: string, reading: CodeReading = "templated"): string =>
  withCodeMasked(text, reading).replace(htmlComment, blanked);

/** What comes before an address, and then the address: in a link, a link's definition or an HTML attribute. */
const addressForms = [
  /(\]\( {0,9}<)([^<>\n]+)(?=>)/,
  /(\]\( {0,9})((?:[^\s()<>]|\([^\s()<>]*\)){1,2000})(?=[\s)])/,
  /(^ {0,3}\[(?!\^)[^[\]\n]+\]: *<?)([^\s<>]+)/,
  /(\s(?:src|href|poster)=")([^"\n<>]+)(?=")/,
  /(\s(?:src|href|poster)=')([^'\n<>]+)(?=')/,
];
const anyAddress = new RegExp(addressForms.map(({ source }) => source).join("|"), "gm");
/** A scheme with no host, as in Docusaurus's `pathname:///`, still names a file of the blog. */
const namesNoFile = (address: string): boolean =>
  /^[#?]/.test(address) || (isExternal(address) && !/^[^/]+:\/{3}/.test(address));

/** The addresses in `prose` that do not lead to another site. */
export function localAddresses(prose: string): LocalAddress[] {
  return [...prose.matchAll(anyAddress)].flatMap((match) => {
    const [, before = "", address = ""] = match.filter(Boolean);
    if (namesNoFile(address)) return [];
    const [path = ""] = address.split(/[?#]/);
    const start = match.index + before.length;
    return { start, end: start + address.length, path: decodeLeniently(path), suffix: address.slice(path.length) };
  });
}

/** An address for which `replace` gives nothing stays as it is. */
export function mapLocalAddresses(
  text: string,
  replace: (address: LocalAddress) => string | undefined,
  reading?: CodeReading,
): string {
  return withSpansReplaced(text, localAddresses(proseOf(text, reading)), replace);
}
