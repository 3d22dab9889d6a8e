import { diffInPool } from "../../markdown/jobs.js";
import { pathOfView } from "../../site/addresses/routes.js";
import type { Post } from "../../site/posts/post.js";
import { publicRevisions } from "../../site/posts/public-revisions.js";
import { linksOfVersion, versionOf } from "../../site/rendering/post-versions.js";
import type { RevisionEntry, Single } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { articleView, revisionEntry } from "./post-view.js";

interface RevisionModel extends Single {
  readonly revision: RevisionEntry & { readonly isLatest: boolean };
  readonly diff?: { readonly html: string; readonly changed: boolean; readonly from: RevisionEntry | null };
}

const publicVersion = question("version", async ({ site }, post: Post, sha: string) => {
  const revisions = await publicRevisions(site, post);
  const index = revisions.findIndex(({ commit }) => commit.sha === sha);
  const [revision, earlier] = [revisions[index], revisions[index + 1]];
  const version = revision && (await versionOf(site, post, revision));
  if (!revision || !version) return undefined;
  return {
    posts: [version] as const,
    revision: { ...revisionEntry(site.urls, post, revision), isLatest: index === 0 },
    from: earlier ? revisionEntry(site.urls, post, earlier) : null,
  };
});

const isLost = question("lost picture", async ({ site }, version: Post, url: string) =>
  Boolean((await linksOfVersion(site, version).resolve(url, true))?.lost),
);

/** Undefined unless `sha` made a version of the post that readers could have seen. */
export async function historyView(
  site: SiteView,
  type: "revision" | "diff",
  post: Post,
  sha: string,
): Promise<RevisionModel | undefined> {
  const found = await publicVersion(site, post, sha);
  if (!found) return undefined;
  const { revision, from } = found;
  const [version] = found.posts;
  const rendered = await site.text(version);
  const base = await articleView(site, version, rendered);
  const { cover } = base.article;
  const isCoverLost = cover && (await isLost(site, version, cover.url));
  const model = {
    ...base,
    article: isCoverLost ? { ...base.article, cover: null } : base.article,
    view: type,
    url: site.urls.of(pathOfView({ type, post, sha })),
    indexable: false,
    breadcrumbs: [...base.breadcrumbs, { title: post.title, url: base.url }],
    revision,
  };
  if (type === "revision") return model;

  const before = from && (await publicVersion(site, post, from.sha))?.posts[0];
  const { html, changed, wasCutShort } = await diffInPool(
    { title: before?.title ?? "", html: before ? (await site.text(before)).html : "" },
    { title: version.title, html: rendered.html },
  );
  if (wasCutShort) site.noteCutShort();
  return { ...model, diff: { html, changed, from } };
}
