import PQueue from "p-queue";
import type { FileInfo } from "../../files/tree.js";
import { formatOf, signatureBytes } from "../../images/formats.js";
import { nothingToStrip, planStripping, type Stripping, stripMetadata } from "../../images/metadata/strip.js";
import { imageSettingsOf } from "../../images/settings.js";
import { mostPictureBytes } from "../../images/widths.js";
import { readStart, readWhole, StaleFileError } from "../file-content.js";
import type { Site } from "../site.js";

export const heldBackMessage =
  "this picture is held back, because it may tell where or by whom it was taken and that cannot be removed from it; save it again as a JPEG or PNG, or set images.metadata: keep";

// A picture is read whole, once. What is kept of it is a few dozen bytes.
const reading = new PQueue({ concurrency: 2 });
const plans = new WeakMap<FileInfo, Promise<Stripping | undefined>>();

/** What must be taken out of any of the blog's files before it goes out. Undefined if the file is to be held back. */
export async function strippingOf(site: Site, file: string): Promise<Stripping | undefined> {
  if (!imageSettingsOf(site.config).strips) return nothingToStrip;
  const info = site.files.get(file);
  if (!info) throw new StaleFileError(file);
  const plan = plans.get(info) ?? planFor(site, file, info);
  plans.set(info, plan);
  plan.catch(() => plans.delete(info));
  return plan;
}

async function planFor(site: Site, file: string, { size }: FileInfo): Promise<Stripping | undefined> {
  const start = await readStart(site, file, signatureBytes);
  if (!start) throw new StaleFileError(file);
  if (!formatOf(start)) return nothingToStrip;
  return size > mostPictureBytes ? undefined : reading.add(async () => planStripping(await readWhole(site, file)));
}

/** Bytes as they may go out. Undefined if they are to be held back. */
export const outgoing = ({ config }: Site, bytes: Buffer): Buffer | undefined =>
  imageSettingsOf(config).strips ? stripMetadata(bytes) : bytes;
