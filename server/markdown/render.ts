import { RunawayError } from "../base/worker-pool.js";
import { filesInFences } from "./fence-info.js";
import { isExternal } from "./html/schemes.js";
import { type Converter, convertInPool } from "./jobs.js";
import { link } from "./link-targets.js";
import type { Conversion, Converted, Links, Rendered, RenderOptions } from "./types.js";
import { unconverted } from "./unconverted.js";
import { ordinaryAddress } from "./wiki-address.js";

const mostFiles = 100;

/**
 * Converts a text in the pool, then resolves its links here. A text that cannot be rendered comes back as plain text,
 * with an error among its faults.
 */
export async function renderMarkdown(
  source: string,
  given: RenderOptions,
  convert: Converter = convertInPool,
): Promise<Rendered> {
  const { links, firstLine, ...settings } = given;
  const addresses = [...new Set(filesInFences(source).map(({ address }) => address))].slice(0, mostFiles);
  const options = addresses.length > 0 ? { ...settings, files: await textsAt(addresses, links) } : settings;
  const attempt = async (conversion: Conversion): Promise<Converted> => {
    try {
      return JSON.parse(await convert(conversion));
    } catch (error) {
      if (!(error instanceof RunawayError)) throw error;
      return { ...unconverted(source, error.message), wasCutShort: true };
    }
  };
  let converted = await attempt({ source, options });
  // A wiki link to nothing is read as ordinary text, which can change a heading's id or where the summary ends.
  const absent: string[] = [];
  for (const address of converted.assumed) if (!(await isInBlog(address, links))) absent.push(address);
  if (absent.length > 0) converted = await attempt({ source, options, absent });
  return link(source, converted, given);
}

async function textsAt(addresses: readonly string[], links: Links): Promise<Record<string, string>> {
  const texts: [string, string][] = [];
  for (const address of addresses) {
    const text = isExternal(address) ? undefined : await links.readText?.(address);
    if (text !== undefined) texts.push([address, text]);
  }
  return Object.fromEntries(texts);
}

async function isInBlog(written: string, links: Links): Promise<boolean> {
  const address = await ordinaryAddress(written, links);
  if (address !== written) return address !== undefined;
  const target = await links.resolve(address, false);
  return Boolean(target?.url && !target.isMissing && !isExternal(target.url));
}
