import { errorAt, quoted } from "../problem.js";
import { canHide } from "./audience.js";
import { isList, isMapping, type Metadata, type MetadataEntry, plainValue, type Value } from "./values.js";

/** `key: value`, forgiving the spacing, quotes round the key and a full-width colon. */
export const keyLine = /^\s*["']?([\p{L}\p{N}_][\p{L}\p{N}_.-]{0,60})["']?\s*[:：](?!\/\/)\s*(.*)$/u;
export const tomlKeyLine = /^\s*["']?([\p{L}\p{N}_][\p{L}\p{N}_.-]{0,60})["']?\s*[=:]\s*(.*)$/u;

/** Reads metadata a line at a time, as a person would: for header lines, and for YAML or TOML with a slip in it. */
export function readLines(lines: readonly string[], firstLine: number, pattern = keyLine): Metadata {
  const entries: MetadataEntry[] = [];
  let inBlockText = false;
  for (const [index, text] of lines.entries()) {
    const line = firstLine + index;
    const last = entries.at(-1);
    const extend = (value: Value): void => {
      if (last) entries[entries.length - 1] = { ...last, value };
    };
    const isIndented = /^\s/.test(text);
    const [, key, rest = ""] = pattern.exec(text) ?? [];
    const item = /^\s*-(?:\s+(.*))?$/.exec(text);
    const isToml = pattern === tomlKeyLine;

    if (text.trim() === "" || (isToml && /^\s*\[[\w.[\]]+\]\s*$/.test(text))) continue;
    if (last && isIndented && inBlockText) extend(`${last.value ?? ""} ${text.trim()}`.trim());
    else if (/^\s*#/.test(text)) continue;
    else if (last && item) extend([...(isList(last.value) ? last.value : []), lineValue(item[1] ?? "")]);
    else if (key && isIndented && isList(last?.value) && !/^(draft|private|password)$/i.test(key)) {
      // An indented key below a list belongs to the list's last item, and is no key of the post itself.
      extend([...last.value.slice(0, -1), `${last.value.at(-1)}, ${text.trim()}`]);
    } else if (key && isIndented && last && (last.value === null || isMapping(last.value)) && !isVital(key)) {
      extend({ ...last.value, [key]: lineValue(rest) });
    } else if (key) {
      inBlockText = /^[|>][+-]?\s*$/.test(rest);
      entries.push({ key, value: inBlockText ? null : lineValue(rest), line });
    } else if (last && isIndented && !isList(last.value) && !isMapping(last.value)) {
      extend(lineValue(`${last.value ?? ""} ${text.trim()}`));
    } else {
      const fix = `write it like key${isToml ? " =" : ":"} value, or close the front matter above it`;
      return { entries, faults: [errorAt(line, `${quoted(text.trim())} cannot be read as metadata; ${fix}`)] };
    }
  }
  return { entries, faults: [] };
}

/** These keys hide a post or its history, so a stray indent must not nest them under the key above. */
const isVital = (key: string): boolean => canHide(key) || /^history$/i.test(key);

export function lineValue(typed: string): Value {
  const text = typed.trim();
  const inQuotes = /^(?:"(.*)"|'(.*)'|[“„](.*)[”“])(?:\s+#.*)?$/.exec(text);
  if (inQuotes)
    return inQuotes[1]?.replace(/\\(["\\])/g, "$1") ?? inQuotes[2]?.replaceAll("''", "'") ?? inQuotes[3] ?? "";
  const list = /^\[([^[\]]*)\](?:\s+#.*)?$/.exec(text)?.[1];
  if (list === undefined) return plainValue(text.replace(/^(true|false|yes|no|draft|[\d-]{10})\s+#.*/i, "$1"));
  return (list.match(/\s*"[^"]*"|\s*'[^']*'|[^,]+/g) ?? []).map(lineValue).filter((item) => item !== null);
}
