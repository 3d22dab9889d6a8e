import { posix } from "node:path";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { readFrontMatter } from "../../content/metadata/front-matter.js";
import { type LocalAddress, mapLocalAddresses } from "../../engines/syntax/link-addresses.js";
import { type Span, withSpansReplaced } from "../../engines/syntax/spans.js";
import { below, parentOf } from "../../files/file-paths.js";
import { addressOfFile, encodePath } from "../../files/url-spelling.js";
import { codeSpans } from "../../markdown/code-spans.js";
import { filesInFences } from "../../markdown/fence-info.js";
import { withoutSuffix } from "../../markdown/html/schemes.js";
import { fileNamesIn } from "../../site/posts/used-files.js";
import type { Site } from "../../site/site.js";
import { withoutLeadingTag } from "../template-tag.js";

/** How the post at `post` names a file in markdown. */
export const addressFrom = (post: string, file: string): string => addressOfFile(file, post).slice("./".length);

/** How a post names one of its uploads in markdown. An engine may keep those in a folder apart from the post. */
export function addressOfUpload({ format }: Pick<Site, "format">, post: string, file: string): string {
  const uploads = format.editing?.uploads;
  return uploads && below(uploads.root, file) ? uploads.addressOf(file) : addressFrom(post, file);
}

const pathIn = (address: string): string => decodeLeniently(withoutSuffix(address));

/** A text with another address wherever it has `address` as a whole, encoded or not. A query or a fragment stays. */
export function withAddressReplaced(text: string, address: string, replacement: string): string {
  const path = pathIn(address);
  const spellings = [path, encodeURI(path), encodePath(path)].map((one) =>
    one.replace(/[^\w/-]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
  return text.replace(new RegExp(`(?<![\\w./%-])(${spellings.join("|")})(?![\\w/-]|\\.\\w)`, "g"), () => replacement);
}

/** A text that was written at `from`, with its relative links as they must be at `to`. `placeOf` knows the files that move. */
export function withLinksMoved(
  { files }: Pick<Site, "files">,
  text: string,
  { from, to }: { from: string; to: string },
  placeOf: (file: string) => string | undefined,
): string {
  const replacementOf = (path: string): string | undefined => {
    const meant = posix.join(parentOf(from), path);
    const target = path.startsWith("/") ? undefined : (placeOf(meant) ?? (files.has(meant) ? meant : undefined));
    return target && posix.join(parentOf(to), path) !== target ? addressFrom(to, target) : undefined;
  };
  const { entries, end } = readFrontMatter(text);
  let head = text.slice(0, end);
  for (const address of new Set(fileNamesIn(entries.map(({ value }) => value)))) {
    const replacement = replacementOf(pathIn(address));
    if (replacement) head = withAddressReplaced(head, address, replacement);
  }
  const withSuffix = ({ path, suffix }: LocalAddress): string | undefined => replacementOf(path)?.concat(suffix);
  const body = mapLocalAddresses(text.slice(end), withSuffix, "drawn");
  return head + withSpansReplaced(body, filesShownIn(body), ({ address }) => replacementOf(decodeLeniently(address)));
}

/** The files that a text's code fences name, leaving out any fence that is only an example inside another. */
function filesShownIn(body: string): (Span & { address: string })[] {
  const named = filesInFences(body);
  const lineOf = (at: number): number => body.lastIndexOf("\n", at);
  const openings = new Set(named.length > 0 ? codeSpans(body, "drawn").map(([start]) => lineOf(start)) : []);
  return named.flatMap(({ address, start }) =>
    openings.has(lineOf(start)) ? { address, start, end: start + address.length } : [],
  );
}

/** A text that names the file `to` where it named `from`. `post` is where the text will lie. */
export function withUploadMoved(
  site: Pick<Site, "format">,
  text: string,
  from: { address: string; file: string },
  post: string,
  to: string,
): string {
  const [old, next] = [addressOfUpload(site, post, from.file), addressOfUpload(site, post, to)];
  return /^[/{]/.test(old)
    ? withAddressReplaced(text, withoutLeadingTag(old), withoutLeadingTag(next))
    : withAddressReplaced(text, from.address, next);
}
