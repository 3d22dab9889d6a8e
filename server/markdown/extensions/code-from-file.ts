import { quoted } from "../../content/problem.js";
import type { FenceInfo } from "../fence-info.js";
import { escapeHtml } from "../html/escape.js";
import type { Context } from "../types.js";

interface ShownLines {
  readonly text: string;
  readonly firstLine: number;
  /** The caption as HTML, with a link to the whole file. */
  readonly caption: string;
}

/** What an empty fence marked `file=worker.go lines=10-24` shows. Undefined, with a warning, if that is nothing. */
export function linesOfFile(
  context: Context,
  raw: string,
  { file = "", lines, title }: FenceInfo,
): ShownLines | undefined {
  const { files = {} } = context.options;
  const refuse = (message: string): undefined => void context.warn(raw.trim().split("\n")[0] ?? "", message);
  const whole = Object.hasOwn(files, file) ? files[file] : undefined;
  if (whole === undefined)
    return refuse(
      `the code of ${quoted(file)} is not shown, since readers cannot fetch a text file of up to 1 MB there; put it beside the post, or correct the path`,
    );
  const all = whole.replace(/\n$/, "").split("\n");
  const [isRange, from = "1", dash, to] = /^L?([1-9]\d*)(?:([-–])L?([1-9]\d*)?)?$/.exec(lines ?? "1-") ?? [];
  const [first, last] = [Number(from), Number(to ?? (dash ? all.length : from))];
  if (!isRange || (to && last < first))
    return refuse(`${quoted(`lines=${lines}`)} names no lines; write it like lines=10-24, lines=10- or lines=10`);
  if (Math.max(first, last) > all.length) {
    refuse(`${quoted(file)} ends at line ${all.length}, before ${quoted(`lines=${lines}`)} does; correct the numbers`);
    if (first > all.length) return undefined;
  }
  const shown = all.slice(first - 1, last);
  const range = lines ? `:${first}${shown.length > 1 ? `–${first + shown.length - 1}` : ""}` : "";
  const name = title ?? file.replace(/.*\//, "") + range;
  return { text: shown.join("\n"), firstLine: first, caption: `<a href="${escapeHtml(file)}">${escapeHtml(name)}</a>` };
}
