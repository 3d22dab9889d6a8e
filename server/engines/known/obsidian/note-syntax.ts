// Where a note's links and tags are, outside its code, maths and comments.

import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { imagesIn } from "../../../content/metadata/images.js";
import { blanked } from "../../../markdown/code-spans.js";
import { localAddresses, proseOf } from "../../syntax/link-addresses.js";
import { matchesIn, type Span } from "../../syntax/spans.js";
import { withoutComments } from "./comments.js";

export interface WikiLink extends Span {
  readonly isEmbed: boolean;
  /** Empty for a place in the same note. */
  readonly name: string;
  /** A heading, or a block's id with its `^`. */
  readonly part: string | undefined;
  readonly label: string | undefined;
}

const maths = /\$\$[^$]+\$\$|\$(?![\s$])[^$\n]+(?<!\s)\$(?!\d)/g;
/** Matches a wiki link, unless it is escaped or is the start of an ordinary link whose text is in brackets. */
const wikiLink = /(?<!\\)(!?)\[\[[^[\]\n]{1,500}\]\](?!\()/g;
/** Matches a tag such as `#tea`. A `#` that is followed only by digits is no tag. */
const hashTag = /(?<=^|\s)#(?=[\d/]*[^\d/\s])([\p{L}\p{M}\p{N}\p{Extended_Pictographic}_/-]+)/gu;
const htmlTag = /<[a-z][^<>]*>|<style\b[\s\S]*?(?:<\/style>|$)/gi;

export const noteProse = (text: string): string => proseOf(text).replace(maths, blanked);

export function wikiLinks(text: string, prose: string): WikiLink[] {
  return matchesIn(prose, wikiLink).map(({ start, end, match: [, bang = ""] }) => {
    // In a table, the bar is escaped.
    const [target = "", ...labels] = text.slice(start + bang.length + 2, end - 2).split(/\\?\|/);
    const [name = "", ...parts] = target.split("#").map((part) => part.trim());
    return { start, end, isEmbed: bang !== "", name, part: parts.at(-1), label: labels.join("|").trim() || undefined };
  });
}

export function hashTags(prose: string): (Span & { tag: string })[] {
  const words = prose.replace(htmlTag, blanked).replace(/\[[^[\]\n]*\]/g, blanked);
  const found = matchesIn(words, hashTag).map(({ start, end, match: [, tag = ""] }) => ({ start, end, tag }));
  return found.filter(({ tag }) => /[^\d/_-]/.test(tag));
}

// The results are cached by the body's buffer, which outlives a reload.
export const tagsInBody = memo((body: Buffer): string[] =>
  body.includes("#") ? hashTags(noteProse(withoutComments(body.toString()))).map(({ tag }) => tag) : [],
);

const namesInBody = memo((body: Buffer): string[] => {
  const text = withoutComments(body.toString());
  const prose = noteProse(text);
  return [...wikiLinks(text, prose).map(({ name }) => name), ...localAddresses(prose).map(({ path }) => path)];
});

/** The name of a note's own picture, which its metadata may give as a wiki link. */
export function pictureName({ meta }: Document): string | undefined {
  const [written] = imagesIn({ ...meta, thumbnail: meta.socialImage ?? meta.thumbnail ?? null });
  return written?.replace(/^!?\[\[([^|\]]*).*$/, "$1");
}

/** All that a note links to or shows, as it names them. */
export const namesUsedBy = (document: Document): string[] =>
  [...namesInBody(document.bodyBytes), pictureName(document) ?? ""].filter(Boolean);
