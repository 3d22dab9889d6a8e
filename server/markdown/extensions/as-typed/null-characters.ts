import type { ExtensionFactory } from "../../types.js";

/** CommonMark replaces NUL with U+FFFD before anything else is read. marked does not. */
export const extension: ExtensionFactory = () => {
  let isReplaced = false;
  return {
    extensions: [
      {
        name: "nullCharacters",
        level: "block",
        tokenizer(source, tokens) {
          if (isReplaced) return undefined;
          isReplaced = true;
          this.lexer.blockTokens(source.replaceAll("\0", "\ufffd"), tokens);
          return { type: "space", raw: source };
        },
      },
    ],
  };
};
