// What is true of a note whether Obsidian or Quartz publishes it.

import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { textAt, valueAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { addressOfFile } from "../../syntax/link-addresses.js";
import { withoutComments } from "./comments.js";
import { namesUsedBy, pictureName, tagsInBody } from "./note-syntax.js";
import { fileFinder, type Vault } from "./vault.js";

export const isMarkedPublic = (note: Document | undefined): boolean =>
  /^true$/i.test(textAt(note?.meta, "publish") ?? "");

export const aliasesOf = ({ meta }: Document): string[] =>
  itemsOf(valueAt(meta, "aliases") ?? valueAt(meta, "alias"), /,/);

/** With the tags of its text, and `name` as its title unless its metadata has one. */
export function asNote(name: string, document: Document, vault: Vault): Document {
  const note = textAt(document.meta, "title") ? document : titled(document, name);
  const stated = itemsOf(valueAt(note.meta, "tag"), /,/);
  const tags = [...new Set([...note.tags, ...stated, ...(vault.hasTagsInText ? tagsInBody(note.bodyBytes) : [])])];
  const [title, description] = [note.title, note.description].map((text) => text && withoutComments(text).trim());
  return { ...note, title, description, tags, slug: undefined, permalink: undefined };
}

export const metaWithoutComments = ({ meta }: Document): Mapping =>
  JSON.parse(JSON.stringify(meta), (_key, value) => (typeof value === "string" ? withoutComments(value) : value));

function titled(document: Document, title: string): Document {
  const heading = document.title ?? title;
  if (heading.toLowerCase() === title.toLowerCase()) return { ...document, title: heading };
  return { ...document, title, bodyBytes: bodyWithHeading(document), bodyLine: document.bodyLine - 1 };
}

/** A first heading that was taken for the title goes back into the text. */
const bodyWithHeading = memo(({ title, bodyBytes }: Document) =>
  Buffer.concat([Buffer.from(`# ${title}\n`), bodyBytes]),
);

const attachmentFinder = memo((vault: Vault) => fileFinder(vault, vault.attachments));

export function pictureOf(file: string, document: Document, vault: Vault): string | undefined {
  const name = pictureName(document);
  const picture = name && attachmentFinder(vault)(name, file);
  return picture && addressOfFile(picture, file);
}

export function attachmentsUsedBy(posts: readonly PostInfo[], vault: Vault): Set<string> {
  const find = attachmentFinder(vault);
  return new Set(
    posts.flatMap(({ file, document }) => namesUsedBy(document).flatMap((name) => find(name, file) ?? [])),
  );
}
