import type { Revision } from "../../git/history/file-revisions.js";
import { diffInPool } from "../../markdown/jobs.js";
import type { Links, Rendered } from "../../markdown/types.js";
import { pathOfView } from "../../site/addresses/routes.js";
import { describePost, type Post } from "../../site/posts/post.js";
import { pastDocument, pastSource, publicRevisions } from "../../site/posts/public-revisions.js";
import { pastLinks } from "../../site/rendering/past-links.js";
import { renderDocument } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import type { RevisionEntry, Single } from "../models.js";
import type { ViewContext } from "../view-context.js";
import { articleView, revisionEntry } from "./post-view.js";

interface RevisionModel extends Single {
  readonly revision: RevisionEntry & { readonly isLatest: boolean };
  readonly diff?: { readonly html: string; readonly changed: boolean; readonly from: RevisionEntry | null };
}

/** Undefined unless `sha` made a version of the post that readers could have seen. */
export async function historyView(
  context: ViewContext,
  type: "revision" | "diff",
  post: Post,
  sha: string,
): Promise<RevisionModel | undefined> {
  const { site } = context;
  const revisions = await publicRevisions(site, post);
  const index = revisions.findIndex(({ commit }) => commit.sha === sha);
  const revision = revisions[index];
  const version = revision && (await readVersion(site, post, revision));
  if (!revision || !version) return undefined;

  const base = await articleView(context, post, version.rendered, version.post);
  const { cover } = base.article;
  const isCoverLost = cover && (await version.links.resolve(cover.url, true))?.lost;
  const model = {
    ...base,
    article: isCoverLost ? { ...base.article, cover: null } : base.article,
    view: type,
    url: site.urls.of(pathOfView({ type, post, sha })),
    indexable: false,
    breadcrumbs: [...base.breadcrumbs, { title: post.title, url: base.url }],
    revision: { ...revisionEntry(site.urls, post, revision), isLatest: index === 0 },
  };
  if (type === "revision") return model;

  const earlier = revisions[index + 1];
  const before = earlier && (await readVersion(site, post, earlier));
  const diff = await diffInPool(
    { title: before?.post.title ?? "", html: before?.rendered.html ?? "" },
    { title: version.post.title, html: version.rendered.html },
  );
  return { ...model, diff: { ...diff, from: earlier ? revisionEntry(site.urls, post, earlier) : null } };
}

/** The post as it was, under its present name and URL. */
async function readVersion(
  site: Site,
  post: Post,
  revision: Revision,
): Promise<{ post: Post; rendered: Rendered; links: Links } | undefined> {
  const document = await pastDocument(site, revision);
  const source =
    document &&
    (site.format.sourceAt(post.file, post.source.info, document) ?? (await pastSource(site, post.source, revision)));
  if (!source) return undefined;
  const revisions = post.revisions.slice(post.revisions.indexOf(revision));
  const then = describePost(source, { revisions, firstPublic: revision }, site);
  const { name, path, origin, firstPublic } = post;
  const date = source.document.dates.length > 0 ? then.date : post.date;
  const shown = { ...then, name, path, origin, date, firstPublic };
  const links = pastLinks(site, post, revision);
  return { post: shown, links, rendered: await renderDocument(site, { ...post, source }, undefined, links) };
}
