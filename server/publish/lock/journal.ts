import { accessSync, constants, mkdirSync, readFileSync, statSync } from "node:fs";
import * as z from "zod";
import { orUndefined } from "../../base/errors.js";
import { createNew, writeWhole } from "../../base/whole-files.js";
import { type Repository, statePath } from "../../git/repository.js";
import { journalName } from "../../live/quiet.js";
import { processId } from "./processes.js";

const journalSchema = z.object({
  token: z.string(),
  /** The write lasts as long as this process, unless it is released first. */
  owner: processId,
  /** The last git command that the owner started, which can outlive the owner. */
  helper: processId.optional(),
  /** The refs that git may have locked. */
  refs: z.array(z.string()),
  /** Set before the first file is touched. */
  move: z.object({ from: z.string().nullable(), to: z.string() }).optional(),
  branch: z.string().optional(),
  /** The folder in which the objects of a push wait until it is accepted. */
  quarantine: z.string().optional(),
  /** Set if no file is touched until the branch has moved, so that until then they are all the author's. */
  movesBranchFirst: z.boolean().optional(),
});

/** The note that a write leaves in the git directory while it runs. It is both the lock and the way back from a crash. */
export type Journal = z.infer<typeof journalSchema>;

/** The name of a second journal, which keeps two processes from recovering at once. */
export const recoveryClaim = "mending";

export const journalPath = (repository: Repository, name = journalName): string => statePath(repository, name);

export function makeScratchFolder(repository: Repository): void {
  // Access is checked first, because making folders on a read-only disk reports that they do not exist.
  accessSync(repository.gitDir, constants.W_OK);
  mkdirSync(statePath(repository, "scratch"), { recursive: true });
}

/** Gives false if there is a journal already. */
export function createJournal(repository: Repository, journal: Journal, name?: string): boolean {
  makeScratchFolder(repository);
  return createNew(journalPath(repository, name), JSON.stringify(journal));
}

export function replaceJournal(repository: Repository, journal: Journal): void {
  // Someone may have cleared donabe's folder away meanwhile.
  makeScratchFolder(repository);
  writeWhole(journalPath(repository), JSON.stringify(journal), { scratch: statePath(repository, "scratch") });
}

/** Gives undefined if there is no journal file. The result has no `journal` if the file was cut short. */
export function readJournal(
  repository: Repository,
  name?: string,
): { journal?: Journal; modified: number } | undefined {
  const path = journalPath(repository, name);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const journal = orUndefined(() => journalSchema.parse(JSON.parse(readFileSync(path, "utf8"))));
  return { journal, modified: stats.mtimeMs };
}
