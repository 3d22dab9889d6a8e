import { imageSize } from "image-size";
import { orientationIn } from "../../images/metadata/exif.js";
import type { LinkTarget } from "../../markdown/types.js";

/** The size at which a browser shows an image, given the start of its file. Throws if it is no known image. */
export function shownSize(file: Buffer): LinkTarget["size"] {
  const { width, height, type, orientation = 1 } = imageSize(file);
  if (!(width > 0 && height > 0) || (type === "svg" && !hasOwnSize(file))) return undefined;
  // A WebP file can name an orientation too, but Chromium takes no notice of it.
  const isOnItsSide = type === "avif" ? isAvifTurned(file) : (type === "png" ? pngOrientation(file) : orientation) >= 5;
  return isOnItsSide ? { width: height, height: width } : { width, height };
}

/** A `viewBox` gives only proportions: without a width or height, the drawing fills its column. */
function hasOwnSize(svg: Buffer): boolean {
  const [root = ""] = /<svg\s[^>]*>/.exec(svg.toString()) ?? [];
  return /\s(?:width|height)=["'][\d.]+[a-z]*["']/.test(root);
}

/** The `irot` box is nine bytes long, and its last counts quarter turns. */
function isAvifTurned(avif: Buffer): boolean {
  const properties = avif.indexOf("ipco");
  const boxes = avif.subarray(properties, properties - 4 + avif.readUInt32BE(properties - 4));
  const rotation = boxes.indexOf("\0\0\0\tirot");
  return rotation >= 0 && boxes.readUInt8(rotation + 8) % 2 === 1;
}

/** Only an `eXIf` chunk before the pixels counts. */
function pngOrientation(png: Buffer): number {
  for (let at = 8; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const kind = png.toString("latin1", at + 4, at + 8);
    if (kind === "IDAT") break;
    if (kind === "eXIf") return orientationIn(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  return 1;
}
