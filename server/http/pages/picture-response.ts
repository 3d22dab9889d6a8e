import { hasSharp, inPictureQueue, withSharp } from "../../images/sharp.js";
import { previewWidth } from "../../images/widths.js";
import type { Location } from "../../site/addresses/what-is-at.js";
import { copyOf } from "../../site/pictures/copies.js";
import type { Site } from "../../site/site.js";
import { cardAt } from "../../views/pages/link-previews.js";
import { anyOrigin, noSniffing } from "../headers.js";
import { Prepared } from "./prepared.js";

/** Undefined if it cannot be made. */
export async function preparePicture(
  site: Site,
  location: Extract<Location, { type: "copy" | "card" }>,
  path: string,
  caching: readonly string[],
): Promise<Prepared | undefined> {
  const headers = [...caching, ...anyOrigin, ...noSniffing];
  if (location.type === "copy") {
    const body = await copyOf(site, location.photo, location.width);
    const type = location.width === previewWidth ? "image/jpeg" : "image/webp";
    return body && new Prepared({ type, body, headers, takesRanges: true });
  }
  const card = cardAt(site, location.route, path);
  if (!card || !(await hasSharp())) return undefined;
  const body = await inPictureQueue(() => withSharp("drawCard", card));
  return new Prepared({ type: "image/png", body, headers, takesRanges: true });
}
