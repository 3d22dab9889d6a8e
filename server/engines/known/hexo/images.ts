import { posix } from "node:path";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { joinPath, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import type { Folder } from "../../engine.js";
import type { HexoConfig } from "./config.js";

/** A markdown image up to its address, and that address if it is relative. */
const relativeImage = /(!\[[^[\]\n]*\]\( ?<?)(?![a-z]+:|[/#<])([^\s()<>[\]]+)/gi;

/** Hexo reads an image's relative address from the top of the site, unless it names one of the post's assets. */
export function withImagesFromTop(text: string, file: string, folder: Folder, config: HexoConfig): string {
  let prose: string | undefined;
  return text.replace(relativeImage, (all, opening: string, address: string, offset: number) => {
    const path = decodeLeniently(address);
    const isIn = (start: string): boolean => folder.isListed(posix.join(start, path));
    if (isIn(withoutExtension(file)) || isIn(parentOf(file))) return all;
    const fromTop = posix.normalize(`/${path}`).slice(1);
    const tops = [config.source, `themes/${config.folder("theme")}/source`];
    if (!tops.some((top) => folder.isListed(joinPath(top, fromTop)))) return all;
    prose ??= withCodeMasked(text, "templated");
    return prose[offset] === "!" ? opening + posix.normalize(`/${address}`) : all;
  });
}
