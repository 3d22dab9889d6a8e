// The tags of the liquid_tags plugin, which have nothing of Liquid but its braces.

import { isList, type Value } from "../../../content/metadata/values.js";
import { joinPath } from "../../../files/file-paths.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { type TagRule, wordsTag } from "../../kit/tag-rules.js";
import { includeCodeTag } from "../../syntax/liquid/code-tags.js";
import { codeBlock, link, media } from "../../syntax/markup.js";
import { isVideo } from "../../syntax/shortcodes/arguments.js";
import { blockquote, includedText, picture, pullquote } from "../../syntax/shortcodes/octopress.js";
import { type BuiltIn, type BuiltIns, builtInTable } from "../../syntax/shortcodes/shortcode.js";
import type { PelicanConfig } from "./config.js";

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
  const inContent = (folder: string): string => joinPath(config.content, fromTop(folder));

  /** `path [cells[2:8]]` */
  const notebook: BuiltIn = ({ positional, line }, context) => {
    // The ipynb plugin has a `notebook` tag too, whose path starts at the content folder.
    const files = [config.text("NOTEBOOK_DIR"), ""].map((folder) =>
      joinPath(inContent(folder), fromTop(positional[0] ?? "")),
    );
    const text = includedText(files, line, context);
    const [, from, to] = /cells\[(-?\d+)?:(-?\d+)?\]/.exec(positional.join(" ")) ?? [];
    return text === undefined ? "" : notebookCells(text, from ? Number(from) : undefined, to ? Number(to) : undefined);
  };

  return builtInTable({
    "img b64img": ({ positional }) => picture(positional),
    video,
    blockquote,
    pullquote,
    includecode: includeCodeTag(inContent(config.text("CODE_DIR")), "first"),
    notebook,
    gram: ({ positional: [id] }) => id && `${link(`https://www.instagram.com/p/${id}/`)}\n`,
    speakerdeck: ({ positional: [id] }) => id && `${link(`https://speakerdeck.com/player/${id}`)}\n`,
  });
}

/** A notebook keeps a text as a list of lines. */
const joined = (value: Value | undefined): string => (isList(value) ? value.join("") : String(value ?? ""));

/** The cells of a Jupyter notebook, in format 3 or 4, as markdown. `from` and `to` are a Python slice. */
function notebookCells(json: string, from: number | undefined, to: number | undefined): string {
  const notebook: Value = JSON.parse(json);
  const language = textAt(notebook, "metadata.kernelspec.language", "metadata.language_info.name") ?? "python";
  const cells = listAt(listAt(notebook, "worksheets")[0] ?? notebook, "cells").slice(from, to);
  const blocks = cells.flatMap((cell) => {
    const type = textAt(cell, "cell_type");
    const source = joined(valueAt(cell, "source") ?? valueAt(cell, "input"));
    if (type === "heading") return `${"#".repeat(Math.min(6, Number(textAt(cell, "level") ?? 1)))} ${source}`;
    if (type !== "code") return source;
    return source.trim() ? [codeBlock(source, language), ...listAt(cell, "outputs").map(output)] : [];
  });
  return `${blocks.flatMap((block) => block.trim() || []).join("\n\n")}\n`;
}

function output(one: Value): string {
  const part = (type: string, oldName: string): string => joined(valueAt(one, `data.${type}`) ?? valueAt(one, oldName));
  const png = part("image/png", "png").replace(/[^\w+/=]/g, "");
  if (png) return `![](data:image/png;base64,${png})`;
  const text = part("text/plain", "text");
  return text.trim() && codeBlock(text);
}
