// What is true of a note whether Obsidian or Quartz publishes it.

import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { addressOfFile } from "../../../files/url-spelling.js";
import type { DraftMark } from "../../engine.js";
import { textAt, valueAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { withoutComments } from "./comments.js";
import { namesUsedBy, pictureName, tagsInBody } from "./note-syntax.js";
import { fileFinder, type Vault } from "./vault.js";

export const isMarkedPublic = (note: Document | undefined): boolean =>
  /^true$/i.test(textAt(note?.meta, "publish") ?? "");

export const aliasesOf = ({ meta }: Document): string[] =>
  itemsOf(valueAt(meta, "aliases") ?? valueAt(meta, "alias"), /,/);

export const publishMark: DraftMark = { key: "publish", draft: "false", published: "true" };

const attachmentFinder = memo((vault: Vault) => fileFinder(vault, vault.attachments));

/** With the tags of its text, and `name` as its title unless its metadata has one. */
export function describeNote(vault: Vault, file: string, written: Document, name: string) {
  const note = textAt(written.meta, "title") ? written : titled(written, name);
  const stated = itemsOf(valueAt(note.meta, "tag"), /,/);
  const tags = [...new Set([...note.tags, ...stated, ...(vault.hasTagsInText ? tagsInBody(note.bodyBytes) : [])])];
  const [title, description] = [note.title, note.description].map((text) => text && withoutComments(text).trim());
  const document: Document = { ...note, title, description, tags, slug: undefined, permalink: undefined };
  const shown = pictureName(written);
  const picture = shown && attachmentFinder(vault)(shown, file);
  return { document, publicMeta: metaWithoutComments(written), image: picture && addressOfFile(picture, file) };
}

const metaWithoutComments = ({ meta }: Document): Mapping =>
  JSON.parse(JSON.stringify(meta), (_key, value) => (typeof value === "string" ? withoutComments(value) : value));

function titled(document: Document, title: string): Document {
  const heading = document.title ?? title;
  if (heading.toLowerCase() === title.toLowerCase()) return { ...document, title: heading };
  if (document.heading?.wholeBody) return { ...document, title, bodyBytes: Buffer.from(document.heading.wholeBody) };
  return { ...document, title, bodyBytes: bodyWithHeading(document), bodyLine: document.bodyLine - 1 };
}

/** A first heading that was taken for the title goes back into the text. */
const bodyWithHeading = memo(({ title, bodyBytes }: Document) =>
  Buffer.concat([Buffer.from(`# ${title}\n`), bodyBytes]),
);

export function attachmentsUsedBy(posts: readonly PostInfo[], vault: Vault): Set<string> {
  const find = attachmentFinder(vault);
  return new Set(
    posts.flatMap(({ file, document }) => namesUsedBy(document).flatMap((name) => find(name, file) ?? [])),
  );
}
