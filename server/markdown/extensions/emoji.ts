import { nameToEmoji } from "gemoji";
import type { ExtensionFactory } from "../types.js";

// A code such as `:tea:` does not count inside a word or a number, such as the time 10:100:20.
const code = /(?<![a-z\d/]):([\w+-]{1,50}):(?![a-z\d])/g;

export const extension: ExtensionFactory = () => ({
  renderer: {
    text(token) {
      token.text = token.text.replace(
        code,
        (all, name) => (Object.hasOwn(nameToEmoji, name) && nameToEmoji[name]) || all,
      );
      return false;
    },
  },
});
