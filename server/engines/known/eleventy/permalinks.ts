import { posix } from "node:path";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { EleventyConfig } from "./config.js";

const withoutDate = (name: string): string => /\d{4}-\d\d-\d\d-(.*)/.exec(name)?.[1] ?? name;

/** As in Eleventy's `page`. */
export function pageNames(
  { input }: EleventyConfig,
  file: string,
): Record<"inputPath" | "fileSlug" | "filePathStem", string> {
  const inner = below(input, file) ?? file;
  const name = withoutDate(withoutExtension(lastPartOf(inner)));
  return {
    inputPath: `./${file}`,
    fileSlug: name === "index" ? withoutDate(lastPartOf(parentOf(inner))) : name,
    filePathStem: `/${joinPath(parentOf(inner), name)}`,
  };
}

/** A file named `index`, or as its folder is, stands for that folder. */
export function defaultPath({ input }: EleventyConfig, file: string): string {
  const stem = withoutExtension(below(input, file) ?? file);
  const isIndex = ["index", lastPartOf(parentOf(stem))].includes(lastPartOf(stem));
  return posix.join("/", isIndex ? parentOf(stem) : stem, "/");
}

export const pathOfPermalink = (permalink: string): string =>
  posix.join("/", decodeLeniently(permalink.trim())).replace(/\/index(\.html|\/)?$/, "/");
