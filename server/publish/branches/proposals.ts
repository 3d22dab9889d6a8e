import { fileNameFor } from "../../content/new-post.js";
import type { Problem } from "../../content/problem.js";
import { quoted } from "../../content/problem.js";
import type { Tip } from "../../git/refs.js";
import { branchesElsewhere, findCommit, type Repository } from "../../git/repository.js";
import type { LiveSite } from "../../live/live-site.js";
import { digestOfChanges } from "../../site/changes/statements.js";
import type { ReaderChanges } from "../../site/changes/types.js";
import type { Site } from "../../site/site.js";
import { asChanges, buildEdit, type Edit, filesOf, type PlanEdit, type Saved } from "../edit.js";
import type { FollowTrouble } from "../follower.js";
import { passGate, refusalsOf } from "../gate.js";
import { branchFolderOf, isHeldToContent, requireBranch, requireContent, type Writer } from "../people/roles.js";
import type { Publisher } from "../publisher.js";
import { Refusal } from "../refusals.js";
import type { Consent } from "../rehearsal.js";
import { rehearse, rehearseCommit } from "../rehearsal.js";
import { consentByTrailer } from "../side-effects.js";
import type { BranchSite } from "./branch-site.js";
import { ownBranches } from "./branches.js";
import { type Discarded, discard, listDiscarded, undoDiscard } from "./discarded.js";
import { endKey } from "./preview-keys.js";
import type { Previews } from "./previews.js";
import { publishBranch } from "./publish-branch.js";

/** What the editor does with branches. Each step takes its turn among the saves. */
export class Proposals {
  readonly #live: LiveSite;
  readonly #publisher: Publisher;
  readonly #previews: Previews;

  constructor(live: LiveSite, publisher: Publisher, previews: Previews) {
    this.#live = live;
    this.#publisher = publisher;
    this.#previews = previews;
  }

  async find(name: string): Promise<Tip> {
    const [tip] = await this.#previews.list(name);
    if (!tip)
      throw new Refusal(`there is no proposal ${quoted(name)}; it has been published or discarded, so reload the page`);
    return tip;
  }

  /** A branch as it stands, for editing. */
  async siteOf(name: string): Promise<Site> {
    return (await this.#previews.open(await this.find(name), true)).site;
  }

  /** Commits to a branch; or, given what it is `about`, to a new one under the writer's name. */
  save<Planned extends Edit>(
    plan: PlanEdit<Planned>,
    writer: Writer,
    target: { name: string } | { about: string },
  ): Promise<Saved<Planned>> {
    return this.#publisher.inTurn(async () => {
      const repository = this.#repository();
      const tip = "name" in target ? await this.find(target.name) : undefined;
      const name = "name" in target ? target.name : await this.#freeName(writer, target.about);
      requireBranch(writer, name, false);
      await this.#refuseIfCheckedOut(name);
      const parent = tip?.commit ?? (await findCommit(repository, "HEAD"));
      if (!parent) throw new Refusal("the blog has no commit for a proposal to start from; make one first");
      // An earlier branch of this name may have been deleted by hand.
      if (!tip) endKey(repository, name, parent);
      const { site } = await this.#previews.open({ name, commit: parent }, true);
      const edit = await plan(site);
      const files = filesOf(edit);
      if (isHeldToContent(writer, name, false)) requireContent(writer, this.#live.current, files.keys());
      // A branch reaches no reader, so there is nothing to agree to until it is published.
      await passGate(
        await rehearse(this.#live.forWriters, { before: site, written: asChanges(files), moves: edit.moves }),
        async () => {},
      );
      const built = await buildEdit(repository, parent, edit, writer);
      const commit = built?.sha ?? parent;
      // A new branch is made even with no change, since a picture or the next save will need it.
      if (built || !tip)
        await this.#publisher.branches.move(repository, { name, from: tip?.commit ?? null, to: commit });
      return {
        edit,
        before: site,
        commit: built?.sha ?? null,
        site: (await this.#previews.open({ name, commit }, true)).site,
      };
    });
  }

  /** What publishing a branch would change for readers, and why the gate would refuse that, if it would. */
  async review({ live, tip, merge }: BranchSite): Promise<{ changes: ReaderChanges; refusals: readonly Problem[] }> {
    const repository = this.#repository();
    const at = { repository, commit: merge.commit, isProposal: true };
    const rehearsal = await rehearseCommit(this.#live.forWriters, live, at, merge.differences);
    return { changes: rehearsal.changes, refusals: await refusalsOf(rehearsal, consentByTrailer(repository, tip)) };
  }

  /**
   * Publishes the commit that was reviewed, and ends the branch. `reviewed.changes` is the digest of what the reviewer
   * was told it changes. `trouble` says if the remote has yet to get it.
   */
  publish(
    name: string,
    reviewed: { commit: string; changes?: string | undefined },
    writer: Writer,
  ): Promise<{ changes: ReaderChanges | undefined; warnings: string[]; trouble: FollowTrouble | undefined }> {
    return this.#publisher.inTurn(async (follower, sync) => {
      const [repository, tip, { branches }] = [this.#repository(), await this.find(name), this.#publisher];
      if (tip.commit !== reviewed.commit)
        throw new Refusal(`${quoted(name)} has changed since you opened it; look at it again`);
      const ends = branches === ownBranches && !(await this.#isCheckedOut(name));
      const alongWith = ends ? [{ ref: branches.prefix + name, from: tip.commit, to: null }] : [];
      let changes: ReaderChanges | undefined;
      const consent: Consent = async (rehearsal) => {
        ({ changes } = rehearsal);
        if (reviewed.changes && reviewed.changes !== digestOfChanges(changes))
          throw new Refusal(
            `the blog has changed since you opened ${quoted(name)}, and so has what it does to readers; look at it again`,
          );
        await consentByTrailer(repository, tip.commit)(rehearsal);
      };
      const publishing = { repository, tip, writer, follower, alongWith, consent };
      const lines = await publishBranch(this.#live.forWriters, publishing);
      const warnings = lines.flatMap((line) => /^warning: (.*)/.exec(line)?.[1] ?? []);
      const trouble = await sync();
      // A remote that protects the branch keeps it, and it is then listed with no changes.
      if (follower && !trouble) await branches.move(repository, { name, from: tip.commit, to: null }).catch(() => {});
      if ((await this.#previews.list(name)).length === 0) endKey(repository, name, tip.commit);
      return { changes, warnings, trouble };
    });
  }

  discard(name: string, writer: Writer): Promise<void> {
    return this.#publisher.inTurn(async () => {
      requireBranch(writer, name, false);
      await this.#refuseIfCheckedOut(name);
      await discard(this.#repository(), this.#publisher.branches, await this.find(name));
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
      await undoDiscard(this.#repository(), this.#publisher.branches, found);
      return found.name;
    });
  }

  #repository(): Repository {
    const { repository } = this.#live.current;
    if (!repository)
      throw new Refusal("a proposal is a branch, and this folder is not a git repository; run git init there");
    return repository;
  }

  async #isCheckedOut(name: string): Promise<boolean> {
    return (await branchesElsewhere(this.#repository(), null)).includes(this.#publisher.branches.prefix + name);
  }

  async #refuseIfCheckedOut(name: string): Promise<void> {
    if (await this.#isCheckedOut(name))
      throw new Refusal(`${quoted(name)} is checked out in another working tree on the server; change it there`);
  }

  async #freeName({ name, id }: Writer, about: string): Promise<string> {
    // Whoever has the blog's own token can give any name, and a contributor of that name must not own the branch.
    const folder = id ? branchFolderOf(name) : "proposals";
    const taken = new Set((await this.#previews.list()).map((tip) => tip.name.toLowerCase()));
    for (let number = 1; ; number++) {
      const free = `${folder}/${fileNameFor(about)}${number > 1 ? `-${number}` : ""}`;
      if (!taken.has(free.toLowerCase())) return free;
    }
  }
}
