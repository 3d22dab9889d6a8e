import type { ProseDiff, ProseText } from "../../markdown/diff/prose-diff.js";
import { openingTag } from "../../markdown/html/scan.js";
import { diffInPool } from "../../markdown/jobs.js";
import { pathOfView, type VersionRoute } from "../../site/addresses/routes.js";
import { changesUrlOf } from "../../site/addresses/what-is-at.js";
import type { Post } from "../../site/posts/post.js";
import { publicRevisions } from "../../site/posts/public-revisions.js";
import { linksOfVersion, pathAt, versionOf } from "../../site/rendering/post-versions.js";
import type { DiffModel, RevisionModel } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";
import { coverOf } from "./pictures.js";
import { revisionEntry } from "./post-history.js";
import { articleView } from "./post-view.js";

const publicVersion = question("version", async ({ site }, post: Post, sha: string) => {
  const revisions = await publicRevisions(site, post);
  const index = revisions.findIndex(({ commit }) => commit.sha === sha);
  const [revision, latest] = [revisions[index], revisions[0]];
  const version = revision && (await versionOf(site, post, revision));
  if (!revision || !latest || !version) return undefined;
  const cover = await coverOf(site, version);
  const isCoverLost = cover && (await linksOfVersion(site, version).resolve(cover.url, true))?.lost;
  const compared = pathOfView({ type: "diff", post, sha: latest.commit.sha, from: index > 1 ? sha : undefined });
  return {
    posts: [version] as const,
    entry: revisionEntry(site.urls, post, revision),
    compareUrl: index > 0 ? site.urls.of(compared) : null,
    earlier: revisions[index + 1]?.commit.sha,
    cover: isCoverLost ? null : cover,
    path: await pathAt(site, post, revision),
  };
});

type PublicVersion = NonNullable<Awaited<ReturnType<typeof publicVersion>>>;

const urlOfChanges = question("changes", ({ site }) => changesUrlOf(site));

async function compare(site: SiteView, before: PublicVersion | undefined, after: PublicVersion): Promise<ProseDiff> {
  const textOf = async ({ posts: [version], cover }: PublicVersion): Promise<ProseText> => {
    const { html } = await site.text(version);
    const isNewCover = cover && before?.cover?.url !== after.cover?.url && !html.includes(cover.url);
    const picture = isNewCover ? `<p>${openingTag("img", { src: cover.url, alt: cover.alt })}</p>` : "";
    return { title: version.title, html: picture + html };
  };
  const diff = await diffInPool(before ? await textOf(before) : { title: "", html: "" }, await textOf(after));
  if (diff.wasCutShort) site.noteCutShort();
  return diff;
}

/** Undefined unless readers may open both versions. */
export async function diffBetween(
  site: SiteView,
  post: Post,
  from: string,
  to: string,
): Promise<ProseDiff | undefined> {
  const [before, after] = [await publicVersion(site, post, from), await publicVersion(site, post, to)];
  return before && after && compare(site, before, after);
}

const mostPlaces = 30;

/** Undefined unless the route's commits made versions of the post that readers could have seen. */
export async function historyView(site: SiteView, route: VersionRoute): Promise<RevisionModel | DiffModel | undefined> {
  const { type, post, sha } = route;
  const found = await publicVersion(site, post, sha);
  const from = type === "diff" ? (route.from ?? found?.earlier) : undefined;
  const before = from === undefined ? undefined : await publicVersion(site, post, from);
  if (!found || (route.from && !before)) return undefined;
  const { entry, compareUrl, cover } = found;
  const [version] = found.posts;
  const base = await articleView(site, version, await site.text(version));
  const model = {
    ...base,
    article: { ...base.article, cover },
    layout: undefined,
    url: site.urls.of(pathOfView(route)),
    indexable: false,
    breadcrumbs: [...base.breadcrumbs, { title: post.title, url: base.url }],
    revision: { ...entry, isLatest: compareUrl === null, compareUrl },
    changesUrl: await urlOfChanges(site),
  };
  if (type === "revision") return { ...model, view: type };

  const { html, count } = await compare(site, before, found);
  const oldPath = found.path !== undefined && before?.path !== found.path ? before?.path : undefined;
  const places = Array.from({ length: before ? Math.min(count, mostPlaces) : 0 }, (_, at) => at + 1);
  const diff = {
    html,
    changed: count > 0,
    from: before?.entry ?? null,
    movedFrom: oldPath ? site.urls.of(oldPath) : null,
    places: places.map((number) => ({ number, url: `#change-${number}` })),
  };
  return { ...model, view: type, diff };
}
