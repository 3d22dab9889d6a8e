import { posix } from "node:path";
import { isList, type Value, valueUnder } from "../../content/metadata/values.js";
import { isExternal, isWebAddress } from "../../markdown/html/schemes.js";
import { servedFileAt } from "../../site/addresses/served-files.js";
import type { Post } from "../../site/posts/post.js";
import { targetOf } from "../../site/posts/used-files.js";
import { hostOf } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import type { Audio } from "../models.js";

const audioTypes: Readonly<Record<string, string>> = {
  ".aac": "audio/aac",
  ".flac": "audio/flac",
  ".m4a": "audio/mp4",
  ".mp4": "audio/mp4",
  ".oga": "audio/ogg",
  ".ogg": "audio/ogg",
  ".opus": "audio/ogg",
  ".wav": "audio/wav",
  ".webm": "audio/webm",
};

/** What a post's metadata holds under any of these keys. */
export function metadataOf(post: Post, ...keys: readonly string[]): Value | undefined {
  return valueUnder(post.source.document.meta, ...keys);
}

function webAddress(value: Value | undefined): string | undefined {
  return typeof value === "string" && isWebAddress(value) && URL.canParse(value) ? new URL(value).href : undefined;
}

/** The post's recording. Null if readers could not get it. */
export async function audioOf(site: Site, post: Post): Promise<Audio | null> {
  const value = metadataOf(post, "audio");
  // Hugo's `audio` is a list.
  const address = isList(value) ? value[0] : value;
  if (typeof address !== "string") return null;
  const url = isExternal(address) ? webAddress(address) : await targetOf(site, post, address);
  if (!url) return null;
  const { pathname } = new URL(url, site.urls.origin);
  const file = isExternal(url) ? undefined : servedFileAt(site, url);
  if (!file && !isExternal(url)) return null;
  return {
    url,
    type: audioTypes[posix.extname(pathname).toLowerCase()] ?? "audio/mpeg",
    bytes: (file ? site.files.get(file)?.size : undefined) ?? null,
  };
}

/** Where the post first appeared, if that was on another site. */
export function canonicalOf(post: Post): string | undefined {
  return webAddress(metadataOf(post, "canonical", "canonicalurl"));
}

/** The page on another site that a link post is about. Exports from WordPress keep the post's own address under `link`. */
export function linkOf(site: Site, post: Post): string | null {
  const address = webAddress(metadataOf(post, "externalurl") ?? metadataOf(post, "link"));
  return address && new URL(address).host !== hostOf(site) ? address : null;
}
