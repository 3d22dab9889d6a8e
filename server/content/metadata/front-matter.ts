import { createRequire } from "node:module";
import { detached } from "../../base/detached.js";
import { limits, sizeInWords } from "../limits.js";
import { errorAt, isError, lineAt, quoted, warningAt } from "../problem.js";
import { readAudience } from "./audience.js";
import { findHeaderLines, headerLine, isKnownEntry, unwrapped } from "./header-lines.js";
import { keyLine, readLines, tomlKeyLine } from "./line-by-line.js";
import { textOf } from "./text-of.js";
import { readToml } from "./toml.js";
import type { Metadata } from "./values.js";
import { readFullYaml, readPlainYaml } from "./yaml.js";

export interface FrontMatter extends Metadata {
  readonly form: "yaml" | "toml" | "json" | "lines" | "comments" | "none";
  /** The offset at which the front matter starts, if part of the body comes before it. */
  readonly start?: number;
  /** The offset at which the body starts, or goes on. */
  readonly end: number;
}

const none: FrontMatter = { form: "none", entries: [], faults: [], end: 0 };
const readers = { yaml: readFullYaml, json: readFullYaml, toml: readToml };

/** Blank lines, and the characters that pasting leaves and no editor shows. */
const unseenStart = /^[\s\p{Cc}\p{Cf}]*(?!\t)[\p{Cc}\p{Cf}]/u;

/** Finds and reads the metadata at the top of a text with Unix line ends. */
export function readFrontMatter(text: string): FrontMatter {
  const start = unseenStart.exec(text)?.[0].length ?? 0;
  const rest = text.slice(start);
  const line = lineAt(text, start);
  try {
    const found =
      plain(rest, line) ??
      fenced(rest, line) ??
      dashed(rest, line) ??
      braced(rest, line) ??
      semicolons(rest, line) ??
      comments(rest, line) ??
      headerLines(rest, line);
    if (found && /\S/.test(text.slice(0, start)) && readAudience(found.entries).draft) {
      const held = warningAt(line, "held back as a draft, though an invisible character comes first; delete that");
      return { ...found, faults: [held, ...found.faults], end: start + found.end };
    }
    return found && start > 0 ? { ...found, end: start + found.end } : (found ?? belowLeadIn(text) ?? none);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return unreadable(line, "the metadata is nested too deeply; flatten it");
  }
}

function unreadable(line: number, message: string): FrontMatter {
  return { ...none, faults: [errorAt(line, message)] };
}

function readBlock(form: keyof typeof readers, block: string, line: number, end: number): FrontMatter {
  if (block.length > limits.metadataBytes) return tooLarge(line);
  return { ...readers[form](detached(block), line), form, end };
}

function tooLarge(line: number): FrontMatter {
  return unreadable(line, `the metadata is over the limit of ${sizeInWords(limits.metadataBytes)}; shorten it`);
}

const require = createRequire(import.meta.url);
const matter = (): typeof import("gray-matter") => require("gray-matter");
const inertEngines = { yaml: (): object => ({}) };
/** YAML's own end mark, and dashes that have slipped to the right. gray-matter knows neither. */
const otherClosing = /^(?: -{3}|\.{3})[ \t]*$/m;

/**
 * Where the closing fence starts, or a place past the end of `text` if there is none.
 * gray-matter is never told the language and gets no parser, since its own run JavaScript and rewrite dates and numbers.
 */
function closingAt(text: string, delimiters: "---" | "+++"): number {
  const regular = delimiters === "---" ? text.replace(otherClosing, delimiters) : text;
  // gray-matter's time grows with the square of a run of blank lines, so it sees them filled in.
  const filled = regular.replace(/\s(?=\s)/g, "x");
  return matter()(`${delimiters}\n${filled}`, { delimiters, engines: inertEngines }).matter.length;
}

/** The usual case. It does without gray-matter and the YAML parser, which would slow a large blog's start. */
function plain(text: string, line: number): FrontMatter | undefined {
  const closing = text.startsWith("---\n") ? text.indexOf("\n---\n", 4) : -1;
  if (closing < 0 || closing > limits.metadataBytes) return undefined;
  const read = readPlainYaml(detached(text.slice(4, closing)), line + 1);
  return read && { entries: read.entries, faults: read.faults, form: "yaml", end: closing + 5 };
}

function fenced(text: string, line: number): FrontMatter | undefined {
  const [opening, fence, named = ""] = /^[ \t]*(-{3,}|\+{3,})[ \t]*([a-z]\w*)?[^\S\n]*(?:\n|$)/i.exec(text) ?? [];
  if (!opening || !fence) return undefined;
  const isPlus = fence.startsWith("+");
  const form = named.toLowerCase().replace("yml", "yaml") || (isPlus ? "toml" : "yaml");
  if (form !== "yaml" && form !== "toml" && form !== "json") {
    return unreadable(line, `front matter in ${quoted(named)} is never run or read; write it as YAML or TOML`);
  }
  const after = text.slice(opening.length);
  const delimiters = isPlus ? "+++" : "---";
  const at = closingAt(after, delimiters);
  const block = after.slice(0, Math.max(0, at - 1));
  const [closing] = after.slice(at).split("\n", 1);
  const pattern = form === "toml" ? tomlKeyLine : keyLine;
  const lines = block.split("\n", 200).filter((text) => !/^\s*(#|$)/.test(text));
  const hasKeys = lines.slice(0, closing ? undefined : 1).some((text) => pattern.test(text));
  const isHorizontalRule = !hasKeys && !named && !isPlus && !/^\s*\{/.test(block) && (lines.length > 0 || !closing);
  if (isHorizontalRule) return undefined;
  if (!closing || !/^ ?(-+|\++|\.+)\s*$/.test(closing)) {
    return unreadable(line, `the front matter never closes; add a line with only ${delimiters} after the metadata`);
  }
  return readBlock(form, block, line + 1, opening.length + at + closing.length + 1);
}

/** A block between lines of dashes, the first with a long one: what phones and word processors make of `---`. */
const betweenLongDashes = /^-*[–—][-–—]*[ \t]*\n(.*?\n)[-–—]+[ \t]*(?:\n|$)/s;

function dashed(text: string, line: number): FrontMatter | undefined {
  const [whole, block = ""] = betweenLongDashes.exec(text.slice(0, limits.metadataBytes)) ?? [];
  if (!whole || !keyLine.test(block.split("\n", 1).join())) return undefined;
  const found = readBlock("yaml", block, line + 1, whole.length);
  if (!found.entries.some(({ key, value }) => isKnownEntry(key, textOf(value)))) return undefined;
  const outcome = readAudience(found.entries).draft ? "held back, because this" : "this";
  const advice = warningAt(line, `${outcome} was read as front matter; put three plain hyphens above and below it`);
  return { ...found, faults: [advice, ...found.faults] };
}

/** Hugo's JSON front matter, which YAML can read. */
function braced(text: string, line: number): FrontMatter | undefined {
  const [, gap, firstKey] = /^[ \t]*\{(\s*)"([\w-]+)"\s*:/.exec(text) ?? [];
  if (firstKey === undefined) return undefined;
  const end = endOfObject(text);
  const block = text.slice(0, end ?? limits.metadataBytes);
  // An object on one line may be an example that the post starts with.
  const pairs = [...block.matchAll(/"([\w-]+)"\s*:\s*(?="?([^",}\n]{0,100}))/g)];
  const isKnown = pairs.some(([, key = "", value = ""]) => isKnownEntry(key, value.trim()));
  if (end !== undefined && (isKnown || gap?.includes("\n"))) return readBlock("json", block, line, end + 1);
  return isKnown
    ? unreadable(line, "the front matter never closes; end the JSON object with } on a line of its own")
    : undefined;
}

/** Where the JSON object that a text starts with ends, if that is at the end of a line. */
function endOfObject(text: string): number | undefined {
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
    if (mark === "{") depth++;
    if (mark !== "}" || --depth > 0) continue;
    const rest = /^[ \t]*(?=\n|$)/.exec(text.slice(index + 1));
    return rest ? index + 1 + rest[0].length : undefined;
  }
  return undefined;
}

/** JSON without its braces, closed by `;;;` and perhaps opened by it. */
function semicolons(text: string, line: number): FrontMatter | undefined {
  const opening = /^(?:;{3,}[ \t]*\n\s*)?(?="[\w-]+"\s*:)/.exec(text)?.[0];
  if (opening === undefined) return undefined;
  const after = text.slice(opening.length);
  const closing = /^;{3,}[ \t]*$/m.exec(after);
  if (!closing)
    return opening
      ? unreadable(line, "the front matter never closes; add a line with only ;;; after the metadata")
      : undefined;
  const end = opening.length + closing.index + closing[0].length + 1;
  return readBlock("json", `{${after.slice(0, closing.index)}}`, line - 1 + lineAt(text, opening.length), end);
}

function comments(text: string, line: number): FrontMatter | undefined {
  const comment = /\[\/\/\]: *(?:#|<>) +(?:"(.*)"|'(.*)'|\((.*)\))[ \t]*(\n+|$)/y;
  const lines: string[] = [];
  let end = 0;
  for (let match = comment.exec(text); match; match = comment.exec(text)) {
    const inner = (match[1] ?? match[2] ?? match[3] ?? "").replace(/\\(["'()])/g, "$1");
    lines.push(keyLine.test(inner) ? detached(inner.trim()) : "", ...(match[4] ?? "").slice(1));
    end = comment.lastIndex;
    if (end > limits.metadataBytes) return tooLarge(line);
  }
  return end > 0 ? { ...readLines(lines, line), form: "comments", end } : undefined;
}

/** nabe's `Key: value` lines, and Hexo's front matter that leaves out the opening `---`. */
function headerLines(text: string, line: number): FrontMatter | undefined {
  const lines = text.slice(0, limits.metadataBytes + 1).split("\n", 500);
  const header = findHeaderLines(lines);
  if (header.length === 0) return undefined;
  const block = header.join("\n");
  if (block.length > limits.metadataBytes) return tooLarge(line);
  const closing = /^-{3,}\s*$/.exec(lines[header.length] ?? "")?.[0];
  if (closing) return readBlock("yaml", block, line, block.length + closing.length + 2);
  return { ...readLines(unwrapped(header), line, headerLine), form: "lines", end: block.length + 1 };
}

const leadIn = /^(?:\s*<!--[\s\S]*?-->)*(?:\s*^# .*)?\s*\n/my;

/** Metadata below a comment or the title, which other engines would show as text along with the draft it marks. */
function belowLeadIn(text: string): FrontMatter | undefined {
  leadIn.lastIndex = 0;
  const start = leadIn.exec(text.slice(0, 4096))?.[0].length ?? 0;
  const line = lineAt(text, start);
  const found = start > 0 ? (fenced(text.slice(start), line) ?? comments(text.slice(start), line)) : undefined;
  if (!found?.entries.some(({ key, value }) => isKnownEntry(key, textOf(value))) || found.faults.some(isError))
    return undefined;
  const advice =
    found.form === "comments" ? [] : [warningAt(line, "this was read as front matter; move it to the top of the file")];
  return { ...found, faults: [...advice, ...found.faults], start, end: start + found.end };
}
