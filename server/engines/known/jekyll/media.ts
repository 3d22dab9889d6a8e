// The Chirpy theme puts a post's `media_subpath`, and the site's `cdn`, before the address of each picture, and gives
// pictures attributes of its own.
import { posix } from "node:path";
import type { Mapping } from "../../../content/metadata/values.js";
import { textAt } from "../../kit/mappings.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";
import type { JekyllConfig } from "./config.js";

const isChirpy = ({ values }: JekyllConfig): boolean => /chirpy/i.test(textAt(values, "theme", "remote_theme") ?? "");
const subpathOf = (meta: Mapping): string | undefined => textAt(meta, "media_subpath", "img_path");

const movesMedia = (config: JekyllConfig, meta: Mapping): boolean => isChirpy(config) || subpathOf(meta) !== undefined;

export function mediaAddress(config: JekyllConfig, meta: Mapping, address: string): string {
  if (!movesMedia(config, meta) || /:|^\/\//.test(address)) return address;
  const subpath = subpathOf(meta) ?? "";
  const host = subpath.includes(":") ? subpath : (textAt(config.values, "cdn", "img_cdn") ?? "");
  return host.replace(/\/$/, "") + posix.join("/", subpath === host ? "" : subpath, address);
}

/** The address in a markdown image or an `img`, `video`, `audio` or `source` tag. */
const mediaAddresses = /(?<=!\[[^\]\n]{0,1000}\]\(<?|<(?:img|video|audio|source)\b[^<>]{0,300}\ssrc=["'])[^\s"'<>)]+/g;
/** kramdown's attributes straight after an image or a link. */
const attributeLists = /(?<=\))\{:[^{}]*\}/g;

export function withChirpyMedia(config: JekyllConfig, meta: Mapping, text: string): string {
  if (!movesMedia(config, meta)) return text;
  const moved = replaceInProse(text, mediaAddresses, (address) => mediaAddress(config, meta, address));
  // `lqip` is a blurred stand-in, for a script to show while the picture loads.
  return replaceInProse(moved, attributeLists, (list) =>
    list
      .replace(/\blqip=("[^"]*"|'[^']*')/, "")
      .replace(/(?<=[\s:])([wh])=/g, (_, side) => (side === "w" ? "width=" : "height="))
      .replace(/^\{:\s*\}$/, ""),
  );
}
