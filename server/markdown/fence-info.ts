export type LineRanges = readonly (readonly [first: number, last: number])[];

export interface FenceInfo {
  /** In lower case; "" if there is none. */
  readonly language: string;
  readonly title: string | undefined;
  /** The language of the code in a diff whose lines start with `+` and `-`. */
  readonly diffOf: string | undefined;
  readonly markedLines: LineRanges;
  readonly addedLines: LineRanges;
  readonly removedLines: LineRanges;
  /** The number of the first line, if lines are numbered. */
  readonly firstNumber: number | undefined;
  /** The address of the file that an empty fence shows, and which of its lines, both as written. */
  readonly file: string | undefined;
  readonly lines: string | undefined;
}

/** The marks with which a line opens or closes a fence, or "". A shorter run fails at once, so the line is read only once. */
export const fenceMarkIn = (line: string): string => /^(?:`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[0] ?? "";

const rangesIn = (list = ""): LineRanges =>
  [...list.matchAll(/(\d+)(?:-(\d+))?/g)].map(([, first, last = first]) => [Number(first), Number(last)]);

/** Reads what follows the backticks: `js title="a.js" {1,3-4}`, `js:a.js` `js {linenos=table,hl_lines=[1]}` or `js,linenos,hl_lines=1 3-4`. */
export function readFenceInfo(info = ""): FenceInfo {
  const [, language = "", fileName] = /^(?:\{?\.)?([^\s{},:=?]+)(?![^\s{},:?]*=)(?::([^\s{]+))?/.exec(info) ?? [];
  const title = /\b(?:title|filename|name)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))/.exec(info);
  const label = /(?<![=\s]) +\[((?=[^\]]*\p{L})[^\]]+)\]/u.exec(info)?.[1];
  const ranges = /(?<!\b(?:ins|del)=)\{([\d\s,-]+)\}|\bhl_lines ?= ?([\d\s,"'[\]-]+)/.exec(info);
  const isNumbered = /[\s,{](?:linenos(?! ?= ?"?false)|showLineNumbers)\b/i.test(info);
  const settingOf = (key: string): string | undefined =>
    new RegExp(`(?<![\\w-])${key}=(?:"([^"]*)"|'([^']*)'|([^\\s}]+))`).exec(info)?.slice(1).find(Boolean);
  const [file, lines] = info.includes("file=") ? [settingOf("file"), settingOf("lines")] : [];
  return {
    file,
    lines,
    firstNumber: isNumbered ? Number(/\blinenostart ?= ?"?(\d{1,9})/i.exec(info)?.[1] ?? 1) : undefined,
    language: language.toLowerCase(),
    title: title?.[1] ?? title?.[2] ?? title?.[3] ?? fileName ?? label,
    diffOf: /^diff(?:[-_]|(?: .*)? lang=["']?)([\w#+-]+)/i.exec(info)?.[1]?.toLowerCase(),
    markedLines: rangesIn(ranges?.[1] ?? ranges?.[2]),
    addedLines: rangesIn(/\bins=\{([\d\s,-]+)\}/.exec(info)?.[1]),
    removedLines: rangesIn(/\bdel=\{([\d\s,-]+)\}/.exec(info)?.[1]),
  };
}

/**
 * The address in each empty fence that has `file=`, with its offset. The text is not parsed, so a fence that is found
 * may turn out to lie inside other code.
 */
export function filesInFences(source: string): { address: string; start: number }[] {
  const found = [];
  for (let at = source.indexOf("file="); at >= 0; ) {
    const [start, end] = [source.lastIndexOf("\n", at) + 1, source.indexOf("\n", at)];
    if (end < 0) break;
    const line = source.slice(start, end);
    const info = line.length < 1000 ? /(?:```+|~~~+)(.*)/.exec(line)?.[1] : undefined;
    const address = /^[\s>]*(?:```|~~~)/.test(source.slice(end, end + 200)) && info && readFenceInfo(info.trim()).file;
    if (address) found.push({ address, start: source.indexOf(address, at + "file=".length) });
    at = source.indexOf("file=", end);
  }
  return found;
}
