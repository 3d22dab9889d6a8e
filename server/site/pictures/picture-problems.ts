import { type Problem, warningAt } from "../../content/problem.js";
import { isStillPhoto, signatureBytes } from "../../images/formats.js";
import { imageSettingsOf } from "../../images/settings.js";
import { hasSharp, withSharp } from "../../images/sharp.js";
import { mostPictureBytes, mostPixels, pixelLimit } from "../../images/widths.js";
import { readStart, readWhole, StaleFileError } from "../file-content.js";
import type { Site } from "../site.js";
import { keptMetadataOfFile } from "./kept-metadata.js";
import { headerOf } from "./photos.js";
import { heldBackMessage, strippingOf } from "./stripping.js";

export const damagedMessage = "this picture is damaged, so it cannot be resized and may not show; save it again";

const listed = new Intl.ListFormat("en-GB");

/**
 * The problems of the pictures among `files`, those of drafts included. Decoding is slow, so only the first
 * `mostDecoded` photos are tried.
 */
export async function pictureProblems(site: Site, files: Iterable<string>, mostDecoded = Infinity): Promise<Problem[]> {
  const problems: Problem[] = [];
  let decoded = 0;
  for (const file of files) {
    if (!site.files.has(file) || site.sources.has(file)) continue;
    try {
      const stripping = await strippingOf(site, file);
      const messages = stripping ? [] : [heldBackMessage];
      if (stripping?.secrets.length) messages.push(secretsMessage(stripping.secrets));
      const kept = await keptMetadataOfFile(site, file);
      if (kept) messages.push(kept);
      if (stripping && decoded < mostDecoded && (await isResizable(site, file))) {
        decoded++;
        messages.push(...(await obstaclesToResizing(site, file)));
      }
      problems.push(...messages.map((message) => ({ file, ...warningAt(1, message) })));
    } catch (error) {
      // A file that has changed meanwhile is skipped, since its new content is checked with the next site.
      if (!(error instanceof StaleFileError)) throw error;
    }
  }
  return problems;
}

const secretsMessage = (secrets: readonly string[]): string =>
  `this photo holds ${listed.format(secrets)}, which readers of the blog do not get but readers of the repository do; if it is public, commit a copy without, such as the one that the blog serves`;

async function isResizable(site: Site, file: string): Promise<boolean> {
  if (!imageSettingsOf(site.config).resizes || (site.files.get(file)?.size ?? 0) > mostPictureBytes) return false;
  return isStillPhoto(await readStart(site, file, signatureBytes));
}

async function obstaclesToResizing(site: Site, file: string): Promise<string[]> {
  const { size, isDecodedWhole = false } = (await headerOf(site, file)) ?? {};
  const limit = pixelLimit(isDecodedWhole);
  if (size && size.width * size.height > limit) {
    const fix =
      size.width * size.height > mostPixels
        ? "scale it down"
        : "scale it down, or save it as a JPEG that is not progressive";
    return [`this picture has over ${limit / 1e6} megapixels, so readers get it at full size; ${fix}`];
  }
  if (!(await hasSharp())) return [];
  const isSound = await withSharp("canDecode", await readWhole(site, file)).catch(() => false);
  return isSound ? [] : [damagedMessage];
}
