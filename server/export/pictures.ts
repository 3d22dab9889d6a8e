import { formatProblem, warningAt } from "../content/problem.js";
import { drawCard } from "../images/cards/draw-card.js";
import { spliced } from "../images/metadata/splices.js";
import { loadSharp } from "../images/sharp.js";
import { locate } from "../site/addresses/what-is-at.js";
import { readWhole } from "../site/file-content.js";
import { copyOf, nameOfCopy } from "../site/pictures/copies.js";
import { damagedMessage } from "../site/pictures/picture-problems.js";
import { heldBackMessage, outgoing, strippingOf } from "../site/pictures/stripping.js";
import type { Site } from "../site/site.js";
import { cardAt } from "../views/pages/link-previews.js";

/** A file of an export that is slow to make. Several pages may ask for the same one. */
export interface ExportPicture {
  readonly path: string;
  /** While this stays the same, so does the picture. */
  readonly basis?: string;
  /** Undefined leaves it out. */
  make(warn: (message: string) => void): Promise<Buffer | undefined>;
}

const about = (file: string, message: string): string => formatProblem({ file, ...warningAt(1, message) });

export function heldBack(path: string, file: string): ExportPicture {
  return { path, make: async (warn) => void warn(about(file, heldBackMessage)) };
}

/** Undefined for a file that is exported as it is. */
export async function strippedFile(site: Site, path: string, file: string): Promise<ExportPicture | undefined> {
  const splices = (await strippingOf(site, file))?.splices;
  if (!splices) return heldBack(path, file);
  return splices.length > 0 ? { path, make: async () => spliced(await readWhole(site, file), splices) } : undefined;
}

/** Each candidate of a `srcset` on this site that may be a copy. */
const webpCandidate = /(?<=[" ])\/[^\s"]+\.webp(?= \d+w)/g;

/** The copies and the card that a page refers to, given its model as JSON. A photo that no page shows needs no copies. */
export async function picturesOfPage(
  site: Site,
  json: string,
  image: string | null | undefined,
): Promise<ExportPicture[]> {
  const { origin, pathOf } = site.urls;
  const urls = new Set(json.includes(".webp ") ? json.match(webpCandidate) : []);
  if (image?.startsWith(`${origin}/`)) urls.add(image.slice(origin.length));
  const pictures = await Promise.all([...urls].map((url) => pictureAt(site, pathOf(url) ?? "")));
  return pictures.flatMap((picture) => picture ?? []);
}

async function pictureAt(site: Site, path: string): Promise<ExportPicture | undefined> {
  const location = await locate(site, path);
  if (location?.type === "copy") {
    const { photo, width } = location;
    const make: ExportPicture["make"] = async (warn) => {
      const copy = await copyOf(site, photo, width);
      if (copy) return copy;
      // A static host cannot redirect to the file, but browsers go by a picture's content.
      const original = outgoing(site, await readWhole(site, photo.file));
      warn(about(photo.file, original ? damagedMessage : heldBackMessage));
      return original;
    };
    return { path, basis: nameOfCopy(photo, width), make };
  }
  const card = location?.type === "card" && cardAt(site, location.route, path);
  if (!card) return undefined;
  return { path, basis: path, make: () => loadSharp().then((sharp) => sharp && drawCard(sharp, card)) };
}
