import type { Document } from "../../content/document.js";
import type { Commit } from "../../git/history/log.js";

/** People put addresses in names and messages too. */
export function withoutAddresses(text: string): string {
  return text.includes("@") ? text.replace(/<?([\w.+-]{1,64})@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}>?/gi, "$1") : text;
}

/** A word with an `@` inside it, and any brackets round it. */
const address = /[<(]?([^\s<>()@]{1,64})@[^\s<>()]+[>)]?/g;

/** `Ann <ann@example.com>` and `ann@example.com (Ann)` are Ann. An address alone gives its first part. */
function nameIn(text: string): string {
  if (!text.includes("@")) return text;
  const rest = text.replace(address, "").trim();
  return rest.replace(/^\((.*)\)$/, "$1") || text.replace(address, "$1");
}

/** `usual` is the author of a post that names none, and `published` the commit that made it public. */
export function authorNames({ authors }: Document, usual: string | undefined, published: Commit | undefined): string[] {
  if (authors.length > 0) return authors.map(nameIn);
  const coAuthors = published?.coAuthors.filter((name) => !name.endsWith("[bot]")) ?? [];
  return (usual ? [usual, ...coAuthors] : coAuthors).map(nameIn);
}

/** All of a post's own authors as one text, or else `usual`. */
export function bylineOf({ author, authors }: Document, usual: string | undefined): string | null {
  if (author?.includes("@")) return (authors.length > 0 ? authors : [author]).map(nameIn).join(", ");
  return author ?? (usual === undefined ? null : nameIn(usual));
}
