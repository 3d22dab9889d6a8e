import { characterBefore, inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

/** Obsidian's `^name` at the end of a block, which a link to `#^name` leads to. */
export const extension: ExtensionFactory = (context) => ({
  extensions: [
    inlineSyntax({ name: "blockId", start: /\s\^/ }, (source, _lexer, before) => {
      const [raw, space, id] = /^(\s?)(\^[a-z\d-]+)[ \t]*$/i.exec(source) ?? [];
      if (!raw || (!space && characterBefore(before).trim())) return undefined;
      return { raw, draw: () => (context.inSummary() ? "" : `<span id="${id}"></span>`) };
    }),
  ],
});
