// What kramdown and the Chirpy theme do to a text after Liquid, where markdown alone cannot.

import { withCodeMasked } from "../../../markdown/code-spans.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";

/** Comments, and passages for another format than HTML. One that never ends takes the rest. */
const comments =
  /\{::(?:comment\b|nomarkdown +type=["'](?![^"'\n]*html)\w)(?:[^{}\n]*\/\}|.*?(?:\{:\/(?:comment|nomarkdown)?\}|$))/gs;

export const withoutKramdownComments = (text: string): string => replaceInProse(text, comments, () => "");

const prompt = /^[ \t>]*\{: *\.prompt-(tip|info|warning|danger) *\}[ \t]*$/;

/** A quote that is followed by `{: .prompt-tip }` becomes a callout. */
export function withPromptsAsCallouts(text: string): string {
  if (!text.includes(".prompt-")) return text;
  const lines = text.split("\n");
  let start: number | undefined;
  for (const [index, line] of withCodeMasked(text, "templated").split("\n").entries()) {
    const kind = prompt.exec(line)?.[1];
    if (kind && start !== undefined) {
      lines[start] = lines[start]?.replace(/^[ \t]*>/, `$& [!${kind}]\n$&`) ?? "";
      lines[index] = "";
    }
    if (kind || line.trim() === "") start = undefined;
    else if (/^[ \t]*>/.test(line)) start ??= index;
  }
  return lines.join("\n");
}

/** A link's address and title, which for kramdown runs to the first quote that has the closing bracket after it. */
const titledAddress = /\]\([^\s()]{1,500} "(?:(?!\]\().){1,300}?"\)/g;

export const withQuotesInTitles = (text: string): string =>
  replaceInProse(text, titledAddress, (found) => {
    const start = found.indexOf(' "') + 2;
    return `${found.slice(0, start)}${found.slice(start, -2).replace(/(?<!\\)"/g, '\\"')}")`;
  });
