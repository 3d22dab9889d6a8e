// Where a URL of the old site leads in this blog.

import type { Location } from "../site/addresses/what-is-at.js";
import { isPublicVersion, locate } from "../site/addresses/what-is-at.js";
import type { Site } from "../site/site.js";
import type { OldUrl } from "./old-site.js";

/** Only the path counts, since the old site may have had another host. */
export function oldPathOf({ urls }: Pick<Site, "urls">, { url }: OldUrl): string | undefined {
  const path = url.replace(/^(?:https?:)?\/\/[^/?#]*|^[\w-]+(?:\.[\w-]+)+(?::\d+)?(?=\/)/i, "");
  // A path cannot tell `/?p=12` from the home page.
  if (/^\/?(index\.php)?\?./.test(path)) return undefined;
  const address = `http://blog/${path.replace(/^\/+/, "")}`;
  return URL.canParse(address) ? urls.pathOf(new URL(address).pathname) : undefined;
}

/** What readers get at an old URL, after any redirects within the blog. */
export async function arrivalAt(site: Site, entry: OldUrl): Promise<Location | undefined> {
  const path = oldPathOf(site, entry);
  const first = path === undefined ? undefined : await locate(site, path);
  const location = (first?.type === "redirect" && !first.address && (await locate(site, first.path))) || first;
  const isHiddenVersion =
    location?.type === "view" && "sha" in location.route && !(await isPublicVersion(site, location.route));
  return isHiddenVersion ? undefined : location;
}
