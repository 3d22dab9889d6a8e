// The tags of the liquid_tags plugin, which have nothing of Liquid but its braces.

import { posix } from "node:path";
import { quoted } from "../../../content/problem.js";
import { joinPath, lastPartOf } from "../../../files/file-paths.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { codeBlock, link, media } from "../../syntax/markup.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { isVideo } from "../../syntax/shortcodes/arguments.js";
import { blockquote, picture, pullquote, wordsIn } from "../../syntax/shortcodes/octopress.js";
import type { BuiltIn, BuiltIns, Shortcode } from "../../syntax/shortcodes/shortcode.js";
import type { Tag } from "../../syntax/shortcodes/tags.js";
import { type PelicanConfig, tidyPath } from "./config.js";
import { notebookCells } from "./notebook.js";

/** Without PLUGINS, Pelican loads every plugin that is installed. */
export function usesLiquidTags(config: PelicanConfig): boolean {
  const plugins = config.value("PLUGINS");
  return !plugins || config.value("LIQUID_TAGS") !== undefined || JSON.stringify(plugins).includes("liquid_tags");
}

/** A tag's name and arguments, which hold no further `{%`. */
const liquidTag = /\{%\s*(\w+)(?!\w)((?:[^{%]|\{(?!%)|%(?!\})){0,2000})%\}/g;

export function findTags(text: string): Tag[] {
  const prose = withCodeMasked(text, "drawn");
  return [...text.matchAll(liquidTag)].flatMap(({ 0: all, 1: name = "", 2: rest = "", index: start }): Tag[] => {
    const end = start + all.length;
    if (name === "literal") return [{ type: "text", text: `{% ${rest.trim()} %}`, start, end }];
    if (prose[start] === "x") return [];
    if (name.startsWith("end")) return [{ type: "close", name: name.slice(3), start, end }];
    return [{ type: "open", name, positional: wordsIn(rest), named: {}, start, end }];
  });
}

/** `url [more urls] [width height] [poster]` */
const video: BuiltIn = ({ positional: [src, ...rest] }) =>
  src &&
  media(
    "video",
    src,
    rest.find((word) => word.includes("/") && !isVideo(word)),
  );

export function liquidTags(config: PelicanConfig): BuiltIns {
  function included(
    setting: string,
    { positional: [path = ""], line }: Shortcode,
    context: RewriteContext,
  ): string | undefined {
    const file = joinPath(config.content, tidyPath(config.text(setting)), tidyPath(path));
    // The ipynb plugin has a `notebook` tag too, whose path starts at the content folder.
    const fromTop = (): string | undefined => context.include(joinPath(config.content, tidyPath(path)));
    const text = context.include(file) ?? (setting === "NOTEBOOK_DIR" ? fromTop() : undefined);
    if (text === undefined)
      context.warn(
        line,
        `${quoted(file)} cannot be included; check that it is there, and is not too large, hidden or ignored`,
      );
    return text;
  }

  /** `path [lang:python] [lines:1-10] [:hidefilename:] [title]` */
  const includeCode: BuiltIn = (shortcode, context) => {
    const text = included("CODE_DIR", shortcode, context);
    if (text === undefined) return "";
    const [path = "", ...words] = shortcode.positional;
    const option = (key: string): string | undefined =>
      words.find((word) => word.startsWith(`${key}:`))?.slice(key.length + 1);
    const [from = 1, to] = option("lines")?.split("-").map(Number) ?? [];
    const isNameHidden = words.some((word) => /^:hide(filename|all):$/.test(word));
    const title =
      words.filter((word) => !/^(lang|lines|codec|):/.test(word)).join(" ") || (isNameHidden ? "" : lastPartOf(path));
    return codeBlock(
      text
        .split("\n")
        .slice(from - 1, to)
        .join("\n"),
      option("lang") ?? posix.extname(path).slice(1),
      { title },
    );
  };

  /** `path [cells[2:8]]` */
  const notebook: BuiltIn = (shortcode, context) => {
    const text = included("NOTEBOOK_DIR", shortcode, context);
    const [, from, to] = /cells\[(-?\d+)?:(-?\d+)?\]/.exec(shortcode.positional.join(" ")) ?? [];
    return text === undefined ? "" : notebookCells(text, from ? Number(from) : undefined, to ? Number(to) : undefined);
  };

  return new Map<string, BuiltIn>([
    ["img", ({ positional }) => picture(positional)],
    ["b64img", ({ positional }) => picture(positional)],
    ["video", video],
    ["blockquote", blockquote],
    ["pullquote", pullquote],
    ["includecode", includeCode],
    ["notebook", notebook],
    ["gram", ({ positional: [id] }) => id && `${link(`https://www.instagram.com/p/${id}/`)}\n`],
    ["speakerdeck", ({ positional: [id] }) => id && `${link(`https://speakerdeck.com/player/${id}`)}\n`],
  ]);
}
