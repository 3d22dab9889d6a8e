import { withDeadline } from "../../content/deadline.js";
import type { FileInfo } from "../../files/tree.js";
import type { Target } from "../../markdown/types.js";
import { openFile } from "../addresses/served-files.js";
import type { Site } from "../site.js";

// A photograph's size comes after its embedded thumbnail and colour profile.
const headerBytes = 512 * 1024;
const sizes = new WeakMap<FileInfo, Target["size"]>();

export async function imageSizeOf(site: Site, file: string): Promise<Target["size"]> {
  const info = site.files.get(file);
  if (!info || sizes.has(info)) return info && sizes.get(info);
  const { shownSize } = await import("./shown-size.js");
  const handle = await openFile(site, file);
  if (!handle) return undefined;
  try {
    const { buffer } = await handle.read({ buffer: Buffer.alloc(Math.min(info.size, headerBytes)) });
    sizes.set(
      info,
      withDeadline(250, () => shownSize(buffer)),
    );
  } catch {
    // Not an image that can be measured; the browser may still show it.
    sizes.set(info, undefined);
  } finally {
    await handle.close();
  }
  return sizes.get(info);
}
