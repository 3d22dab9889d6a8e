import { below, joinPath, parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { isMarkdown, type MdxSite } from "../../syntax/mdx/mdx.js";
import { fencedBlocks, withSpansReplaced } from "../../syntax/spans.js";
import { type DocusaurusConfig, sectionOf } from "./config.js";

export function mdxSiteOf(folder: Folder, config: DocusaurusConfig, staticFolders: readonly string[]): MdxSite {
  return {
    isVersion1: config.isVersion2,
    readConfig: folder.readConfig,
    isMdx(file, meta) {
      const format = textAt(meta, "mdx.format") ?? textAt(config.site, "markdown.format") ?? "mdx";
      return format === "detect" ? /\.mdx$/i.test(file) : format !== "md";
    },
    prepare: rewriteCodeBlocks,
    fileAt(path, from) {
      if (path.startsWith("@site/")) return [fromTop(path.slice("@site/".length))].find((one) => folder.isListed(one));
      const section = sectionOf(config, from);
      const rest = path.replace(/^pathname:\/\//, "");
      const beside = [
        parentOf(from),
        ...(section ? [joinPath(section.folder, below(section.top, parentOf(from)) ?? "")] : []),
      ];
      const tops = isMarkdown(rest) && section ? [section.top, section.folder, ""] : staticFolders;
      return [...(rest.startsWith("/") ? [] : beside), ...tops]
        .map((start) => fromTop(start, rest))
        .find((one) => folder.isListed(one));
    },
  };
}

const signOfSyntax = /mdx-code-block|highlight-(?:next-line|start)/;
/** A line such as `// highlight-next-line`, in any of the styles of comment that Docusaurus reads. */
const magicComment = /^[\s>]*(?:\/\/|#|--|\{?\/\*|<!--) ?highlight-(next-line|start|end) ?(?:\*\/\}?|-->)?\s*$/;

/** Unwraps each `mdx-code-block`, whose content is MDX, and turns comments that mark lines of code into ranges. */
const rewriteCodeBlocks = (text: string): string =>
  signOfSyntax.test(text) ? withSpansReplaced(text, fencedBlocks(text), (_, block) => rewritten(block)) : text;

function rewritten(block: string): string {
  const [opening = "", ...lines] = block.split("\n");
  if (!signOfSyntax.test(block)) return block;
  if (/[`~] ?mdx-code-block\s*$/.test(opening)) {
    const closing = lines.findLastIndex((line) => /^\s*[`~]{3,}\s*$/.test(line));
    return ["", ...lines.map((line, index) => (index === closing ? "" : line))].join("\n");
  }
  const kept: string[] = [];
  const marked: number[] = [];
  let mark: string | undefined;
  for (const line of lines) {
    const [, word] = magicComment.exec(line) ?? [];
    if (word) mark = word;
    else {
      kept.push(line);
      if (mark === "start" || mark === "next-line") marked.push(kept.length);
      if (mark === "next-line") mark = undefined;
    }
  }
  const info = marked.length > 0 ? `${/[`~]$/.test(opening) ? "text" : ""} {${marked.join(",")}}` : "";
  // Empty lines after the block keep the later lines at their numbers.
  return [opening + info, ...kept].join("\n") + "\n".repeat(lines.length - kept.length);
}
