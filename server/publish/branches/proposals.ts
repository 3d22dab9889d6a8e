import { fileNameFor } from "../../content/new-post.js";
import { type Problem, quoted } from "../../content/problem.js";
import { isWithin } from "../../files/file-paths.js";
import type { Tip } from "../../git/refs.js";
import { listTips } from "../../git/refs.js";
import { findCommit } from "../../git/repository.js";
import type { LiveSite } from "../../live/live-site.js";
import type { ReaderChanges } from "../../site/changes/types.js";
import type { Site } from "../../site/site.js";
import { asChanges, buildEdit, type Edit, filesOf, type PlanEdit, type Saved } from "../edit.js";
import type { FollowTrouble } from "../follower.js";
import { passGate, refusalsOf } from "../gate.js";
import { branchFolderOf, isHeldToContent, requireBranch, requireContent, type Writer } from "../people/roles.js";
import type { Publisher } from "../publisher.js";
import { ProposalEnded, Refusal } from "../refusals.js";
import { rehearse, rehearseCommit } from "../rehearsal.js";
import { consentByTrailer } from "../side-effects.js";
import type { BranchSite } from "./branch-site.js";
import type { Branches } from "./branches.js";
import { type Discarded, discard, listDiscarded, undoDiscard } from "./discarded.js";
import { endKey } from "./preview-keys.js";
import type { Previews } from "./previews.js";
import { publishBranch, requireReviewed } from "./publish-branch.js";

/** What the editor does with branches. Each step takes its turn among the saves. */
export class Proposals {
  readonly #branches: Branches;
  readonly #live: LiveSite;
  readonly #publisher: Publisher;
  readonly #previews: Previews;

  constructor(live: LiveSite, publisher: Publisher, previews: Previews) {
    this.#branches = publisher.branches;
    this.#live = live;
    this.#publisher = publisher;
    this.#previews = previews;
  }

  async find(name: string): Promise<Tip> {
    const [tip] = await this.#branches.list(name);
    if (!tip) throw new ProposalEnded(`there is no proposal ${quoted(name)}; it has been published or discarded`);
    return tip;
  }

  /** A branch as it stands, for editing. */
  async siteOf(name: string): Promise<Site> {
    return (await this.#previews.open(await this.find(name), true)).site;
  }

  /**
   * Commits to the named branch. Given what the edit is `about` instead, it commits to the writer's `own` branch about
   * that, or else to a new branch under their name.
   */
  save<Planned extends Edit>(
    plan: PlanEdit<Planned>,
    writer: Writer,
    target: { name: string } | { about: string; own(): Promise<string | undefined> },
  ): Promise<Saved<Planned>> {
    return this.#publisher.inTurn(async () => {
      const { repository } = this.#branches;
      const known = "name" in target ? target.name : await target.own();
      const tip = known === undefined ? undefined : await this.find(known);
      const name = tip?.name ?? (await this.#freeName(writer, "about" in target ? target.about : ""));
      await this.#requireWritable(writer, name);
      const parent = tip?.commit ?? (await findCommit(repository, "HEAD"));
      if (!parent) throw new Refusal("the blog has no commit for a proposal to start from; make one first");
      // An earlier branch of this name may have been deleted by hand.
      if (!tip) endKey(repository, name, parent);
      const { site } = await this.#previews.open({ name, commit: parent }, true);
      const edit = await plan(site);
      const files = filesOf(edit);
      if (isHeldToContent(writer, name, false)) requireContent(writer, this.#live.current, files.keys());
      // A branch reaches no reader, so there is nothing to agree to until it is published.
      const proposed = { before: site, written: asChanges(files), moves: edit.moves };
      await passGate(await rehearse(this.#live.forWriters, proposed));
      const built = await buildEdit(repository, parent, edit, writer);
      const commit = built?.sha ?? parent;
      // A new branch is made even with no change, since a picture or the next save will need it.
      if (built || !tip) await this.#branches.move(name, tip?.commit ?? null, commit);
      return {
        edit,
        before: site,
        commit: built?.sha ?? null,
        site: (await this.#previews.open({ name, commit }, true)).site,
      };
    });
  }

  /** Moves a branch on to a commit that `make` builds on its tip, if it builds one. That says which files it settles. */
  extend(
    name: string,
    writer: Writer,
    make: (tip: Tip) => Promise<{ commit: string; files: readonly string[] } | undefined>,
  ): Promise<string | null> {
    return this.#publisher.inTurn(async () => {
      await this.#requireWritable(writer, name);
      const tip = await this.find(name);
      const made = await make(tip);
      if (!made) return null;
      if (isHeldToContent(writer, name, false)) requireContent(writer, this.#live.current, made.files);
      await this.#branches.move(name, tip.commit, made.commit);
      return made.commit;
    });
  }

  /** What publishing a branch would change for readers, and why the gate would refuse that, if it would. */
  async review({ live, tip, merge }: BranchSite): Promise<{ changes: ReaderChanges; refusals: readonly Problem[] }> {
    const { repository } = this.#branches;
    const at = { repository, commit: merge.commit, isProposal: true };
    const rehearsal = await rehearseCommit(this.#live.forWriters, live, at, merge.differences);
    return { changes: rehearsal.changes, refusals: await refusalsOf(rehearsal, consentByTrailer(repository, tip)) };
  }

  /**
   * Publishes the commit that was reviewed, and ends the branch. `reviewed.changes` is the digest of what the reviewer
   * was told it changes. `finish` gives a commit on top of it, with what is only known now. `trouble` says if the remote has yet to get it.
   */
  publish(
    name: string,
    reviewed: { commit: string; changes?: string | undefined },
    writer: Writer,
    finish: (tip: Tip) => Promise<string | undefined>,
  ): Promise<{ changes: ReaderChanges; warnings: string[]; trouble: FollowTrouble | undefined }> {
    return this.#publisher.inTurn(async (follower, sync) => {
      const branches = this.#branches;
      const tip = await this.find(name);
      if (tip.commit !== reviewed.commit)
        throw new Refusal(`${quoted(name)} has changed since you opened it; look at it again`);
      const finished = await finish(tip);
      // The reviewer was told of the branch as it stands, so that is what their digest is held against.
      if (finished && reviewed.changes)
        requireReviewed(tip, reviewed.changes, (await this.review(await this.#previews.open(tip))).changes);
      const publishing = { branches, tip, finished, writer, follower, digest: finished ? undefined : reviewed.changes };
      const { changes, lines } = await publishBranch(this.#live.forWriters, publishing);
      const warnings = lines.flatMap((line) => /^warning: (.*)/.exec(line)?.[1] ?? []);
      const trouble = await sync();
      // A remote that protects the branch keeps it, and it is then listed with no changes.
      if (follower && !trouble) await branches.move(name, tip.commit, null).catch(() => {});
      if ((await branches.list(name)).length === 0) endKey(branches.repository, name, tip.commit);
      return { changes, warnings, trouble };
    });
  }

  discard(name: string, writer: Writer): Promise<void> {
    return this.#publisher.inTurn(async () => {
      await this.#requireWritable(writer, name);
      const isDone =
        (await this.#branches.list(name)).length === 0 && (await this.discarded()).some((one) => one.name === name);
      if (!isDone) await discard(this.#branches, await this.find(name));
    });
  }

  async discarded(): Promise<Discarded[]> {
    const { repository } = this.#live.current;
    return repository ? listDiscarded(repository) : [];
  }

  /** Gives the branch's name. */
  undoDiscard(id: string, writer: Writer): Promise<string> {
    return this.#publisher.inTurn(async () => {
      const found = (await this.discarded()).find((one) => one.id === id);
      if (!found) throw new Refusal("that proposal is no longer kept, or is back already");
      requireBranch(writer, found.name, false);
      await undoDiscard(this.#branches, found);
      return found.name;
    });
  }

  async #requireWritable(writer: Writer, name: string): Promise<void> {
    requireBranch(writer, name, false);
    if (await this.#branches.isCheckedOut(name))
      throw new Refusal(`${quoted(name)} is checked out in another working tree on the server; change it there`);
  }

  async #freeName({ name, id }: Writer, about: string): Promise<string> {
    // Whoever has the blog's own token can give any name, and a contributor of that name must not own the branch.
    const folder = id ? branchFolderOf(name) : "proposals";
    const { repository, prefix } = this.#branches;
    const taken = (await listTips(repository, prefix)).map((tip) => tip.name.toLowerCase());
    if (taken.includes(folder.toLowerCase()))
      throw new Refusal(
        `a branch is named ${quoted(folder)}, so no proposal can be kept under that name; have an owner rename or discard it`,
      );
    for (let number = 1; ; number++) {
      const free = `${folder}/${fileNameFor(about)}${number > 1 ? `-${number}` : ""}`;
      if (!taken.some((other) => isWithin(free.toLowerCase(), other))) return free;
    }
  }
}
