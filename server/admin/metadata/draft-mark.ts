import type { DraftMark } from "../../engines/engine.js";
import type { Site } from "../../site/site.js";
import { typedSource } from "../typed-post.js";
import { ownMark } from "./draft-flag.js";

/**
 * How the post in `file` is made a draft or published. Where a cascade or an engine's defaults make a draft of a text
 * with no mark, the text must say that it is none.
 */
export function draftMarkOf(site: Site, file: string): DraftMark {
  const mark = site.format.draftMark ?? ownMark;
  if (mark.published !== undefined) return mark;
  const isDraft = (line: string): boolean =>
    typedSource(site, file, `---\ntitle: Any\n${line}---\n\nText.\n`)?.document.draft ?? true;
  const published = String(mark.draft === "false");
  return isDraft("") && !isDraft(`${mark.key}: ${published}\n`) ? { ...mark, published } : mark;
}
