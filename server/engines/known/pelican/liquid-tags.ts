// The tags of the liquid_tags plugin, which have nothing of Liquid but its braces.

import { posix } from "node:path";
import { joinPath, lastPartOf } from "../../../files/file-paths.js";
import { fromTop } from "../../kit/paths.js";
import { type TagRule, wordsTag } from "../../kit/tag-rules.js";
import { codeBlock, link, media } from "../../syntax/markup.js";
import { isVideo } from "../../syntax/shortcodes/arguments.js";
import { blockquote, includedText, picture, pullquote } from "../../syntax/shortcodes/octopress.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import type { PelicanConfig } from "./config.js";
import { notebookCells } from "./notebook.js";

/** Without PLUGINS, Pelican loads every plugin that is installed. */
export function usesLiquidTags(config: PelicanConfig): boolean {
  const plugins = config.value("PLUGINS");
  return !plugins || config.value("LIQUID_TAGS") !== undefined || JSON.stringify(plugins).includes("liquid_tags");
}

/** A tag's name and arguments, which hold no further `{%`. */
const pattern = /\{%\s*(\w+)(?!\w)((?:[^{%]|\{(?!%)|%(?!\})){0,2000})%\}/y;
export const tagRules: readonly TagRule[] = [
  { pattern, read: ([, name, rest = ""]) => (name === "literal" ? `{% ${rest.trim()} %}` : undefined) },
  { pattern, only: "prose", read: wordsTag },
];

/** `url [more urls] [width height] [poster]` */
const video: BuiltIn = ({ positional: [src, ...rest] }) => {
  const poster = rest.find((word) => word.includes("/") && !isVideo(word));
  return src && media("video", src, poster);
};

export function liquidTags(config: PelicanConfig): BuiltIns {
  const fileAt = (folder: string, path: string): string => joinPath(config.content, fromTop(folder), fromTop(path));

  /** `path [lang:python] [lines:1-10] [:hidefilename:] [title]` */
  const includeCode: BuiltIn = ({ positional: [path = "", ...words], line }, context) => {
    const text = includedText([fileAt(config.text("CODE_DIR"), path)], line, context);
    if (text === undefined) return "";
    const option = (key: string): string | undefined =>
      words.find((word) => word.startsWith(`${key}:`))?.slice(key.length + 1);
    const [from = 1, to] = option("lines")?.split("-").map(Number) ?? [];
    const isNameHidden = words.some((word) => /^:hide(filename|all):$/.test(word));
    const title =
      words.filter((word) => !/^(lang|lines|codec|):/.test(word)).join(" ") || (isNameHidden ? "" : lastPartOf(path));
    const lines = text.split("\n").slice(from - 1, to);
    return codeBlock(lines.join("\n"), option("lang") ?? posix.extname(path).slice(1), { title });
  };

  /** `path [cells[2:8]]` */
  const notebook: BuiltIn = ({ positional, line }, context) => {
    // The ipynb plugin has a `notebook` tag too, whose path starts at the content folder.
    const files = [config.text("NOTEBOOK_DIR"), ""].map((folder) => fileAt(folder, positional[0] ?? ""));
    const text = includedText(files, line, context);
    const [, from, to] = /cells\[(-?\d+)?:(-?\d+)?\]/.exec(positional.join(" ")) ?? [];
    return text === undefined ? "" : notebookCells(text, from ? Number(from) : undefined, to ? Number(to) : undefined);
  };

  return builtInTable({
    "img b64img": ({ positional }) => picture(positional),
    video,
    blockquote,
    pullquote,
    includecode: includeCode,
    notebook,
    gram: ({ positional: [id] }) => id && `${link(`https://www.instagram.com/p/${id}/`)}\n`,
    speakerdeck: ({ positional: [id] }) => id && `${link(`https://speakerdeck.com/player/${id}`)}\n`,
  });
}
