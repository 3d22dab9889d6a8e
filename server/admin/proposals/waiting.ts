// The branches that are proposals: those that would still change the blog.

import { LRUCache } from "lru-cache";
import { present } from "../../base/present.js";
import { hasEmptyBody } from "../../content/document.js";
import { lastPartOf } from "../../files/file-paths.js";
import type { Difference } from "../../git/checkout.js";
import { differences } from "../../git/checkout.js";
import { identityEnvironment } from "../../git/commit.js";
import type { Tip } from "../../git/refs.js";
import { mergeBase } from "../../git/refs.js";
import type { Repository } from "../../git/repository.js";
import { inBlog } from "../../git/repository.js";
import type { Previews } from "../../publish/branches/previews.js";
import type { Writer } from "../../publish/people/roles.js";
import { isOwnBranch } from "../../publish/people/roles.js";
import type { Site } from "../../site/site.js";

export interface ProposedPost {
  readonly file: string;
  readonly title: string;
  readonly isRemoved: boolean;
  /** Whether the post has no text below its metadata yet. */
  readonly isEmpty: boolean;
}

export interface Proposal extends Tip {
  readonly title: string;
  readonly posts: readonly ProposedPost[];
}

/**
 * Each branch's pending changes, by the served commit and the branch's commit. The same two never give another answer.
 */
const known = new LRUCache<string, Promise<Difference[]>>({ max: 500 });

/** The changes of a branch that the blog lacks. After a squash merge, the blog has them without having the commits. */
async function pendingIn(repository: Repository, head: string, tip: string): Promise<Difference[]> {
  const base = await mergeBase(repository, head, tip);
  if (!base || base === tip) return [];
  const [own, overall] = await Promise.all([differences(repository, base, tip), differences(repository, head, tip)]);
  const differing = new Set(overall.map(({ path }) => path));
  return own.filter(({ path }) => differing.has(path));
}

const mostNamed = 20;

/** Describes a branch as a proposal, or gives undefined if the branch would change nothing. */
export async function proposalOf(
  { repository, record, format, catalog }: Site,
  tip: Tip,
): Promise<Proposal | undefined> {
  // GitHub Pages keeps a built site on that branch.
  if (!repository || !record || tip.name === "gh-pages") return undefined;
  const key = `${record.history.head} ${tip.commit}`;
  const pending = known.get(key) ?? pendingIn(repository, record.history.head, tip.commit);
  known.set(key, pending);
  pending.catch(() => known.delete(key));
  if ((await pending).length === 0) return undefined;
  const changed = (await pending).filter(({ path }) => format.kindOf(inBlog(repository, path)));
  const posts = await Promise.all(
    changed.slice(0, mostNamed).map(async ({ path, after }): Promise<ProposedPost> => {
      const file = inBlog(repository, path);
      const document = after ? await record.past.read(after.blob, format.culture) : undefined;
      const title = document?.title ?? catalog.everything.find((post) => post.file === file)?.title ?? lastPartOf(file);
      return { file, title, isRemoved: !after, isEmpty: document !== undefined && hasEmptyBody(document) };
    }),
  );
  const titles = [...new Set(posts.map(({ title }) => title))];
  const more = titles.length > 1 ? `, and ${titles.length - 1 + changed.length - posts.length} more` : "";
  return { ...tip, posts, title: titles[0] ? titles[0] + more : tip.subject };
}

/** The latest first. */
export async function waitingProposals({ site, previews }: { site: Site; previews: Previews }): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const tip of await previews.list()) proposals.push(...present([await proposalOf(site, tip)]));
  return proposals;
}

/** The writer's own proposal about one post, if they have one. */
export async function ownProposalOf(
  editor: { site: Site; previews: Previews; writer: Writer },
  isMeant: (post: ProposedPost) => boolean,
): Promise<string | undefined> {
  const { id } = editor.writer;
  const isOwn = (proposal: Proposal): boolean =>
    id
      ? isOwnBranch(editor.writer, proposal.name)
      : proposal.name.startsWith("proposals/") &&
        proposal.author === identityEnvironment(editor.writer).GIT_AUTHOR_NAME;
  return (await waitingProposals(editor)).find(
    (proposal) =>
      isOwn(proposal) &&
      proposal.posts.some(isMeant) &&
      proposal.posts.filter(({ isRemoved }) => !isRemoved).length < 2,
  )?.name;
}
