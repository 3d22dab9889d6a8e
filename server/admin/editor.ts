import { lastPartOf, withoutExtension } from "../files/file-paths.js";
import { configuredIdentity } from "../git/commit.js";
import type { Proposals } from "../publish/branches/proposals.js";
import type { Edit, PlanEdit, Saved } from "../publish/edit.js";
import { notAtRemote } from "../publish/follower.js";
import { requireOwner, type Writer } from "../publish/people/roles.js";
import type { Publisher } from "../publish/publisher.js";
import { asConfirmed } from "../publish/side-effects.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { keptMetadataOfUpload } from "../site/pictures/kept-metadata.js";
import type { Site } from "../site/site.js";
import type { Typing } from "./browser/messages.js";
import { consentByIntent } from "./consent.js";
import { planAttachment, planDeleteFiles } from "./edits/attachments.js";
import { planDelete } from "./edits/delete.js";
import type { PostRef } from "./edits/identity.js";
import type { MoveRequest } from "./edits/move.js";
import { planMove } from "./edits/move.js";
import { type NewRequest, planCreate } from "./edits/new-files.js";
import type { IntendedEdit, PostEdit } from "./edits/post-edit.js";
import { planHideHistory, planRestore } from "./edits/restore.js";
import { planSettings, type SettingsRequest } from "./edits/settings.js";
import type { SaveRequest } from "./edits/text-edits.js";
import { planSave } from "./edits/text-edits.js";

export interface EditOutcome<Planned extends Edit = PostEdit> extends Saved<Planned> {
  /** What readers got; undefined in a proposal, or if nothing was written. */
  readonly changes: ReaderChanges | undefined;
  /** Something that the author should know, though the save stands. */
  readonly warning: string | null;
}

/** Where a writer's saves go: to the live blog, to a branch, or to a new one. */
export type SaveTarget = "live" | "newProposal" | { readonly branch: string };

/** Who a writer's commits are by. Only the holder of the blog's own token, who may give no name, stands in for its owner. */
export async function authorOf({ repository, config }: Site, writer: Writer): Promise<Writer> {
  const { name, email, role } = writer;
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

/** What one logged-in writer can do. Each action passes the same queue, roles and gate as a push. */
export class Editor {
  readonly #publisher: Publisher;
  readonly #proposals: Proposals;
  readonly #site: Site;
  readonly #writer: Writer;
  readonly #target: SaveTarget;
  readonly #confirmed: string | undefined;

  /** `site` is the served one. `confirmed` answers a question that the same action has asked before. */
  constructor(
    { publisher, proposals }: { publisher: Publisher; proposals: Proposals },
    site: Site,
    writer: Writer,
    { target, confirmed }: { target: SaveTarget; confirmed: string | undefined },
  ) {
    this.#publisher = publisher;
    this.#proposals = proposals;
    this.#site = site;
    this.#writer = writer;
    this.#target = target;
    this.#confirmed = confirmed;
  }

  create(request: NewRequest): Promise<EditOutcome> {
    return this.#apply(request.title, [], (site) => planCreate(site, request, this.#writer.name));
  }

  save(request: SaveRequest): Promise<EditOutcome> {
    return this.#applyTo(request, (site) => planSave(site, request, this.#liveFor(site)));
  }

  hideHistory(request: SaveRequest): Promise<EditOutcome> {
    return this.#applyTo(request, (site) => planHideHistory(site, request, this.#liveFor(site)));
  }

  restore(request: PostRef & { base: string; sha: string }): Promise<EditOutcome> {
    return this.#applyTo(request, (site) => planRestore(site, request, this.#liveFor(site)));
  }

  move(request: MoveRequest): Promise<EditOutcome<PostEdit & { typing: Typing | null }>> {
    return this.#applyTo(request, (site) => planMove(site, request));
  }

  delete(request: PostRef & { base: string }): Promise<EditOutcome> {
    return this.#applyTo(request, (site) => planDelete(site, request));
  }

  async attach(ref: PostRef, name: string, bytes: Buffer): Promise<EditOutcome<PostEdit & { address: string }>> {
    const outcome = await this.#applyTo(ref, (site) => planAttachment(site, ref, name, bytes));
    const kept = await keptMetadataOfUpload(outcome.site, bytes);
    return { ...outcome, warning: [outcome.warning, kept && `${name}: ${kept}`].filter(Boolean).join(" ") || null };
  }

  deleteFiles(request: PostRef & { files: readonly string[] }): Promise<EditOutcome> {
    return this.#applyTo(request, (site) => planDeleteFiles(site, request, request.files));
  }

  changeSettings(request: SettingsRequest): Promise<EditOutcome<IntendedEdit>> {
    const { configFile } = this.#site.place;
    requireOwner(this.#writer, `change the settings in ${configFile}`);
    return this.#apply("settings", [configFile], async (site) => ({
      ...(await planSettings(site, request)),
      intent: { may: "configure" },
    }));
  }

  #liveFor(site: Site): Site {
    return site.branch ? this.#site : site;
  }

  #applyTo<Planned extends IntendedEdit>({ file }: PostRef, plan: PlanEdit<Planned>): Promise<EditOutcome<Planned>> {
    const post = this.#site.catalog.everything.find((post) => post.file === file);
    return this.#apply(post?.title ?? withoutExtension(lastPartOf(file)), [file], plan);
  }

  /** A new proposal is named after `title`. `about` are the files that the plan starts from. */
  async #apply<Planned extends IntendedEdit>(
    title: string,
    about: readonly string[],
    plan: PlanEdit<Planned>,
  ): Promise<EditOutcome<Planned>> {
    const [author, target, confirmed] = [await authorOf(this.#site, this.#writer), this.#target, this.#confirmed];
    if (target !== "live") {
      const saved = await this.#proposals.save(
        plan,
        author,
        target === "newProposal" ? { about: title } : { name: target.branch },
      );
      return { ...saved, changes: undefined, warning: null };
    }
    const { trouble, rescued, ...saved } = await this.#publisher.save({
      about,
      author,
      async plan(site) {
        const edit = await plan(site);
        return confirmed ? { ...edit, message: asConfirmed(edit.message) } : edit;
      },
      consentTo: (edit) => consentByIntent(edit, confirmed),
    });
    const warnings = [
      saved.edit.warning,
      !saved.site.repository &&
        "The file was written, but this folder is not a git repository, so there is no history.",
      trouble && notAtRemote(trouble),
      saved.site.breakages.length > 0 && "Readers do not see it yet, because the config or theme has an error.",
      ...rescued.map((copy) => `Another program wrote to the file in the same moment; its text is in ${copy}.`),
    ];
    return { ...saved, warning: warnings.filter(Boolean).join(" ") || null };
  }
}
