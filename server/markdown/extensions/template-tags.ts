import { decodeLeniently } from "../../base/percent-encoding.js";
import { quoted } from "../../content/problem.js";
import type { ExtensionFactory } from "../types.js";

/** Other engines run `{{ x }}` and `{% y %}` in posts. Here they stay text, and the author is told. */
export const extension: ExtensionFactory = (context) => {
  // Under an engine the tags have already been run, so any that are left were escaped on purpose.
  if (context.dialect.parser !== "github") return {};
  const look = (text: string): false => {
    const [tag] = /\{\{.{0,200}?\}\}|\{%.{0,200}?%\}|\{(?:%|\{[<%]).{0,30}/.exec(text) ?? [];
    if (tag)
      context.warn(
        tag,
        `${quoted(tag)} is shown as text, because template tags do not run in posts; rewrite it in markdown`,
      );
    return false;
  };
  return {
    renderer: {
      text: (token) => !("tokens" in token && token.tokens) && look(token.raw),
      html: ({ text }) => look(text),
      link: ({ href }) => look(decodeLeniently(href)),
      image: ({ href }) => look(decodeLeniently(href)),
    },
  };
};
