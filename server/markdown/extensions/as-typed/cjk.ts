import { Tokenizer } from "marked";
import { inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

// Han, kana, and their full-width punctuation. Korean puts spaces between its words, so its line breaks stay spaces.
const unspaced = "\\p{sc=Han}\\u3001-\\u312f\\uff01-\\uff9f";
const cjk = new RegExp(`[${unspaced}\\p{sc=Hangul}]`, "u");
const endsUnspaced = new RegExp(`[${unspaced}][”’…—*_~]*$`, "u");
const breakBeforeUnspaced = new RegExp(`^\\n(?=[“‘…—*_~[]{0,4}[${unspaced}])`, "u");

// Asterisks or tildes between punctuation and a letter, as in `：**水` and `水**「`.
const closingRun = /(?![*~_\p{Ps}\p{Pi}])([\p{P}\p{S}])(?=(?:\*{1,3}|~~)([\p{L}\p{N}]))/gu;
const openingRun = /(?<=([\p{L}\p{N}])(?:\*{1,3}|~~))([\p{Ps}\p{Pi}])/gu;
const addressBeforePunctuation =
  /^(?:(?:https?|ftp):\/\/|www\.)[^\s<]{1,2000}?(?=[、。〈-】〔-〟！（），：；？［］｛｝～｡-､“”‘’…])/i;

const asLetter = (mark: string, neighbour: string): string =>
  cjk.test(mark + neighbour) ? "a".repeat(mark.length) : mark;
const opensAfter = (previous: string, source: string): boolean =>
  /^(?:\*+|~~)[\p{P}\p{S}]/u.test(source) && cjk.test(previous + /^[*~]+(.?)/u.exec(source)?.[1]);

/** CommonMark finds the edges of emphasis and addresses by spaces, which Chinese, Japanese and Korean do not put there. */
export const extension: ExtensionFactory = (context) => ({
  hooks: {
    emStrongMask: (masked) =>
      masked
        .replace(closingRun, (_all, mark, letter) => asLetter(mark, letter))
        .replace(openingRun, (_all, letter, mark) => asLetter(mark, letter)),
  },
  tokenizer: {
    emStrong(source, masked, previous = "") {
      return opensAfter(previous, source) && Tokenizer.prototype.emStrong.call(this, source, masked, "");
    },
    del(source, masked, previous = "") {
      return opensAfter(previous, source) && Tokenizer.prototype.del.call(this, source, masked, "");
    },
  },
  extensions: [
    inlineSyntax({ name: "cjkAddress" }, (source, lexer) => {
      const [address] = addressBeforePunctuation.exec(source) ?? [];
      return address && !lexer.state.inLink ? lexer.options.tokenizer?.url(address) : undefined;
    }),
    inlineSyntax({ name: "cjkLineBreak", start: /(?<![ \\])\n/ }, (source, _lexer, before) => {
      if (context.dialect.breaks || !breakBeforeUnspaced.test(source)) return undefined;
      // The first line of `> [!TIP] Title` ends its title.
      if (before[0]?.raw.startsWith("[!") && !before.some(({ raw }) => raw.includes("\n"))) return undefined;
      const last = before.at(-1);
      const text: string = last && "text" in last ? last.text : "";
      return endsUnspaced.test(text.slice(-6)) ? { type: "text", raw: "\n", text: "" } : undefined;
    }),
  ],
});
