import { matchesInProse } from "../code-spans.js";
import { followsWord } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const opening = /^==(?![\s=])/;
const closing = /(?<=[^\s=])==(?![\w=])/;
const longest = 2000;

export const extension: ExtensionFactory = () => ({
  extensions: [
    {
      name: "mark",
      level: "inline",
      start: (source) => source.search(/(?<!=)==[^\s=]/),
      tokenizer(source, before) {
        if (!opening.test(source) || followsWord(before)) return undefined;
        const [end] = matchesInProse(source.slice(0, longest), closing, "templated");
        const raw = end && source.slice(0, end.index + 2);
        return raw ? { type: "mark", raw, tokens: this.lexer.inlineTokens(raw.slice(2, -2)) } : undefined;
      },
      renderer({ tokens = [] }) {
        return `<mark>${this.parser.parseInline(tokens)}</mark>`;
      },
    },
  ],
});
