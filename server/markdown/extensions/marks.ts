import { matchesInProse } from "../code-spans.js";
import { followsWord, inlineSyntax } from "../tokenizing.js";
import type { ExtensionFactory } from "../types.js";

const opening = /^==(?![\s=])/;
const closing = /(?<=[^\s=])==(?![\w=])/;
const longest = 2000;

export const extension: ExtensionFactory = () => ({
  extensions: [
    inlineSyntax({ name: "mark", start: /(?<!=)==[^\s=]/ }, (source, lexer, before) => {
      if (!opening.test(source) || followsWord(before)) return undefined;
      const [end] = matchesInProse(source.slice(0, longest), closing, "templated");
      if (!end) return undefined;
      const tokens = lexer.inlineTokens(source.slice(2, end.index));
      return { raw: source.slice(0, end.index + 2), draw: (parser) => `<mark>${parser.parseInline(tokens)}</mark>` };
    }),
  ],
});
