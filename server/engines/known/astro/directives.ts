import { withCodeMasked } from "../../../markdown/code-spans.js";
import { asText, link, youtube } from "../../syntax/markup.js";

/** A line such as `::github{repo="owner/name"}`, from the remark plugin that Fuwari and other themes use. */
const card = /^::(github|youtube)\{(?:repo|user|id)=["']?([\w./-]+)[^\n]*\}[ \t]*$/gm;

export function rewriteDirectives(text: string): string {
  if (!/^::[gy]/m.test(text)) return text;
  const prose = withCodeMasked(text, "templated");
  return text.replace(card, (whole, kind: string, name: string, at: number) => {
    if (prose[at] !== ":") return whole;
    return kind === "github" ? link(`https://github.com/${name}`, asText(name)) : youtube(name).trim();
  });
}
