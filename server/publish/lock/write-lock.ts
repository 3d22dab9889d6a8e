import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { hasCode, orUndefined } from "../../base/errors.js";
import { BusyError } from "../../base/job-limit.js";
import { patienceMs } from "../../git/process.js";
import type { Repository } from "../../git/repository.js";
import { createJournal, type Journal, journalPath, readJournal, recoveryClaim, replaceJournal } from "./journal.js";
import type { ProcessId } from "./processes.js";
import { identify, isAlive } from "./processes.js";
import { recoverFromCrash } from "./recovery.js";

/** The tokens of the writes that this process is working on. */
const inHand = new Set<string>();

/** The right to change the served branch and its files. Pushes, saves and fetches all wait for it, across processes. */
export class WriteLock {
  readonly repository: Repository;
  /**
   * The repository for git commands that write. Each is noted in the journal, so that a recovery waits for it to end.
   */
  readonly tracked: Repository;
  #journal: Journal;

  /** `owner` is the process that does the writing: this one, or the `git receive-pack` that asked. */
  static async acquire(
    repository: Repository,
    owner: number,
    refs: readonly string[],
    quarantine?: string,
  ): Promise<WriteLock> {
    const journal = { token: randomUUID(), owner: identify(owner), refs: [...refs], quarantine };
    const deadline = Date.now() + patienceMs();
    while (!createJournal(repository, journal)) {
      if (Date.now() > deadline) throw new BusyError("Another write to the blog is taking too long; try again");
      await recover(repository);
      await sleep(10);
    }
    if (owner === process.pid) inHand.add(journal.token);
    return new WriteLock(repository, journal);
  }

  /** The lock that an earlier hook of the same push took. */
  static heldBy(repository: Repository, owner: number): WriteLock | undefined {
    const journal = readJournal(repository)?.journal;
    return journal?.owner.pid === owner ? new WriteLock(repository, journal) : undefined;
  }

  private constructor(repository: Repository, journal: Journal) {
    this.repository = repository;
    this.tracked = withTracking(repository, (helper) => this.note({ helper }));
    this.#journal = journal;
  }

  get journal(): Journal {
    return this.#journal;
  }

  note(facts: Partial<Journal>): void {
    this.#journal = { ...this.#journal, ...facts };
    replaceJournal(this.repository, this.#journal);
  }

  release(): void {
    inHand.delete(this.#journal.token);
    rmSync(journalPath(this.repository), { force: true });
  }

  /** Leaves the journal behind, so that the files are mended as after a crash. */
  abandon(): void {
    inHand.delete(this.#journal.token);
  }
}

function isDead({ journal, modified }: { journal?: Journal; modified: number }): boolean {
  if (!journal) return Date.now() - modified > 2000;
  const isOwned = journal.owner.pid === process.pid ? inHand.has(journal.token) : isAlive(journal.owner);
  return !isOwned && !(journal.helper && isAlive(journal.helper));
}

/** If the write in the journal has died, makes the files match the branch again and frees the lock. */
export async function recover(repository: Repository): Promise<void> {
  const found = readJournal(repository);
  if (!found || !isDead(found)) return;

  const claim = { token: randomUUID(), owner: identify(process.pid), refs: [] };
  if (!claimRecovery(repository, claim)) return;
  inHand.add(claim.token);
  try {
    const dead = readJournal(repository);
    if (!dead || !isDead(dead)) return;
    const { journal, modified } = dead;
    if (journal) {
      const tracked = withTracking(repository, (helper) => replaceJournal(repository, { ...journal, helper }));
      await recoverFromCrash(tracked, journal, modified);
    }
    rmSync(journalPath(repository), { force: true });
  } finally {
    inHand.delete(claim.token);
    rmSync(journalPath(repository, recoveryClaim), { force: true });
  }
}

function claimRecovery(repository: Repository, claim: Journal): boolean {
  try {
    if (createJournal(repository, claim, recoveryClaim)) return true;
  } catch (error) {
    // The write that died may be what filled the disk, and only mending makes room again.
    if (hasCode(error, "ENOSPC", "EDQUOT")) return true;
    throw error;
  }
  const other = readJournal(repository, recoveryClaim);
  if (other && isDead(other)) rmSync(journalPath(repository, recoveryClaim), { force: true });
  return false;
}

function withTracking(repository: Repository, note: (helper: ProcessId) => void): Repository {
  // If the note fails, the command is already running, and will meet the same trouble and report it.
  return { ...repository, onSpawn: (pid) => orUndefined(() => note(identify(pid))) };
}
