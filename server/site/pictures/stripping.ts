import PQueue from "p-queue";
import { formatOf, signatureBytes } from "../../images/formats.js";
import { nothingToStrip, planStripping, type Stripping, stripMetadata } from "../../images/metadata/strip.js";
import { imageSettingsOf } from "../../images/settings.js";
import { mostPictureBytes } from "../../images/widths.js";
import { perFile, readStart, readWhole } from "../file-content.js";
import type { Site } from "../site.js";

export const heldBackMessage =
  "this picture is held back, because it may tell where or by whom it was taken and that cannot be removed from it; save it again as a JPEG or PNG, or set images.metadata: keep";

// A picture is read whole, once. What is kept of it is a few dozen bytes.
const reading = new PQueue({ concurrency: 2 });

const planOf = perFile(async (site, file, { size }): Promise<Stripping | undefined> => {
  if (!formatOf(await readStart(site, file, signatureBytes))) return nothingToStrip;
  return size > mostPictureBytes ? undefined : reading.add(async () => planStripping(await readWhole(site, file)));
});

/** What must be taken out of any of the blog's files before it goes out. Undefined if the file is to be held back. */
export const strippingOf = async (site: Site, file: string): Promise<Stripping | undefined> =>
  imageSettingsOf(site.config).strips ? planOf(site, file) : nothingToStrip;

/** Bytes as they may go out. Undefined if they are to be held back. */
export const outgoing = ({ config }: Pick<Site, "config">, bytes: Buffer): Buffer | undefined =>
  imageSettingsOf(config).strips ? stripMetadata(bytes) : bytes;
