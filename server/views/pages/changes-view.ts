// The latest edits to a language's listed articles.

import { batchesOf } from "../../base/batches.js";
import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { mapAddresses, rewriteReferences, scanHtml } from "../../markdown/html/scan.js";
import { feedBelow, feedFormats, pathOfView } from "../../site/addresses/routes.js";
import { languageOf, prefixOf } from "../../site/editions.js";
import type { Post } from "../../site/posts/post.js";
import { publicRevisions } from "../../site/posts/public-revisions.js";
import { publicEdits } from "../../site/posts/updates.js";
import type { Site } from "../../site/site.js";
import { directionOf } from "../../theme/words.js";
import type { ChangeEntry, ChangesModel } from "../models.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { feedTypes, frame } from "./frame.js";
import { diffBetween } from "./history-views.js";
import { correctionsIn, revisionEntry } from "./post-history.js";
import { paginate } from "./summaries.js";

/** The list is limited, because it takes a diff of each revision to tell an edit from a change that no reader sees. */
const mostChanges = 100;
const mostCompared = 4 * mostChanges;

/** A link to a part of the post, such as a footnote, must lead away from the list. */
const awayFromPage = (html: string, url: string): string =>
  rewriteReferences(html, scanHtml(html).references, ({ attributes }) =>
    mapAddresses(attributes, (address) => (address.startsWith("#") ? url + address : address)),
  );

export const latestChanges = memo(async (site: Site): Promise<{ post: Post; entry: ChangeEntry }[]> => {
  const view = viewOf({ site });
  const editsOf = memo(async (post: Post) => publicEdits(site, post, await publicRevisions(site, post)));
  const candidates = site.catalog.articles
    .flatMap((post) =>
      post.revisions.slice(0, -1).flatMap((revision) => (revision.changedText ? { post, revision } : [])),
    )
    .sort((a, b) => b.revision.commit.date - a.revision.commit.date);
  const changes: { post: Post; entry: ChangeEntry }[] = [];
  let compared = 0;
  const changeOf = async ({ post, revision }: (typeof candidates)[number]) => {
    const from = (await editsOf(post)).find((edit) => edit.revision === revision)?.from;
    if (!from) return undefined;
    compared++;
    const diff = await diffBetween(view, post, from.commit.sha, revision.commit.sha);
    if (!diff?.count) return undefined;
    const [own, lang] = [revisionEntry(site.urls, post, revision), languageOf(site, post)];
    const correction =
      correctionsIn(site.urls, post, revision)
        .map(({ text }) => text)
        .join(" ") || null;
    const about = { title: post.title, url: site.urls.of(post.path), lang, dir: directionOf(lang) };
    return { post, entry: { ...own, ...about, correction, html: awayFromPage(diff.excerpt, own.diffUrl) } };
  };
  for (const batch of batchesOf(candidates, 10)) {
    if (changes.length >= mostChanges || compared >= mostCompared) break;
    changes.push(...present(await Promise.all(batch.map(changeOf))));
  }
  return changes.slice(0, mostChanges);
});

export const changesTitle = ({ config, theme }: Site): string => `${config.title}: ${theme.translate("allChanges")}`;

export async function changesView(context: ViewContext, page: number): Promise<ChangesModel | undefined> {
  const { site } = context;
  const pathOf = (page: number): string => pathOfView({ type: "changes", edition: prefixOf(site), page });
  const all = await latestChanges(site);
  const { posts, pagination } = paginate(all, page, site.config.perPage, (page) => site.urls.of(pathOf(page)));
  if (page > pagination.pages) return undefined;
  const base = await frame(viewOf(context), {
    view: "changes",
    title: site.theme.translate("allChanges"),
    path: pathOf(page),
  });
  const feeds = feedFormats.map((format) => ({
    title: changesTitle(site),
    type: feedTypes[format],
    url: site.urls.of(feedBelow(pathOf(1), format)),
  }));
  const subscribeUrl = base.subscribeUrl.endsWith("/subscribe")
    ? `${base.subscribeUrl}#changes`
    : (feeds[0]?.url ?? "");
  const changes = posts.map(({ entry }) => entry);
  return {
    ...base,
    view: "changes",
    indexable: false,
    feeds: [...feeds, ...base.feeds],
    subscribeUrl,
    changes,
    pagination,
  };
}
