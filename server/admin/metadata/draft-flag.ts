import { capitalised } from "../../base/capitalised.js";
import { lastZone, parseDate } from "../../content/dates.js";
import { holdsThemeKeys, isPassword } from "../../content/metadata/audience.js";
import { readFields } from "../../content/metadata/fields.js";
import { type FrontMatter, readFrontMatter } from "../../content/metadata/front-matter.js";
import { strandedMetadata } from "../../content/metadata/stranded.js";
import { textOf } from "../../content/metadata/text-of.js";
import { canonicalKey, type MetadataEntry } from "../../content/metadata/values.js";
import { isError, lineAt, quoted } from "../../content/problem.js";
import type { DraftMark } from "../../engines/engine.js";
import { EditError } from "../errors.js";

export const ownMark: DraftMark = { key: "draft", draft: "true" };

function lineFor(form: FrontMatter["form"], key: string, value: string): string {
  const literal = /^(true|false)$/.test(value) ? value : JSON.stringify(value);
  const lines: Readonly<Record<FrontMatter["form"], string>> = {
    yaml: `${key}: ${value}`,
    toml: `${key} = ${literal}`,
    json: `  "${key}": ${literal},`,
    lines: `${capitalised(key)}: ${value}`,
    comments: `[//]: # "${key}: ${value}"`,
    none: `---\n${key}: ${value}\n---\n`,
  };
  return lines[form];
}

/** Why a text cannot be published by removing the entries that hold it back. Only its writer can settle that. */
function reasonToStayHidden(text: string, front: FrontMatter, holders: readonly MetadataEntry[]): string | undefined {
  const stranded = strandedMetadata(text, front.end);
  if (stranded?.holds)
    return `Line ${stranded.fault.line} holds this post back, though it stands below the metadata; remove it, and any spare line of dashes, to publish the post`;
  const { expires } = readFields(front.entries);
  const end = expires && parseDate(expires.text, lastZone);
  if (expires && typeof end === "number" && end <= Date.now())
    return `This post's expiry ${quoted(expires.text)} has passed; change or remove line ${expires.line} to publish it`;
  const password = holders.find(({ key }) => isPassword(key));
  if (password)
    return `Readers cannot be asked for this post's ${password.key}; remove line ${password.line} to publish it for everyone`;
  const nest = holders.find(({ key }) => holdsThemeKeys(key));
  if (!nest) return undefined;
  return `A password or private mark under ${nest.key}, at line ${nest.line}, holds this post back; remove it to publish the post for everyone`;
}

/** Adds or removes only the lines that make a text a draft, in whichever form its metadata has. */
export function withDraftFlag(text: string, draft: boolean, mark = ownMark): string {
  const front = readFrontMatter(text);
  const isMark = ({ key }: MetadataEntry): boolean => canonicalKey(key) === canonicalKey(mark.key);
  const isDraft = (entries: readonly MetadataEntry[]): boolean =>
    readFields(entries).draft ||
    (mark.published !== undefined && !entries.some((entry) => isMark(entry) && textOf(entry.value) === mark.published));
  const wasDraft = isDraft(front.entries);
  const holders = wasDraft ? front.entries.filter((entry) => readFields([entry]).draft) : [];
  const reason = !draft && reasonToStayHidden(text, front, holders);
  if (reason) throw new EditError("invalid", reason);
  if (wasDraft === draft) return text;
  const value = draft ? mark.draft : mark.published;
  const stale = front.entries.filter((entry) => (value !== undefined && isMark(entry)) || holders.includes(entry));
  const lines = text.split("\n");
  if (front.form === "json" && value === undefined) {
    for (const { line } of stale)
      lines[line - 1] = lines[line - 1]?.replace(/true|false/, (value) => String(value === "false")) ?? "";
  } else {
    for (const { line } of stale.toReversed()) lines.splice(line - 1, 1);
  }
  if (value !== undefined) {
    const top = lineAt(text, front.start ?? text.search(/\S|$/)) - 1;
    const hasOpening = front.form !== "none" && /^[\s\p{Cf}]*(---|-*[–—]|\+\+\+|;;;|\{)/u.test(lines[top] ?? "");
    lines.splice(front.form === "none" ? 0 : top + Number(hasOpening), 0, lineFor(front.form, mark.key, value));
  }

  const result = lines.join("\n");
  const after = readFrontMatter(result);
  const keepsTheRest =
    after.entries.length >= front.entries.length - stale.length && after.faults.length <= front.faults.length;
  if (isDraft(after.entries) === draft && keepsTheRest && !after.faults.some(isError)) return result;
  throw new EditError(
    "invalid",
    `This post's metadata cannot be changed automatically; set ${mark.key} to ${value ?? "false"} in the text and save`,
  );
}
