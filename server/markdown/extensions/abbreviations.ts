import escapeRegExp from "lodash/escapeRegExp.js";
import { Renderer } from "marked";
import { escapeHtml } from "../html/escape.js";
import { blockSyntax } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const definition = /^ {0,3}\*\[([^[\]\n]{1,100})\] ?:[ \t]*(?!.*\*$)(.*)/;
const mostAbbreviations = 1000;

/** `*[HTML]: HyperText Markup Language` explains each HTML in the text. */
export const extension: ExtensionFactory = () => {
  /** By the abbreviation as it is written in HTML. */
  const titles = new Map<string, string>();
  let pattern: RegExp | undefined;
  return {
    extensions: [
      blockSyntax({ name: "abbreviation", start: / {0,3}\*\[/ }, (source) => {
        const [line] = /^ {0,3}\*\[.*/.exec(source) ?? [];
        const [raw, short = "", title = ""] = (line && definition.exec(line)) || [];
        if (!raw || !short.trim() || titles.size >= mostAbbreviations) return undefined;
        titles.set(escapeHtml(short.trim()), escapeHtml(title.trim()));
        return { type: "def", raw };
      }),
    ],
    renderer: {
      text(token) {
        if (titles.size === 0 || (token.type === "text" && (token.tokens || token.escaped))) return false;
        pattern ??= wholeWords([...titles.keys()]);
        return Renderer.prototype.text.call(this, token).replace(pattern, (short: string) => {
          const title = titles.get(short);
          return `<abbr${title ? ` title="${title}"` : ""}>${short}</abbr>`;
        });
      },
    },
  };
};

/** A pattern for any of `words` as a whole word. It tries the longest first, and never matches an entity's name. */
function wholeWords(words: string[]): RegExp {
  const choices = words.sort((a, b) => b.length - a.length).map(escapeRegExp);
  return new RegExp(`(?<![\\p{L}\\p{N}&#])(?:${choices.join("|")})(?![\\p{L}\\p{N}])`, "gu");
}
