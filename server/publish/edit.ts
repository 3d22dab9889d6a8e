import type { FileWrites } from "../files/replace-files.js";
import type { Difference } from "../git/checkout.js";
import { commitChanges, type Identity, storeFiles } from "../git/commit.js";
import type { Repository } from "../git/repository.js";
import type { Moves } from "../site/changes/post-pairs.js";
import type { Site } from "../site/site.js";
import type { Changes } from "./read-changes.js";

/** One commit. */
export interface Step {
  readonly files: FileWrites;
  readonly message: string;
}

/** What an action of the editor writes. Its commits pass the gate together, and are made all or not at all. */
export interface Edit extends Step {
  /** The commits before the last. A move has one to itself, since git cannot follow a short file that changes as it moves. */
  readonly earlier?: readonly Step[];
  readonly moves?: Moves;
}

/** Called while no push or other save can write, and again if someone changes the checkout by hand meanwhile. */
export type PlanEdit<Planned extends Edit> = (site: Site) => Promise<Planned> | Planned;

export interface Saved<Planned extends Edit> {
  readonly edit: Planned;
  readonly before: Site;
  readonly site: Site;
  /** Null if nothing changed, or if there is no repository. */
  readonly commit: string | null;
}

const stepsOf = (edit: Edit): Step[] => [...(edit.earlier ?? []), edit].filter(({ files }) => files.size > 0);

/** The files that an edit writes, as they are after its last commit. */
export const filesOf = (edit: Edit): FileWrites => new Map(stepsOf(edit).flatMap(({ files }) => [...files]));

export const asChanges = (files: FileWrites): Changes =>
  new Map(
    [...files].map(([file, content]) => [
      file,
      Buffer.isBuffer(content) ? { size: content.length, bytes: content } : content && { size: content.size },
    ]),
  );

export interface Built {
  readonly parent: string | null;
  readonly sha: string;
  /** For each path, the last change. */
  readonly changes: readonly Difference[];
}

/** Makes an edit's commits on top of `parent`, and moves no branch. Undefined if they would change nothing. */
export async function buildEdit(
  repository: Repository,
  parent: string | null,
  edit: Edit,
  author: Identity,
): Promise<Built | undefined> {
  let sha = parent;
  const changes = new Map<string, Difference>();
  for (const { files, message } of stepsOf(edit)) {
    const paths = new Map([...files].map(([file, content]) => [repository.prefix + file, content]));
    const stored = await storeFiles(repository, sha, paths);
    if (stored.every(({ before, after }) => before?.blob === after?.blob)) continue;
    for (const change of stored) changes.set(change.path, change);
    sha = await commitChanges(repository, stored, { parents: sha ? [sha] : [], message, author });
  }
  return sha && sha !== parent ? { parent, sha, changes: [...changes.values()] } : undefined;
}
