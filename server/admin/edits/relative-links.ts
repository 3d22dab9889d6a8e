import { posix } from "node:path";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { parentOf } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import type { Site } from "../../site/site.js";

/** How the post at `post` names a file in markdown. */
export const addressFrom = (post: string, file: string): string =>
  encodePath(posix.relative(`/${parentOf(post)}`, `/${file}`))
    .replaceAll("(", "%28")
    .replaceAll(")", "%29");

const code = /^ *(```|~~~)[\s\S]*?^ *\1|`[^`\n]*`/;
const beforeAddress = /\]\(<?|^ {0,3}\[[^\]\n]{1,200}\]: {1,4}|\b(?:src|href|poster)="/;
/** A key such as `cover` or `heroImage`, in any form of metadata. */
const beforeCover = /^[ "]{0,8}\w{0,12}(?:[cC]over|[iI]mage|path|banner|thumbnail|audio)"? ?[:=] {0,4}["']?/;
const codeOrAddress = new RegExp(
  `${code.source}|(?<=${beforeAddress.source}|${beforeCover.source})([^\\s()<>"#?]+)`,
  "gm",
);

/** A text with each address for which `replacementOf` gives another. That gets them decoded. */
export function withAddresses(text: string, replacementOf: (address: string) => string | undefined): string {
  return text.replace(codeOrAddress, (all, _fence, written: string | undefined) => {
    const address = written?.replace(/'$/, "");
    const replacement = address && replacementOf(decodeLeniently(address));
    return address && replacement ? replacement + all.slice(address.length) : all;
  });
}

/** A text that was written at `from`, with its relative links as they must be at `to`. `placeOf` knows the files that move. */
export function withLinksMoved(
  { files }: Site,
  text: string,
  { from, to }: { from: string; to: string },
  placeOf: (file: string) => string | undefined,
): string {
  return withAddresses(text, (address) => {
    const meant = posix.join(parentOf(from), address);
    const target = address.startsWith("/") ? undefined : (placeOf(meant) ?? (files.has(meant) ? meant : undefined));
    return target && posix.join(parentOf(to), address) !== target ? addressFrom(to, target) : undefined;
  });
}
