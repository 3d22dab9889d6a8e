import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { isExternal, isSafeAddress } from "../../markdown/html/schemes.js";
import { nameKey } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { Author, AuthorProfile } from "../models.js";
import { listUrl } from "./list-urls.js";
import { pictureOf } from "./pictures.js";
import { localUrl } from "./post-extras.js";

export function authorLinks(site: Site, post: Post): Author[] {
  return post.authors.map(({ name, key }) => ({ name, url: listUrl(site, "author", key) }));
}

/** What the config says of an author. */
export async function authorProfile(site: Site, key: string, name: string): Promise<AuthorProfile> {
  const profiles = Object.entries(lenientSettingsOf(site.config).authors ?? {});
  const { bio, image, url } = profiles.findLast(([written]) => nameKey(written) === key)?.[1] ?? {};
  return {
    name,
    url: listUrl(site, "author", key),
    bio: bio ?? null,
    image: image ? await pictureOf(site, image) : null,
    website: url ? await websiteAt(site, url) : null,
  };
}

async function websiteAt(site: Site, address: string): Promise<string | null> {
  if (isExternal(address)) return isSafeAddress(address, "a") ? address : null;
  return localUrl(site, address);
}
