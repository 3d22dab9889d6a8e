import type { Mapping } from "../../../content/metadata/values.js";
import { joinPath, parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { mappingAt, textAt } from "../../kit/mappings.js";
import { isMarkdown, type MdxSite } from "../../syntax/mdx/mdx.js";
import { fromTop } from "../../syntax/mdx/paths.js";
import { rewriteCodeBlocks } from "./code-blocks.js";
import { type DocusaurusPlace, placeOf } from "./places.js";

export function mdxSiteOf(
  folder: Folder,
  site: Mapping,
  places: readonly DocusaurusPlace[],
  staticFolders: readonly string[],
): MdxSite {
  return {
    isVersion1: usesMdx1(folder),
    isMdx(file, meta) {
      const format = textAt(meta, "mdx.format") ?? textAt(site, "markdown.format") ?? "mdx";
      return format === "detect" ? /\.mdx$/i.test(file) : format !== "md";
    },
    prepare: rewriteCodeBlocks,
    fileAt(path, from) {
      if (path.startsWith("@site/")) return [fromTop(path.slice("@site/".length))].find((one) => folder.isListed(one));
      const place = placeOf(places, from);
      const rest = path.replace(/^pathname:\/\//, "");
      const beside = [parentOf(from), ...(place ? [joinPath(place.section.folder, parentOf(place.name))] : [])];
      const tops = isMarkdown(rest) && place ? [place.top, place.section.folder, ""] : staticFolders;
      return [...(rest.startsWith("/") ? [] : beside), ...tops]
        .map((start) => fromTop(start, rest))
        .find((one) => folder.isListed(one));
    },
  };
}

function usesMdx1(folder: Folder): boolean {
  const { value } = parseSettings("package.json", folder.readConfig("package.json"));
  return /^\D*2\./.test(String(mappingAt(value, "dependencies")["@docusaurus/core"]));
}
