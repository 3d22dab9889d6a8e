import { Tokenizer } from "marked";
import type { ExtensionFactory } from "../../types.js";

// A pair of single tildes on one line, around whole words.
const struckWords = /^~[^~\n]{1,500}~(?![\p{L}\p{N}~/$])/u;

/** A single tilde is more often a range or "about" than a strikethrough. */
export const extension: ExtensionFactory = (context) => ({
  tokenizer: {
    del(source, masked, previous = "") {
      if (!/^~(?!~)/.test(source)) return false;
      if (context.dialect.parser === "kramdown") return undefined;
      const [struck] = (/^[\s\p{Ps}\p{Pi}"']?$/u.test(previous) && struckWords.exec(source)) || [];
      const token = struck ? Tokenizer.prototype.del.call(this, source, masked, previous) : undefined;
      return token?.raw === struck ? token : undefined;
    },
  },
});
