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

/** A text with another address wherever it has `address` as a whole, encoded or not. A query or a fragment stays. */
export function withAddressReplaced(text: string, address: string, replacement: string): string {
  const path = decodeLeniently(address.replace(/[?#].*/s, ""));
  const spellings = [path, encodeURI(path), encodePath(path)].map((one) =>
    one.replace(/[^\w/-]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
  return text.replace(new RegExp(`(?<![\\w./%-])(${spellings.join("|")})(?![\\w/-]|\\.\\w)`, "g"), () => replacement);
}

/** A text that was written at `from`, with its relative links as they must be at `to`. `placeOf` knows the files that move. */
export function withLinksMoved(
  { files }: Site,
  text: string,
  { from, to }: { from: string; to: string },
  placeOf: (file: string) => string | undefined,
): string {
  return text.replace(codeOrAddress, (all, _fence, written: string | undefined) => {
    const address = written?.replace(/'$/, "");
    if (!address || address.startsWith("/")) return all;
    const meant = posix.join(parentOf(from), decodeLeniently(address));
    const target = placeOf(meant) ?? (files.has(meant) ? meant : undefined);
    const isStillRight = posix.join(parentOf(to), decodeLeniently(address)) === target;
    return target && !isStillRight ? addressFrom(to, target) + all.slice(address.length) : all;
  });
}
