import { blockSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

// A no-break or ideographic space, which some keyboards type while the key for `#` is still held.
const beforeOddSpace = / {0,3}#{1,6}[\u00a0\u2000-\u200a\u202f\u3000]/;
// Python-Markdown needs no space at all.
const beforeAnything = /#{1,6}[^# \t\n]/;

export const extension: ExtensionFactory = (context) => {
  const opening = context.dialect.parser === "python-markdown" ? beforeAnything : beforeOddSpace;
  const line = new RegExp(`^${opening.source}.*`);
  return {
    extensions: [
      blockSyntax({ name: "looseHeading", start: opening }, (source, lexer) => {
        const [raw] = line.exec(source) ?? [];
        const heading = raw && lexer.options.tokenizer?.heading(raw.replace(/(#+)\s*/, "$1 "));
        return heading ? { ...heading, raw } : undefined;
      }),
    ],
  };
};
