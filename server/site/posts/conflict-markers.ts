import { bodyOf } from "../../content/document.js";
import { type Fault, lineAt, warningAt } from "../../content/problem.js";
import { blanked, withCodeMasked } from "../../markdown/code-spans.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import { postInFile } from "./catalog.js";
import type { Source } from "./sources.js";

const message =
  "a merge was left unfinished here; keep what you want of each version, and remove the lines with <<<<<<<, ======= and >>>>>>>";

/** The line of the first conflict that a merge has left outside code. */
function conflictLine(text: string): number | undefined {
  if (!text.includes("<<<<<<<")) return undefined;
  const prose = withCodeMasked(text, "drawn").replace(/<pre\b.*?<\/pre>/gis, blanked);
  const start = prose.search(/^<{7}( |$)/m);
  return start >= 0 && /^>{7}( |$)/m.test(text.slice(start)) ? lineAt(text, start) : undefined;
}

/** `whole` is the text of the post's file, which also shows a conflict in the metadata. */
export async function conflictIn(site: Site, { file, document }: Source, whole?: string): Promise<Fault | undefined> {
  const found = conflictLine(whole ?? bodyOf(document));
  if (found === undefined) return undefined;
  const line = whole === undefined ? document.bodyLine - 1 + found : found;
  // An engine has tags of its own for code.
  const post = site.format.rewrite && line >= document.bodyLine ? postInFile(site, file) : undefined;
  return post && conflictLine((await markdownOf(site, post)).text) === undefined ? undefined : warningAt(line, message);
}
