// A record is a folder of files with one `[name, value]` of JSON on each line. What varies by machine is a placeholder.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

/** A record's folder is named after its release's commit, except that the first is named after its format. */
export const folderOf = (commit) => new URL(commit === "302cda4" ? "format-1/" : `${commit}/`, import.meta.url);

/** `places` maps a placeholder's name to what it stands for here. */
export function writeRecord(commit, name, values, places = {}) {
  let text = Object.entries(values)
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .join("");
  for (const [place, value] of Object.entries(places)) text = text.replaceAll(value, `<<${place}>>`);
  mkdirSync(folderOf(commit), { recursive: true });
  writeFileSync(new URL(`${name}.jsonl`, folderOf(commit)), text);
  return text;
}

export function readRecord(commit, name, places = {}) {
  let text = readFileSync(new URL(`${name}.jsonl`, folderOf(commit)), "utf8");
  for (const [place, value] of Object.entries(places)) text = text.replaceAll(`<<${place}>>`, value);
  const lines = text.trim().split("\n");
  return Object.fromEntries(lines.map((line) => JSON.parse(line)));
}
