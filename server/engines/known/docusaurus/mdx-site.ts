import { below, joinPath, parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { isMarkdown, type MdxSite } from "../../syntax/mdx/mdx.js";
import { rewriteCodeBlocks } from "./code-blocks.js";
import { type DocusaurusConfig, sectionOf } from "./config.js";

export function mdxSiteOf(folder: Folder, config: DocusaurusConfig, staticFolders: readonly string[]): MdxSite {
  return {
    isVersion1: config.isVersion2,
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
