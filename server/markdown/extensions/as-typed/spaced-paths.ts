import { isExternal } from "../../html/schemes.js";
import type { ExtensionFactory } from "../../types.js";

/** `![alt](path.ext#part "title")` or the same as a link, where the path may hold spaces and one level of brackets. */
const linkToFile =
  /^(!?)\[((?:[^[\]\n]|\[[^[\]\n]*\]){0,500})\]\( *((?:[^\n()<>"]|\([^\n()]*\)){1,300}?\.\w{1,8})(#[^\s()"]*)?(?: +"([^"\n]*)")? *\)/;

/** `![pot](my pot.png)` is no image in CommonMark, but where that file exists, nothing else can be meant. */
export const extension: ExtensionFactory = (context) => ({
  tokenizer: {
    link(source) {
      const [raw, bang, text = "", path = "", fragment = "", title = null] = linkToFile.exec(source) ?? [];
      const { state } = this.lexer;
      // A single quote after a space opens a title, which CommonMark reads for itself.
      if (!raw || !path.includes(" ") || / '/.test(path) || isExternal(path) || (state.inLink && !bang)) return false;
      const address = path.replaceAll(" ", "%20");
      if (!context.exists(address)) return false;
      const wasInLink = state.inLink;
      state.inLink = true;
      const tokens = this.lexer.inlineTokens(text);
      state.inLink = wasInLink;
      return { type: bang ? "image" : "link", raw, href: address + fragment, title, text, tokens };
    },
  },
});
