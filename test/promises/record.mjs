// A record is a folder of files with one `[name, value]` of JSON on each line. What varies by machine is a placeholder.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const folderOf = (format) => new URL(`format-${format}/`, import.meta.url);

/** `places` maps a placeholder's name to what it stands for here. */
export function writeRecord(format, name, values, places = {}) {
  let text = Object.entries(values)
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .join("");
  for (const [place, value] of Object.entries(places)) text = text.replaceAll(value, `<<${place}>>`);
  mkdirSync(folderOf(format), { recursive: true });
  writeFileSync(new URL(`${name}.jsonl`, folderOf(format)), text);
}

export function readRecord(format, name, places = {}) {
  let text = readFileSync(new URL(`${name}.jsonl`, folderOf(format)), "utf8");
  for (const [place, value] of Object.entries(places)) text = text.replaceAll(`<<${place}>>`, value);
  const lines = text.trim().split("\n");
  return Object.fromEntries(lines.map((line) => JSON.parse(line)));
}
