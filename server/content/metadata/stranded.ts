// Metadata that a line of dashes too many has left below the front matter, where it is text.
import { detached } from "../../base/detached.js";
import { type Fault, lineAt, quoted, warningAt } from "../problem.js";
import { readAudience } from "./audience.js";
import { isKnownEntry } from "./header-lines.js";
import { lineValue, tomlKeyLine } from "./line-by-line.js";
import { textOf } from "./text-of.js";

interface Stranded {
  /** Whether it has a mark that would hide the post. */
  readonly holds: boolean;
  readonly fault: Fault;
}

const fence = /^(-{3,}|\+{3,})\s*$/;
/** An indented line is code. */
const startsWithKey = /^(?:\s*\n)?(?:(?:-{3,}|\+{3,})\s*\n)? {0,3}["']?[\w-]+["']? *[:=]/;
const longest = 4096;

/** `offset` is where the front matter of `whole` ends. */
export function strandedMetadata(whole: string, offset: number): Stranded | undefined {
  if (offset === 0 || !startsWithKey.test(whole.slice(offset, offset + 200))) return undefined;
  const lines = detached(whole.slice(offset, offset + longest)).split("\n");
  const firstLine = lineAt(whole, offset);
  const start = lines.findIndex((text) => tomlKeyLine.test(text));
  if (start < 0) return undefined;
  const endAt = (isPart: RegExp): number =>
    lines.findIndex((text, index) => index > start && !tomlKeyLine.test(text) && !isPart.test(text));
  const closing = endAt(/^(\s|- |#|$)/);
  const isClosed = fence.test(lines[closing] ?? "");
  const end = isClosed ? closing : endAt(/^(\s+\S|- )/);
  const entries = lines.slice(start, end < 0 ? undefined : end).flatMap((text, index) => {
    const [, key, value = ""] = tomlKeyLine.exec(text) ?? [];
    return key ? { key, value: textOf(lineValue(value)), line: firstLine + start + index } : [];
  });
  // Without a closing line, `Status: pending` or `Password: swordfish` may well be how the text begins.
  const mark = entries.find((entry) => {
    const { draft, unlisted, faults } = readAudience([entry]);
    const isSure = faults.length === 0 || /^draft$/i.test(entry.key);
    return (draft || unlisted) && (isClosed ? isSure : /^(true|false)$/i.test(entry.value));
  });
  const shown = mark ?? (isClosed ? entries.find(({ key, value }) => isKnownEntry(key, value)) : undefined);
  if (!shown) return undefined;
  const place = `${quoted(shown.key)} stands below the end of the metadata`;
  const fix = "take out the dashes or the blank line that part it from the top";
  const message = mark ? `held back, because ${place}; ${fix}` : `${place}, so it is shown as text; ${fix}`;
  return { holds: mark !== undefined, fault: warningAt(shown.line, message) };
}
