import { readDocument } from "../../content/document.js";
import type { DraftMark } from "../../engines/engine.js";
import { withCascade } from "../../site/posts/cascade.js";
import type { Site } from "../../site/site.js";
import { infoOfUnsaved } from "../typed-post.js";
import { ownMark } from "./draft-flag.js";

/**
 * How the post in `file` is made a draft or published. Where a cascade or an engine's defaults make a draft of a text
 * with no mark, the text must say that it is none.
 */
export function draftMarkOf(site: Site, file: string): DraftMark {
  const mark = site.format.draftMark ?? ownMark;
  if (mark.published !== undefined) return mark;
  const isDraft = (line: string): boolean => {
    const bytes = Buffer.from(`---\ntitle: Any\n${line}---\n\nText.\n`);
    const source = site.format.sourceAt(file, infoOfUnsaved(bytes), readDocument(bytes));
    return !source || withCascade(site, source).document.draft;
  };
  const published = String(mark.draft === "false");
  return isDraft("") && !isDraft(`${mark.key}: ${published}\n`) ? { ...mark, published } : mark;
}
