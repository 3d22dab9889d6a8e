import { memo } from "../../base/memo.js";
import { imagesIn } from "../../content/metadata/images.js";
import { canonicalKey, isMapping, type Mapping } from "../../content/metadata/values.js";
import { isExternal, isWebAddress } from "../../markdown/html/schemes.js";
import type { Post } from "../../site/posts/post.js";
import { type HiddenFileUrl, linksFrom } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import type { Picture } from "../models.js";

/** The picture at an address, as written in `from` or else in the config. Null if readers could not get it. */
export async function pictureOf(
  site: Site,
  address: string,
  from?: Post,
  hiddenFileUrl?: HiddenFileUrl,
): Promise<Picture | null> {
  if (isExternal(address)) {
    return isWebAddress(address) ? { url: address, srcset: null, width: null, height: null, alt: "" } : null;
  }
  const target = await linksFrom(site, from, hiddenFileUrl).resolve(address, true);
  if (!target?.url || target.isMissing) return null;
  const { url, srcset = null, size } = target;
  return { url, srcset, width: size?.width ?? null, height: size?.height ?? null, alt: "" };
}

// The addresses are remembered, because a post appears in many lists.
const addressesOf = memo(({ image, document, withDefaults }: Post["source"]): string[] =>
  [image ?? [], imagesIn((withDefaults ?? document).meta)].flat(),
);

/** The first picture in a post's metadata that exists. */
export async function coverOf(site: Site, post: Post, hiddenFileUrl?: HiddenFileUrl): Promise<Picture | null> {
  const { meta } = post.source.withDefaults ?? post.source.document;
  for (const address of addressesOf(post.source)) {
    const picture = await pictureOf(site, address, post, hiddenFileUrl);
    if (picture) return { ...picture, alt: altIn(meta) ?? "" };
  }
  return null;
}

/** A key that names a post's picture, such as `cover` or `heroImage`. */
const pictureKey = /^(cover|banner|thumbnail|(cover|hero|featured?|og)?image)$/;

/** From `cover: {alt: …}` or `coverAlt: …`, and likewise for the picture's other names. */
function altIn(meta: Mapping): string | undefined {
  for (const [written, value] of Object.entries(meta)) {
    const key = canonicalKey(written);
    if (!pictureKey.test(key.replace(/alt$/, ""))) continue;
    const alt = key.endsWith("alt") ? value : isMapping(value) && value.alt;
    if (typeof alt === "string") return alt;
  }
  return undefined;
}
