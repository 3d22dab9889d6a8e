import type { Node } from "@babel/types";
import type { Folder } from "../../engine.js";
import type { Script } from "../../kit/javascript/literals.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import { readUnrunCode, type SignOfHiding, type UnrunCode } from "../../kit/unrun-code.js";

const hooks = ["processBlogPosts", "parseFrontMatter", "preprocessor"];
/** A markdown plugin of the site's own. */
const ownPlugin =
  /["']\.[^"'\n]*(remark|rehype)[^"'\n]*["']|(remark|rehype)\w*(?=(\s+from|\s*=\s*require\()\s*["']\.)/i;
const rootFiles = ["js", "jsx", "tsx"].flatMap((end) => [`src/theme/Root.${end}`, `src/theme/Root/index.${end}`]);

export function readHooks(folder: Folder, file: string, { program, constants }: Script): UnrunCode {
  const nodes = nodesIn(program);
  const codeOf = (node: Node): string => folder.readConfig(file)?.slice(node.start ?? 0, node.end ?? 0) ?? "";

  /**
   * The code of a hook, with the functions and lists that it names. Undefined if that code shows no sign of leaving
   * anything out, as when it only sorts or adds.
   */
  function filterIn(hook: string): string | undefined {
    const own = nodes.filter((node) => "key" in node && nameOf(node.key) === hook).map(codeOf);
    const words = new Set(own.join().split(/[^\w$]/));
    const used = nodes.filter((node) => "id" in node && node.id && words.has(nameOf(node.id) ?? "")).map(codeOf);
    return [[...own, ...used].join("\n")].find((code) => /filter|splice|draft|unlisted|replace/.test(code));
  }

  const known = Object.keys(constants).filter((name) => constants[name]);
  const inOptions = /(?<=\b(blog|docs|pages|classic)["']?[:,]\s*\{([^{}]|\{[^{}]*\})*)/.source;
  const signs: SignOfHiding[] = [
    ...hooks.map((hook): SignOfHiding => [file, new RegExp(hook), filterIn(hook)]),
    [file, new RegExp(`(?=\\.{3})${inOptions}\\.{3}(?!(${known.join("|")})\\W)\\w+`)],
    [file, ownPlugin],
    ["package.json", /(?<=docusaurus build[^"&]*)--config\b/],
    ...rootFiles.map((one): SignOfHiding => [one, /password|log-?in|sign-?in|auth(?!or\b)/i]),
  ];
  return readUnrunCode(folder, signs, [file]);
}
