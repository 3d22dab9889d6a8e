import { RunawayError } from "../base/worker-pool.js";
import { isExternal } from "./html/schemes.js";
import { type Converter, convertInPool } from "./jobs.js";
import { applyTargets, findTargets } from "./link-targets.js";
import type { Conversion, Converted, Links, Rendered, RenderOptions } from "./types.js";
import { unconverted } from "./unconverted.js";
import { Warnings } from "./warnings.js";
import { ordinaryAddress } from "./wiki-address.js";

/**
 * Converts a text in the pool, then resolves its links here. A text that cannot be rendered comes back as plain text,
 * with an error among its faults.
 */
export async function renderMarkdown(
  source: string,
  given: RenderOptions,
  convert: Converter = convertInPool,
): Promise<Rendered> {
  const { links, firstLine, ...options } = given;
  let wasCutShort = false;
  const attempt = async (conversion: Conversion): Promise<Converted> => {
    try {
      return JSON.parse(await convert(conversion));
    } catch (error) {
      if (!(error instanceof RunawayError)) throw error;
      wasCutShort = true;
      return unconverted(source, error.message);
    }
  };
  let converted = await attempt({ source, options });
  // A wiki link to nothing is read as ordinary text, which can change a heading's id or where the summary ends.
  const absent: string[] = [];
  for (const address of converted.assumed) if (!(await isInBlog(address, links))) absent.push(address);
  if (absent.length > 0) converted = await attempt({ source, options, absent });

  const { body, summary, ids: listed, assumed, faults, ...text } = converted;
  const ids = new Set(listed);
  const warnings = new Warnings(source, firstLine, faults);
  const { targets, internalLinks } = await findTargets(body.references, ids, given, warnings);
  return {
    html: applyTargets(body, targets, given),
    summary: applyTargets(summary, targets, given, links.self),
    ...text,
    ids,
    internalLinks,
    faults: warnings.faults,
    wasCutShort,
  };
}

async function isInBlog(written: string, links: Links): Promise<boolean> {
  const address = await ordinaryAddress(written, links);
  if (address !== written) return address !== undefined;
  const target = await links.resolve(address, false);
  return Boolean(target?.url && !target.isMissing && !isExternal(target.url));
}
