import { isPassword } from "../../content/metadata/audience.js";
import { readFields } from "../../content/metadata/fields.js";
import { type FrontMatter, readFrontMatter } from "../../content/metadata/front-matter.js";
import { canonicalKey } from "../../content/metadata/values.js";
import { isError, lineAt } from "../../content/problem.js";
import { EditError } from "../errors.js";

const draftLines: Readonly<Record<FrontMatter["form"], string>> = {
  yaml: "draft: true",
  toml: "draft = true",
  json: '  "draft": true,',
  lines: "Draft: true",
  comments: '[//]: # "draft: true"',
  none: "---\ndraft: true\n---\n",
};

/** Adds or removes only the lines that make a text a draft, in whichever form its metadata has. */
export function withDraftFlag(text: string, draft: boolean): string {
  const front = readFrontMatter(text);
  if (readFields(front.entries).draft === draft) return text;
  const password = draft
    ? undefined
    : front.entries.find((entry) => isPassword(entry.key) && readFields([entry]).draft);
  if (password)
    throw new EditError(
      "invalid",
      `Readers cannot be asked for this post's ${password.key}; remove line ${password.line} to publish it for everyone`,
    );
  const stale = front.entries.filter((entry) =>
    draft ? canonicalKey(entry.key) === "draft" : readFields([entry]).draft,
  );
  const lines = text.split("\n");
  if (front.form === "json" && !draft) {
    for (const { line } of stale)
      lines[line - 1] = lines[line - 1]?.replace(/true|false/, (value) => String(value === "false")) ?? "";
  } else {
    for (const { line } of stale.toReversed()) lines.splice(line - 1, 1);
  }
  if (draft) {
    const top = lineAt(text, front.start ?? text.search(/\S|$/)) - 1;
    const hasOpening = front.form !== "none" && /^\s*(---|\+\+\+|\{)/.test(lines[top] ?? "");
    lines.splice(front.form === "none" ? 0 : top + Number(hasOpening), 0, draftLines[front.form]);
  }

  const result = lines.join("\n");
  const after = readFrontMatter(result);
  const keepsTheRest =
    after.entries.length >= front.entries.length - stale.length && after.faults.length <= front.faults.length;
  if (readFields(after.entries).draft === draft && keepsTheRest && !after.faults.some(isError)) return result;
  throw new EditError(
    "invalid",
    `This post's metadata cannot be changed automatically; set draft to ${draft} in the text and save`,
  );
}
