import { lastPartOf, withoutExtension } from "../files/file-paths.js";
import { configuredIdentity } from "../git/commit.js";
import type { Previews } from "../publish/branches/previews.js";
import type { Proposals } from "../publish/branches/proposals.js";
import type { Saved } from "../publish/edit.js";
import { notAtRemote } from "../publish/follower.js";
import type { Writer } from "../publish/people/roles.js";
import type { Publisher } from "../publish/publisher.js";
import { asConfirmed } from "../publish/side-effects.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { postInFile } from "../site/posts/catalog.js";
import type { Site } from "../site/site.js";
import type { SaveTarget } from "./browser/requests.js";
import { consentByIntent } from "./consent.js";
import type { PostEdit } from "./edits/post-edit.js";
import type { ProposedPost } from "./proposals/waiting.js";
import { ownProposalOf } from "./proposals/waiting.js";

export interface EditOutcome<Planned extends PostEdit = PostEdit> extends Saved<Planned> {
  /** What readers got; undefined in a proposal, or if nothing was written. */
  readonly changes: ReaderChanges | undefined;
  /** Something that the author should know, though the save stands. */
  readonly warning: string | null;
}

/** Who a writer's commits are by. Only the holder of the blog's own token, who may give no name, stands in for its owner. */
export async function authorOf({ site, writer }: Editor): Promise<Writer> {
  const [{ repository, config }, { name, email, role }] = [site, writer];
  if ((name && email) || writer.id || !repository) return writer;
  const configured = await configuredIdentity(repository.root);
  // Someone who gave a name of their own is not signed with the repository owner's address.
  const isOwner = !name || name === configured.name;
  return {
    role,
    name: name || configured.name || config.author || "",
    email: email || (isOwner ? configured.email : ""),
  };
}

/** A writer at work. `site` is the one that readers have, which is not the one that a plan gets in a proposal. */
export interface Editor {
  readonly publisher: Publisher;
  readonly previews: Previews;
  readonly proposals: Proposals;
  readonly site: Site;
  readonly writer: Writer;
}

/**
 * Carries out an action, through the same queue, roles and gate as a push. `file` is the one that the plan starts from. A
 * new proposal is named after `title`, or else after that file's post.
 */
export async function applyEdit<Request extends SaveTarget & { title?: string }, Planned extends PostEdit>(
  editor: Editor,
  request: Request,
  planFor: (site: Site, request: Request, live: Site) => Promise<Planned>,
): Promise<EditOutcome<Planned>> {
  const { file, branch, propose, confirmed } = request;
  const { publisher, proposals, site: live } = editor;
  const author = await authorOf(editor);
  const plan = (site: Site): Promise<Planned> => planFor(site, request, site.branch ? live : site);
  if (branch || propose) {
    const post = postInFile(live, file);
    const title = request.title ?? post?.title ?? withoutExtension(lastPartOf(file ?? ""));
    const isMeant = (one: ProposedPost): boolean =>
      file === undefined ? one.title === title.trim() && one.isEmpty && !postInFile(live, one.file) : one.file === file;
    const own = (): Promise<string | undefined> => ownProposalOf({ ...editor, writer: author }, isMeant);
    const saved = await proposals.save(plan, author, branch ? { name: branch } : { about: title, own });
    return { ...saved, changes: undefined, warning: saved.edit.warning ?? null };
  }
  const { trouble, rescued, ...saved } = await publisher.save({
    about: file === undefined ? [] : [file],
    author,
    async plan(site) {
      const edit = await plan(site);
      return confirmed ? { ...edit, message: asConfirmed(edit.message) } : edit;
    },
    consentTo: (edit) => consentByIntent(edit, confirmed),
  });
  const warnings = [
    saved.edit.warning,
    !saved.site.repository && "The file was written, but this folder is not a git repository, so there is no history.",
    trouble && notAtRemote(trouble),
    saved.site.breakages.length > 0 && "Readers do not see it yet, because the config or theme has an error.",
    ...rescued.map((copy) => `Another program wrote to the file in the same moment; its text is in ${copy}.`),
  ];
  return { ...saved, warning: warnings.filter(Boolean).join(" ") || null };
}
