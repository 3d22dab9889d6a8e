import { formatProblem, type Problem, quoted } from "../../content/problem.js";
import { hasUrl } from "../../files/layout.js";
import type { Tip } from "../../git/refs.js";
import { problemsOfBranch } from "../../publish/branches/branch-report.js";
import type { BranchSite } from "../../publish/branches/branch-site.js";
import { type ChangedPost, changedPostsOf, changesUrl, otherChangesOf } from "../../publish/branches/changed-posts.js";
import { type Discarded, undoDays } from "../../publish/branches/discarded.js";
import { mayWriteTo } from "../../publish/people/roles.js";
import { Refusal } from "../../publish/refusals.js";
import { digestOfChanges, type Statement, statementsOf } from "../../site/changes/statements.js";
import type { ReaderChanges } from "../../site/changes/types.js";
import { momentInWords } from "../../site/moments.js";
import { isPublic, stateOf } from "../../site/posts/visibility.js";
import { effectItem } from "../browser/effects.js";
import type { ProposalStart } from "../browser/messages.js";
import { html, type SafeHtml } from "../markup.js";
import { openFilesOf } from "../proposals/conflicts.js";
import { finishProposal } from "../proposals/finish.js";
import type { Proposal } from "../proposals/waiting.js";
import { proposalOf, waitingProposals } from "../proposals/waiting.js";
import { conflictDialog } from "./editor-dialogs.js";
import { adminUrl, askingFirst, editUrl, form, id, notice, proposalUrl, sectionScreen, type Visit } from "./frame.js";
import { loginDialog } from "./login-screens.js";

/** What the last action did. */
export interface Done {
  readonly text: string;
  readonly changes?: ReaderChanges;
  readonly warnings?: readonly string[];
}

const previewUrl = async ({ previews }: Visit, { name }: Tip): Promise<string> => (await previews.urlsOf(name)).of("/");

const byline = ({ site }: Visit, { name, author, date }: Tip): string =>
  `${author} · ${momentInWords(date, site.config)} · ${name}`;

export const titleOfProposal = async ({ site }: Visit, tip: Tip): Promise<string> =>
  (await proposalOf(site, tip))?.title ?? tip.name;

const mostListed = 200;

const shortList = (items: readonly SafeHtml[], kind: string): SafeHtml =>
  html`<ul class="${kind}">${items.slice(0, mostListed)}${items.length > mostListed && html`<li>… and ${items.length - mostListed} more</li>`}</ul>`;

/** With `isLive`, the address of a post that readers now have is a link. */
function effectsOf({ site }: Visit, changes: ReaderChanges, isLive: boolean): SafeHtml {
  const item = ({ subject, post, ...words }: Statement): SafeHtml => {
    const isLink = isLive && post?.after?.url === subject && isPublic(post.after.state);
    const shown = isLink ? html`<a href="${new URL(subject).pathname}">${subject}</a>` : subject;
    return effectItem({ ...words, subject: shown, title: post?.title ?? null });
  };
  const statements = statementsOf(changes, site.config);
  return statements.length > 0
    ? shortList(statements.map(item), "effects")
    : html`<p class="quiet">Nothing changes for readers.</p>`;
}

/** What publishing a proposal has done, in a sentence or two. */
export function publishedNote(name: string, { posts }: ReaderChanges): string {
  const drafts = posts.filter(({ action }) => action === "withheld");
  if (drafts.length === 0) return `“${name}” is published.`;
  const which =
    drafts.length === 1
      ? `${quoted(drafts[0]?.title ?? "")} is still a draft`
      : `${drafts.length} of its posts are still drafts`;
  return `“${name}” is merged, but ${which}, which readers cannot see.`;
}

export async function proposalsScreen(visit: Visit, done?: Done): Promise<SafeHtml> {
  const { site, writer, proposals } = visit;
  const [tips, discarded] = [await waitingProposals(visit), await proposals.discarded()];
  const row = async (tip: Proposal): Promise<SafeHtml> => html`<li>
<div><a href="${proposalUrl(site.urls, tip.name)}">${tip.title}</a><small>${byline(visit, tip)}</small></div>
<a class="button" href="${await previewUrl(visit, tip)}">Preview<span class="unseen"> ${tip.title}</span></a></li>`;
  const discardedRow = async (one: Discarded): Promise<SafeHtml> => {
    const [{ id, name, until }, title] = [one, await titleOfProposal(visit, one)];
    return html`<li>
<div>${title}<small>${name} · kept until ${momentInWords(until, site.config)}</small></div>
${mayWriteTo(writer, name, false) && form(visit, "/proposal/undo", { id }, html`<button>Bring back<span class="unseen"> ${title}</span></button>`)}</li>`;
  };
  const content = html`<h1>Proposals</h1>
${done && html`<div class="notice good" role="status"><p>${done.text}</p>${done.changes && effectsOf(visit, done.changes, true)}</div>`}
${done?.warnings?.map((warning) => notice(warning, "warning"))}
${
  tips.length > 0
    ? html`<ul class="posts">${await Promise.all(tips.map(row))}</ul>`
    : html`<p class="quiet">There is no proposal. To rework a post in private, open it and choose “Save as a proposal”, or push a branch.</p>`
}
${discarded.length > 0 && html`<h2>Discarded</h2><ul class="posts">${await Promise.all(discarded.map(discardedRow))}</ul>`}`;
  return sectionScreen(visit, "Proposals", "Proposals", content);
}

interface Review {
  readonly branch: BranchSite;
  /**
   * What the branch changes for readers. It is missing if the branch is too broken to tell; `problems` then says why.
   */
  readonly changes?: ReaderChanges;
  /** Like `changes`, but with what publishing adds, such as a new post's date. */
  readonly finalChanges?: ReaderChanges;
  readonly problems: readonly Problem[];
}

export async function reviewOf(visit: Visit, tip: Tip): Promise<Review> {
  const { previews, proposals } = visit;
  const branch = await previews.open(tip);
  const problems = await problemsOfBranch(branch);
  if (branch.site.breakages.length > 0) return { branch, problems };
  const { changes, refusals } = await proposals.review(branch);
  const refused = new Set(refusals.map(formatProblem));
  const others = problems.filter((problem) => !refused.has(formatProblem(problem)));
  const commit = await finishProposal(visit, tip).catch((error) =>
    error instanceof Refusal ? undefined : Promise.reject(error),
  );
  const finalChanges = commit ? (await proposals.review(await previews.open({ ...tip, commit }))).changes : changes;
  return { branch, changes, finalChanges, problems: [...refusals, ...others] };
}

function changeRow({ site, writer }: Visit, { site: proposed }: BranchSite, { change, post }: ChangedPost): SafeHtml {
  const name = proposed.branch?.name ?? "";
  const state = change === "removed" ? "published" : stateOf(post, proposed.catalog.now);
  const hasPage = change !== "removed" && hasUrl(post.kind);
  const about = html`<span class="unseen"> ${post.title}</span>`;
  return html`<li><div>${hasPage ? html`<a href="${proposed.urls.of(post.path)}">${post.title}</a>` : post.title}
<small>${post.file}${state === "draft" && (change === "unpublished" ? " · it becomes a draft" : " · it stays a draft")}${state === "scheduled" && ` · goes live on ${momentInWords(post.liveAt, site.config)}`}</small></div>
<div class="facts"><span class="badge">${change === "new" && state === "draft" ? state : change}</span><a class="button" href="${changesUrl(proposed, post)}">Changes${about}</a>
${change !== "removed" && mayWriteTo(writer, name, false) && html`<a class="button" href="${editUrl(site.urls, post.file, name)}">Edit${about}</a>`}</div></li>`;
}

const listOf = (title: string, items: readonly SafeHtml[], kind = "plain"): SafeHtml | false =>
  items.length > 0 && html`<h2>${title}</h2>${shortList(items, kind)}`;

/** There is no `review` of a branch that is too broken or too large to be read. */
export async function proposalScreen(
  visit: Visit,
  tip: Tip,
  nonce: string,
  review?: Review,
  error?: string,
): Promise<SafeHtml> {
  const [{ writer }, { branch, changes, problems = [] } = {}] = [visit, review];
  const [title, isWaiting] = [await titleOfProposal(visit, tip), Boolean(await proposalOf(visit.site, tip))];
  const values = { branch: tip.name, commit: tip.commit };
  const discard = askingFirst(
    "confirm-discard",
    html`Discard`,
    `Discard “${title}”?`,
    `Its preview ends. You can bring it back for ${undoDays} days.`,
    (buttons) => form(visit, "/proposal/discard", values, buttons, "row"),
    "Discard",
  );
  const posts = branch && changes ? changedPostsOf(branch).map((one) => changeRow(visit, branch, one)) : [];
  const others = (branch ? otherChangesOf(branch) : []).map((file) => html`<li>${file}</li>`);
  const faults = problems.map((problem) => html`<li class="${problem.severity}">${formatProblem(problem)}</li>`);
  const conflicts = (await openFilesOf(visit.site, tip)).open.map(({ file }) => file).join(", ");
  const start: ProposalStart = { admin: adminUrl(visit.site.urls, ""), csrf: visit.csrf, branch: tip.name, nonce };
  const maySettle = conflicts && mayWriteTo(writer, tip.name, false);
  const settle = html`<button type="button" ${id("settle")} class="primary" data-start="${JSON.stringify(start)}">Settle the conflict</button>`;
  const content = html`<div><h1>${title}</h1><p class="quiet">${byline(visit, tip)}</p></div>
${notice(error, "error")}
${!error && notice(conflicts && `It cannot be published as it is, because the live blog has also changed ${conflicts}.`, "warning")}
<div class="row wrap">${maySettle && settle}${writer.role !== "contributor" && !conflicts && isWaiting && form(visit, "/proposal/publish", { ...values, changes: changes ? digestOfChanges(changes) : "" }, html`<button class="primary">Publish</button>`)}
<a class="button" href="${await previewUrl(visit, tip)}">Preview</a>${mayWriteTo(writer, tip.name, false) && discard}</div>
${maySettle && html`<p ${id("status")} role="status"></p>`}
${writer.role === "contributor" && html`<p class="quiet">An editor or an owner can publish it. Send them the address of this page.</p>`}
${branch?.changed.length === 0 ? html`<p class="quiet">It changes nothing yet.</p>` : changes && !conflicts && html`<h2>What publishing it changes for readers</h2>${effectsOf(visit, review?.finalChanges ?? changes, false)}`}
${listOf("Posts", posts, "posts")}
${listOf("Other changed files", others)}
${listOf("Problems", faults)}
${maySettle && html`${loginDialog}${conflictDialog("proposal")}<script type="module" src="${adminUrl(visit.site.urls, "/proposal.js")}"></script>`}`;
  return sectionScreen(visit, "Proposals", title, content);
}
