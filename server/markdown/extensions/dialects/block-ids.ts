import { characterBefore, inlineStart } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

/** Obsidian's `^name` at the end of a block, which a link to `#^name` leads to. */
export const extension: ExtensionFactory = (context) => ({
  extensions: [
    {
      name: "blockId",
      level: "inline",
      start: inlineStart(/\s\^/),
      tokenizer(source, before) {
        const [raw, space, id] = /^(\s?)(\^[a-z\d-]+)[ \t]*$/i.exec(source) ?? [];
        return raw && (space || !characterBefore(before).trim()) ? { type: "blockId", raw, id } : undefined;
      },
      renderer: ({ id }) => (context.inSummary() ? "" : `<span id="${id}"></span>`),
    },
  ],
});
