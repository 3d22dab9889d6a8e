// Octopress's tags for code, which Hexo and Pelican's liquid_tags took over with a few options of their own.
import { posix } from "node:path";
import { joinPath, lastPartOf } from "../../../files/file-paths.js";
import { fromTop } from "../../kit/paths.js";
import { asText, codeBlock, link } from "../markup.js";
import { aroundAddress, includedText } from "../shortcodes/octopress.js";
import { type BuiltIn, withBody } from "../shortcodes/shortcode.js";

/** `key=value` or `key:value`, where the key is no address's scheme. */
const option = /^(?!mailto:)([a-z][\w-]*)[=:](?!\/\/|\s)(.+)$/s;

export function splitOptions(parts: readonly string[]): { rest: string[]; options: Record<string, string> } {
  const matches = parts.map((part) => option.exec(part));
  return {
    rest: parts.filter((_, index) => !matches[index]),
    options: Object.fromEntries(matches.flatMap((match) => (match ? [[match[1], match[2]]] : []))),
  };
}

/** `[title] [lang:python] [mark:1,3] [address] [link's text]` */
export const codeTag = withBody((body, { positional }) => {
  const { rest, options } = splitOptions(positional);
  const { before, address, after } = aroundAddress(rest);
  const language = options.lang ?? /\.(\w+)$/.exec(before)?.[1];
  const block = codeBlock(body, language, { title: before, marked: options.mark });
  return address ? `${block}\n${link(address, asText(after))}\n` : block;
});

/** A path below `folder`, a title, and `[lang:python] [from:1 to:10 | lines:1-10] [:hidefilename:]`. */
export const includeCodeTag =
  (folder: string, pathPlace: "first" | "last"): BuiltIn =>
  ({ positional, line }, context) => {
    const { rest, options } = splitOptions(positional);
    const path = fromTop((pathPlace === "first" ? rest.shift() : rest.pop()) ?? "");
    const text = includedText([joinPath(folder, path)], line, context);
    if (text === undefined) return "";
    const [from = 1, to = Infinity] = options.lines?.split("-") ?? [options.from, options.to];
    const lines = text.split("\n").slice(Number(from) - 1, Number(to));
    const name = rest.some((word) => /^:hide(filename|all):$/.test(word)) ? "" : lastPartOf(path);
    const title = rest.filter((word) => !word.startsWith(":")).join(" ") || name;
    return codeBlock(lines.join("\n"), options.lang ?? posix.extname(path).slice(1), { title });
  };
