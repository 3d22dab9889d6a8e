import { join } from "node:path";
import { detached } from "../base/detached.js";
import { commandLog } from "../base/log.js";
import { memo, memoByText } from "../base/memo.js";
import { present } from "../base/present.js";
import { formatProblem, warningAt } from "../content/problem.js";
import { spliced } from "../images/metadata/splices.js";
import { hasSharp, withSharp } from "../images/sharp.js";
import { locate } from "../site/addresses/what-is-at.js";
import { readWhole } from "../site/file-content.js";
import { copyOf, nameOfCopy } from "../site/pictures/copies.js";
import { damagedMessage } from "../site/pictures/picture-problems.js";
import { heldBackMessage, outgoing, strippingOf } from "../site/pictures/stripping.js";
import type { Site } from "../site/site.js";
import { extraPathsFor } from "../theme/extras.js";
import type { BaseModel } from "../views/models.js";
import { cardAt } from "../views/pages/link-previews.js";
import { contentHash } from "./content-hash.js";
import type { ExportFile } from "./folder.js";

// A photo has several copies, and a file may have several paths.
const warnerOf = memo((_site: Site) => memoByText((line) => commandLog.warn(line)));

function warn(site: Site, file: string, message: string): void {
  warnerOf(site)(formatProblem({ file, ...warningAt(1, message) }));
}

export function leftOutPicture(site: Site, file: string): ExportFile[] {
  warn(site, file, heldBackMessage);
  return [];
}

/** Any of the blog's own files, which if it is a picture loses its metadata or is held back. */
export async function servedFile(site: Site, path: string, file: string): Promise<ExportFile[]> {
  const splices = (await strippingOf(site, file))?.splices;
  if (!splices) return leftOutPicture(site, file);
  if (splices.length === 0) return [{ path, make: () => ({ copyOf: join(site.place.dir, file) }) }];
  return [{ path, isPicture: true, make: async () => ({ content: spliced(await readWhole(site, file), splices) }) }];
}

/** Each candidate of a `srcset` on this site that may be a copy. */
const webpCandidate = /(?<=[" ])\/[^\s"]+\.webp(?= \d+w)/g;

/** The copies, the card and the extras that a page refers to, given its model as JSON. A photo that no page shows needs no copies. */
export function pictureUrlsIn(site: Site, json: string, { image }: BaseModel): string[] {
  const { origin } = site.urls;
  const urls = new Set(json.includes(".webp ") ? json.match(webpCandidate)?.map(detached) : []);
  if (image?.startsWith(`${origin}/`)) urls.add(image.slice(origin.length));
  return [...urls, ...extraPathsFor(json).map((path) => site.urls.of(path))];
}

// Many pages have the same card.
const picturesOf = memo((site: Site) => memoByText((url) => pictureAt(site, site.urls.pathOf(url) ?? "")));

export const picturesAt = async (site: Site, urls: readonly string[]): Promise<ExportFile[]> =>
  present(await Promise.all(urls.map(picturesOf(site))));

async function pictureAt(site: Site, path: string): Promise<ExportFile | undefined> {
  const location = await locate(site, path);
  if (location?.type === "asset" && location.asset.hash === null)
    return { path, basis: contentHash(path), isPicture: true, make: () => ({ content: location.asset.bytes }) };
  if (location?.type === "copy") {
    const { photo, width } = location;
    const make: ExportFile["make"] = async () => {
      const copy = await copyOf(site, photo, width);
      if (copy) return { content: copy };
      // A static host cannot redirect to the file, but browsers go by a picture's content.
      const original = outgoing(site, await readWhole(site, photo.file));
      warn(site, photo.file, original ? damagedMessage : heldBackMessage);
      return original && { content: original, isStandIn: true };
    };
    return { path, basis: contentHash(nameOfCopy(photo, width)), isPicture: true, make };
  }
  const card = location?.type === "card" && cardAt(site, location.route, path);
  if (!card || !(await hasSharp())) return undefined;
  const make: ExportFile["make"] = async () => ({ content: await withSharp("drawCard", card) });
  return { path, basis: contentHash(path), isPicture: true, make };
}
