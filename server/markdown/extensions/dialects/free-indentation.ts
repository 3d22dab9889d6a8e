import type { ExtensionFactory } from "../../types.js";

const indentedLines = /^( {4,}|\t+)\S.*(?:\n(?:[ \t]*\n)*\1.*)*/;

/** Where indentation does not make code, indented lines are read as if they were not. */
export const extension: ExtensionFactory = () => ({
  tokenizer: { code: () => undefined },
  extensions: [
    {
      name: "indentedBlocks",
      level: "block",
      tokenizer(source, tokens) {
        const [raw, indent] = indentedLines.exec(source) ?? [];
        if (!raw) return undefined;
        const wasTop = this.lexer.state.top;
        this.lexer.blockTokens(raw.replace(new RegExp(`^${indent}`, "gm"), ""), tokens);
        this.lexer.state.top = wasTop;
        return { type: "def", raw };
      },
    },
  ],
});
