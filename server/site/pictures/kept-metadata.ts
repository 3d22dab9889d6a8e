// Videos, recordings and PDFs go out as they are, so their writer is told what they give away.
import { signatureBytes } from "../../images/formats.js";
import type { FileInParts } from "../../images/metadata/parts.js";
import { isPdf, namesAuthor } from "../../images/metadata/pdf.js";
import { holdsPosition, isRecording } from "../../images/metadata/recordings.js";
import { imageSettingsOf } from "../../images/settings.js";
import { withFile } from "../file-content.js";
import type { Site } from "../site.js";

async function warningAbout(file: FileInParts): Promise<string | undefined> {
  const start = await file.read(0, signatureBytes);
  if (isRecording(start) && (await holdsPosition(file, start)))
    return "this recording holds the position where it was made, and readers get it as it is; export it again without its location";
  if (isPdf(start) && (await namesAuthor(file)))
    return "this PDF holds its author's name in its properties, and readers get it as it is; if that is private, export it again with no author";
  return undefined;
}

/** The warning for one of the blog's files, if it needs one. */
export async function keptMetadataOfFile(site: Site, file: string): Promise<string | undefined> {
  return imageSettingsOf(site.config).strips ? withFile(site, file, warningAbout) : undefined;
}

/** The same warning for a file that is not in the blog yet. */
export async function keptMetadataOfUpload(
  { config }: Pick<Site, "config">,
  bytes: Buffer,
): Promise<string | undefined> {
  if (!imageSettingsOf(config).strips) return undefined;
  return warningAbout({ size: bytes.length, read: async (start, length) => bytes.subarray(start, start + length) });
}
