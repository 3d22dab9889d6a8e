import { listTips, moveRefs, type RefMove, type Tip } from "../../git/refs.js";
import { currentBranch, type Repository } from "../../git/repository.js";
import { WriteLock } from "../lock/write-lock.js";

/** The branches besides the served one: the checkout's own, or under `--follow` the remote's. */
export interface Branches {
  /** What their refs start with here. */
  readonly prefix: string;
  /** Moves, makes or deletes one if it is still at `from`, and `alongWith` it some of donabe's own refs. */
  move(repository: Repository, move: BranchMove, alongWith?: readonly RefMove[]): Promise<void>;
}

export interface BranchMove {
  readonly name: string;
  readonly from: string | null;
  readonly to: string | null;
}

export const ownBranches: Branches = {
  prefix: "refs/heads/",
  move: (repository, { name, from, to }, alongWith = []) =>
    moveUnderLock(repository, [{ ref: `refs/heads/${name}`, from, to }, ...alongWith]),
};

/** The journal lets the next start clear git's own locks, if this is cut short. */
export async function moveUnderLock(repository: Repository, moves: readonly RefMove[]): Promise<void> {
  const refs = moves.map(({ ref }) => ref);
  const lock = await WriteLock.acquire(repository, process.pid, refs);
  await moveRefs(repository, moves, "branch", lock.tracking).finally(() => lock.release());
}

/** The latest first. With a name, that one alone. */
export async function listBranches(repository: Repository, { prefix }: Branches, name?: string): Promise<Tip[]> {
  if (name === "" || name?.includes("\0")) return [];
  const [tips, served] = await Promise.all([listTips(repository, prefix, name), currentBranch(repository)]);
  return tips.filter((tip) => `refs/heads/${tip.name}` !== served);
}
