import { decodeText } from "../content/encoding.js";
import { lastPartOf, withoutExtension } from "../files/file-paths.js";
import { hasUrl, isInDrafts, outOfDrafts } from "../files/layout.js";
import { configuredIdentity, type Identity } from "../git/commit.js";
import type { Publisher } from "../publish/publisher.js";
import { newPostIn } from "../site/posts/new-post.js";
import { stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import type { OpenPost } from "./browser/messages.js";
import { readPostFile } from "./edits/editable.js";
import { planDelete, planImage, planKeep, planMove, planRelink } from "./edits/file-edits.js";
import { audiencesOf, planRestore } from "./edits/restore.js";
import { type PostEdit, planCreate, planSave, type SaveRequest } from "./edits/text-edits.js";

export interface Outcome<Planned extends PostEdit = PostEdit> {
  readonly site: Site;
  readonly edit: Planned;
  readonly commit: string | null;
  /** Something that the author should know, though the save stands. */
  readonly warning: string | null;
}

/** A file that is gone opens empty, so that the browser can bring back unsaved text. */
export async function openPost(site: Site, file: string): Promise<OpenPost> {
  const bytes = readPostFile(site, file);
  const post = site.catalog.everything.find((post) => post.file === file);
  const audienceOf = post && (await audiencesOf(site, post));
  return {
    file,
    text: decodeText(bytes ?? Buffer.alloc(0), site.layout.culture),
    title: post?.title ?? file,
    state: post ? stateOf(post, site.catalog.now) : bytes ? "unreadable" : "missing",
    url: post && site.catalog.shown.includes(post) && hasUrl(post.kind) ? site.urls.of(post.path) : null,
    hasHistory: site.repository !== undefined,
    revisions: (post?.revisions ?? []).map(({ commit: { sha, date, author, subject } }) => ({
      sha,
      date,
      author,
      message: subject,
      audience: audienceOf?.(sha) ?? "draft",
    })),
  };
}

/** What one logged-in author can do. Each step is one commit, through the same queue and check as a push. */
export class Editor {
  readonly #publisher: Publisher;
  readonly #site: Site;
  readonly #given: Identity;

  constructor(publisher: Publisher, site: Site, given: Identity) {
    this.#publisher = publisher;
    this.#site = site;
    this.#given = given;
  }

  create(request: { title: string; folder: string }): Promise<Outcome> {
    return this.#apply((site) => planCreate(site, request));
  }

  async save(request: SaveRequest): Promise<Outcome> {
    const saved = await this.#apply((site) => planSave(site, request));
    const { file } = saved.edit;
    if (request.draft !== false || !isInDrafts(file)) return saved;
    const { site } = saved;
    const to = site.engine ? newPostIn(site, withoutExtension(lastPartOf(file)), "", false).file : outOfDrafts(file);
    return this.move({ file, to });
  }

  async restore(request: { file: string; base: string; sha: string }): Promise<Outcome> {
    await this.#apply((site) => planKeep(site, request.file, false));
    return this.#apply((site) => planRestore(site, request));
  }

  /** Links are updated in a second commit, since git cannot follow a short post that moves and changes at once. */
  async move(request: { file: string; to: string }): Promise<Outcome> {
    const outcome = await this.#apply((site) => planMove(site, request));
    const relink = (site: Site): PostEdit => planRelink(site, request.file, request.to, outcome.edit.moved);
    return relink(outcome.site).files.size > 0 ? this.#apply(relink) : outcome;
  }

  async delete(request: { file: string; base: string }): Promise<Outcome> {
    await this.#apply((site) => planKeep(site, request.file, true));
    return this.#apply((site) => planDelete(site, request));
  }

  addImage(file: string, name: string, bytes: Buffer): Promise<Outcome<PostEdit & { address: string }>> {
    return this.#apply((site) => planImage(site, file, name, bytes));
  }

  async #apply<Planned extends PostEdit>(plan: (site: Site) => Promise<Planned> | Planned): Promise<Outcome<Planned>> {
    const { site, edit, commit, trouble } = await this.#publisher.save(plan, await this.#author());
    const warnings = [
      !site.repository && "The file was written, but this folder is not a git repository, so there is no history.",
      trouble && `It is live here but has not reached the remote: ${trouble.detail}`,
      site.breakages.length > 0 && "Readers do not see it yet, because the config or theme has an error.",
    ];
    return { site, edit, commit, warning: warnings.filter(Boolean).join(" ") || null };
  }

  async #author(): Promise<Identity> {
    const { repository, config } = this.#site;
    const { name, email } = this.#given;
    if ((name && email) || !repository) return this.#given;
    const configured = await configuredIdentity(repository.root);
    // Someone who gave a name of their own is not signed with the repository owner's address.
    const isOwner = !name || name === configured.name;
    return { name: name || configured.name || config.author || "", email: email || (isOwner ? configured.email : "") };
  }
}
