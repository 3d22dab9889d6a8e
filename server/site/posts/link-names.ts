// Under which names a text may link into the blog. It is a rough look, which finds too many: rendering has the last word.

import { decodeHTMLAttribute } from "entities";
import { detached } from "../../base/detached.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { isExternal } from "../../markdown/html/schemes.js";

const addresses = [
  // `](address)`, `](<an address>)` or `](a file.md)`, with brackets one deep.
  /\]\(\s{0,40}<?((?:[^\n()<>"]|\([^\s()]*\)){1,2000})/g,
  /<a\s(?:[^<>]{0,2000}?\s)?href=["']?([^\s"'<>]+)/gi,
  // `[label]: address`.
  /\]:\s{0,40}<?([^\s<>]+)/g,
];
/** What may be a link's title, or else a part of a file's name, as in `tea (2).md`. */
const titleAfterAddress = /\s['(].*/;
/** `[[name]]`, `[[name#part]]` or `[[name|label]]`. */
const wikiName = /(?<=\[\[)[^[\]\n|#\\]{1,300}/g;
/** An address in running text, without the punctuation after it. */
const bareAddress = /https?:\/\/[^\s<>()"']{0,2000}[^\s<>()"'.,;:!?*]/g;
/** `/index`, an extension and a final slash, none of which tells posts apart. */
const pathEnding = /(?:\/index)?(?:\.[a-z]{2,8})?\/?$/i;

/** An address on the blog's own host is given from its first slash. Undefined if it leads to no other page there. */
export function onHost(address: string, host: string): string | undefined {
  if (!isExternal(address)) return address.startsWith("#") ? undefined : address;
  const rest = address.replace(/^(?:https?:)?\/\//i, "");
  return rest.toLowerCase().startsWith(`${host}/`) ? rest.slice(host.length) : undefined;
}

/** The letters and digits of a path's last part, which a post's URL, file and links to either have in common. */
export function lastNameIn(path: string): string {
  const last = path.replace(pathEnding, "").split(/[/\\]/).at(-1) ?? "";
  return last
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function linkNamesIn(markdown: string, host: string): string[] {
  const written = addresses.flatMap((pattern) => Array.from(markdown.matchAll(pattern), ([, address = ""]) => address));
  const bare = (markdown.includes(host) && markdown.match(bareAddress)) || [];
  const untitled = written.map((address) => address.replace(titleAfterAddress, ""));
  const paths = [...new Set([...written, ...untitled, ...bare])]
    .flatMap((address) => onHost(decodeHTMLAttribute(address), host) ?? [])
    .map((address) => decodeLeniently(address.replace(/[?#].*/, "")));
  return [...new Set([...paths, ...(markdown.match(wikiName) ?? [])].map((path) => detached(lastNameIn(path.trim()))))];
}

/** The end of a link's text or label, unless a web address follows, or of a wiki link. */
const internalLinkSign = /\]\((?!https?:|#)|\]:|\]\]|<a\s/i;

/** Whether a text may link into the blog at all. This looks at the bytes, which spares most texts their decoding. */
export function mayLinkInternally(text: Buffer, host: string): boolean {
  const bytes = text.toString("latin1");
  return internalLinkSign.test(bytes) || bytes.includes(`//${host}/`);
}
