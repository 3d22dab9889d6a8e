// A post as it was at one of its revisions, and what the text of any version is made from.

import { hash } from "node:crypto";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Links } from "../../markdown/types.js";
import { withCascade } from "../posts/cascade.js";
import type { Post } from "../posts/post.js";
import { describePost } from "../posts/post.js";
import { pastDocument, pastSource } from "../posts/public-revisions.js";
import type { Site } from "../site.js";
import { markdownOf } from "./engine-syntax.js";
import { linksFrom } from "./links.js";
import { pastLinks } from "./past-links.js";
import type { Lookup, RenderedPost } from "./rendered-posts.js";
import { renderDocument } from "./rendered-posts.js";

/** The post as it was, under its present name and URL. Whether readers may see it is not asked here. */
export async function versionOf(site: Site, post: Post, revision: Revision): Promise<Post | undefined> {
  const document = await pastDocument(site, revision);
  const source =
    document &&
    (site.format.sourceAt(post.file, post.source.info, document) ?? (await pastSource(site, post.source, revision)));
  if (!source) return undefined;
  const revisions = post.revisions.slice(post.revisions.indexOf(revision));
  const then = describePost(withCascade(site, source), { revisions, firstPublic: revision }, site);
  const { name, path, origin, firstPublic } = post;
  const date = source.document.dates.length > 0 ? then.date : post.date;
  return { ...then, name, path, origin, date, firstPublic, past: { post, revision } };
}

export const linksOfVersion = (site: Site, version: Post): Links =>
  version.past ? pastLinks(site, version.past.post, version.past.revision) : linksFrom(site, version);

/** A past text is rendered in the place where its post is now. */
const inPresentPlace = (version: Post): Post =>
  version.past ? { ...version.past.post, source: version.source } : version;

export const renderVersion = (site: Site, version: Post): Promise<RenderedPost> =>
  renderDocument(site, inPresentPlace(version), undefined, linksOfVersion(site, version));

/** All that a version's HTML depends on besides its metadata and the settings, given what it looked up last time. */
export async function basisOfText(site: Site, version: Post, lookups: readonly Lookup[]): Promise<unknown[]> {
  const links = linksOfVersion(site, version);
  const { text } = await markdownOf(site, inPresentPlace(version));
  const basis: unknown[] = [hash("sha1", text, "base64"), links.self];
  for (const [name, as] of lookups) {
    if (as === "text") basis.push(await links.readText?.(name));
    else basis.push(await (as === "name" ? links.findByName(name) : links.resolve(name, as === "media")));
  }
  return basis;
}

/** The URL path that a post had at one of its revisions, by today's config. */
export async function pathAt(site: Site, post: Post, revision: Revision): Promise<string | undefined> {
  const source = await pastSource(site, post.source, revision);
  const revisions = post.revisions.slice(post.revisions.indexOf(revision));
  return source && describePost(source, { revisions, firstPublic: post.firstPublic }, site).path;
}
