// The text of a file that a post shows as code.

import { decodeText } from "../../content/encoding.js";
import { formatOf } from "../../images/formats.js";
import { readWhole } from "../file-content.js";
import type { Site } from "../site.js";

const mostBytes = 1024 * 1024;

/** Undefined for a picture or another file that is no text, whose bytes may hold what readers are never sent. */
export function asShownText(site: Site, bytes: Buffer | undefined): string | undefined {
  if (!bytes || bytes.length > mostBytes || formatOf(bytes)) return undefined;
  const text = decodeText(bytes, site.format.culture);
  return text.includes("\0") || text.startsWith("%PDF") ? undefined : text;
}

export async function textOfFile(site: Site, file: string): Promise<string | undefined> {
  const size = site.files.get(file)?.size ?? Infinity;
  return size > mostBytes ? undefined : asShownText(site, await readWhole(site, file));
}
