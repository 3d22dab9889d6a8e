import { lastPartOf, withoutExtension } from "../files/file-paths.js";
import { isInDrafts, outOfDrafts } from "../files/layout.js";
import { configuredIdentity } from "../git/commit.js";
import type { Proposals } from "../publish/branches/proposals.js";
import { requireOwner, type Writer } from "../publish/people/roles.js";
import type { Publisher } from "../publish/publisher.js";
import type { Edit, PlanEdit, Saved } from "../publish/save.js";
import { newPostIn } from "../site/posts/new-post.js";
import type { Site } from "../site/site.js";
import { planAttachment } from "./edits/attachments.js";
import { destinationOf, planDelete, planKeep, planMove, planRelink } from "./edits/file-edits.js";
import { type NewRequest, planCreate } from "./edits/new-files.js";
import { planHideHistory, planRestore } from "./edits/restore.js";
import { planSettings, type SettingsRequest } from "./edits/settings.js";
import { type PostEdit, planSave, type SaveRequest } from "./edits/text-edits.js";

export interface Outcome<Planned extends Edit = PostEdit> extends Saved<Planned> {
  /** Something that the author should know, though the save stands. */
  readonly warning: string | null;
}

/** Where a writer's saves go: to the live blog, to a branch, or to a new one. */
export type Target = "live" | "newProposal" | { readonly branch: string };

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

/** What one logged-in writer can do. Each step is one commit, through the same queue, roles and check as a push. */
export class Editor {
  readonly #publisher: Publisher;
  readonly #proposals: Proposals;
  readonly #site: Site;
  readonly #writer: Writer;
  #target: Target;

  constructor(
    { publisher, proposals }: { publisher: Publisher; proposals: Proposals },
    site: Site,
    writer: Writer,
    target: Target,
  ) {
    this.#publisher = publisher;
    this.#proposals = proposals;
    this.#site = site;
    this.#writer = writer;
    this.#target = target;
  }

  create(request: NewRequest): Promise<Outcome> {
    return this.#apply(request.title, (site) => planCreate(site, request, this.#writer.name));
  }

  async save(request: SaveRequest): Promise<Outcome> {
    const saved = await this.#applyTo(request.file, (site) => planSave(site, request));
    const { file } = saved.edit;
    if (request.draft !== false || !isInDrafts(file)) return saved;
    const { site } = saved;
    const to = site.engine ? newPostIn(site, withoutExtension(lastPartOf(file)), "", false).file : outOfDrafts(file);
    return this.move({ file, to });
  }

  hideHistory(request: SaveRequest): Promise<Outcome> {
    return this.#applyTo(request.file, (site) => planHideHistory(site, request));
  }

  async restore(request: { file: string; base: string; sha: string }): Promise<Outcome> {
    await this.#applyTo(request.file, (site) => planKeep(site, request.file, false));
    return this.#applyTo(request.file, (site) => planRestore(site, request));
  }

  /** Links are updated in a second commit, since git cannot follow a short post that moves and changes at once. */
  async move({ file, to }: { file: string; to: string }): Promise<Outcome> {
    const outcome = await this.#applyTo(file, (site) => planMove(site, { file, to: destinationOf(site, file, to) }));
    const relink = (site: Site): Promise<PostEdit> => planRelink(site, file, outcome.edit.file, outcome.edit.moved);
    return (await relink(outcome.site)).files.size > 0 ? this.#applyTo(file, relink) : outcome;
  }

  async delete(request: { file: string; base: string }): Promise<Outcome> {
    if (this.#target === "live") await this.#applyTo(request.file, (site) => planKeep(site, request.file, true));
    return this.#applyTo(request.file, (site) => planDelete(site, request));
  }

  attach(file: string, name: string, bytes: Buffer): Promise<Outcome<PostEdit & { address: string }>> {
    return this.#applyTo(file, (site) => planAttachment(site, file, name, bytes));
  }

  changeSettings(request: SettingsRequest): Promise<Outcome<Edit>> {
    requireOwner(this.#writer, `change the settings in ${this.#site.place.configFile}`);
    return this.#apply("settings", (site) => planSettings(site, request));
  }

  #applyTo<Planned extends Edit>(file: string, plan: PlanEdit<Planned>): Promise<Outcome<Planned>> {
    const post = this.#site.catalog.everything.find((post) => post.file === file);
    return this.#apply(post?.title ?? withoutExtension(lastPartOf(file)), plan);
  }

  /** A new proposal is named after what it is `about`, and takes every later step too. */
  async #apply<Planned extends Edit>(about: string, plan: PlanEdit<Planned>): Promise<Outcome<Planned>> {
    const [author, target] = [await authorOf(this.#site, this.#writer), this.#target];
    if (target !== "live") {
      const saved = await this.#proposals.save(
        plan,
        author,
        target === "newProposal" ? { about } : { name: target.branch },
      );
      if (saved.site.branch) this.#target = { branch: saved.site.branch.name };
      return { ...saved, warning: null };
    }
    const { trouble, ...saved } = await this.#publisher.save(plan, author);
    const warnings = [
      !saved.site.repository &&
        "The file was written, but this folder is not a git repository, so there is no history.",
      trouble && `It is live here but has not reached the remote: ${trouble.detail}`,
      saved.site.breakages.length > 0 && "Readers do not see it yet, because the config or theme has an error.",
    ];
    return { ...saved, warning: warnings.filter(Boolean).join(" ") || null };
  }
}
