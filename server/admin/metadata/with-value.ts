import { capitalised } from "../../base/capitalised.js";
import { type FrontMatter, readFrontMatter } from "../../content/metadata/front-matter.js";
import { textOf } from "../../content/metadata/text-of.js";
import { canonicalKey } from "../../content/metadata/values.js";
import { isError, lineAt } from "../../content/problem.js";
import { EditError } from "../errors.js";
import { withJsonValue } from "./in-json.js";
import { withTomlValue } from "./in-toml.js";
import { withYamlValue } from "./in-yaml.js";
import { endOfLine, spliced, startOfLine, withFinalNewline } from "./text-lines.js";
import { type KeyPath, type NewValue, Timestamp } from "./written-value.js";

const fence = /^[\s\p{Cf}]*(-{3,}\s*\w*|[-–—]*[–—][-–—]*|\+{3,}|;{3,}|\.{3})\s*$/u;

/** Changes one key of a post's metadata, in whichever form that has. Every other line stays as it is. */
export function withValue(text: string, path: KeyPath, value: NewValue): string {
  const front = readFrontMatter(text);
  const result = front.faults.some(isError) ? undefined : edited(text, front, path, value);
  const after = result === undefined ? undefined : readFrontMatter(result);
  const others = ({ entries }: FrontMatter): string =>
    JSON.stringify(
      entries.filter(({ key }) => canonicalKey(key) !== canonicalKey(path[0])).map(({ key, value }) => [key, value]),
    );
  if (result !== undefined && after && others(after) === others(front) && after.faults.length <= front.faults.length)
    return result;
  throw new EditError(
    "invalid",
    `This post's metadata cannot be changed automatically; set ${path.join(".")} in the text`,
  );
}

/** Like `withValue`, for a top-level key. If the text has the key in another spelling, that spelling is kept. */
export function withKey(text: string, name: string, value: NewValue): string {
  const given = readFrontMatter(text).entries.findLast(({ key }) => canonicalKey(key) === canonicalKey(name));
  return withValue(text, [given?.key ?? name], value);
}

/** The metadata's lines, without the fences round them. */
export function blockOf(text: string, front: FrontMatter): [start: number, end: number] {
  const from = front.start ?? 0;
  const first = startOfLine(text, from + text.slice(from).search(/[^\s\p{Cc}\p{Cf}]/u));
  const lastEnd = text.slice(0, front.end).trimEnd().length;
  const last = startOfLine(text, lastEnd);
  const start = fence.test(text.slice(first, endOfLine(text, first))) ? endOfLine(text, first) : first;
  return [start, fence.test(text.slice(last, lastEnd)) ? last : endOfLine(text, lastEnd)];
}

function edited(text: string, front: FrontMatter, path: KeyPath, value: NewValue): string | undefined {
  if (front.form === "none") return value === undefined ? text : `---\n${withYamlValue("", path, value)}---\n\n${text}`;
  const [{ form, entries }, [start, end]] = [front, blockOf(text, front)];
  const [block, firstLine] = [text.slice(start, end), lineAt(text, start)];
  const withBlock = (result?: string): string | undefined =>
    result === undefined ? undefined : spliced(text, start, end, result);
  if (form === "toml") return withBlock(withTomlValue(block, path, value));
  if (form === "json" && /^\s*\{/.test(block)) return withBlock(withJsonValue(block, path, value));
  if (form === "json") return withBlock(withJsonValue(`{${block}}`, path, value)?.slice(1, -1));

  // Only the key's own lines are read, so a slip elsewhere in the metadata is no obstacle.
  const lines = withFinalNewline(block).split(/(?<=\n)/);
  const entry = entries.findLast(({ key }) => key === path[0]);
  const from = entry ? entry.line - firstLine : lines.length;
  let to = Math.min(lines.length, ...entries.map(({ line }) => line - firstLine).filter((line) => line > from));
  while (to > from + 1 && /^(#|\s*$)/.test(lines[to - 1] ?? "")) to--;
  const own = lines.slice(from, form === "comments" ? from + 1 : to);
  const written =
    form === "yaml"
      ? (withYamlValue(own.join(""), path, value) ?? (path[1] ? undefined : withYamlValue("", path, value)))
      : plainLine(form, entry?.key ?? (form === "lines" ? capitalised(path[0]) : path[0]), value);
  return written === undefined ? undefined : withBlock(lines.toSpliced(from, own.length, written).join(""));
}

function plainLine(form: FrontMatter["form"], key: string, value: NewValue): string {
  if (value === undefined) return "";
  const line = `${key}: ${value instanceof Timestamp ? value.text : textOf(value)}`;
  return form === "comments" ? `[//]: # "${line.replaceAll('"', '\\"')}"\n` : `${line}\n`;
}
