// A discarded branch is kept for a while under a ref that no clone sees: `refs/donabe/discarded/TIME-SALT/NAME`.
import { quoted } from "../../content/problem.js";
import { listTips, type Tip } from "../../git/refs.js";
import type { Repository } from "../../git/repository.js";
import { Refusal } from "../refusals.js";
import { type Branches, moveUnderLock } from "./branches.js";
import { endKey, saltOf, setSalt } from "./preview-keys.js";

const prefix = "refs/donabe/discarded/";
export const undoDays = 7;

export interface Discarded extends Tip {
  readonly id: string;
  readonly until: number;
}

export async function discard(branches: Branches, { name, commit }: Tip): Promise<void> {
  const { repository } = branches;
  const kept = { ref: `${prefix}${Date.now()}-${saltOf(repository, name)}/${name}`, to: commit };
  await branches.move(name, commit, null, [kept]);
  endKey(repository, name, commit);
}

/** Lists the discarded branches, the latest first, and deletes those that have expired. */
export async function listDiscarded(repository: Repository): Promise<Discarded[]> {
  const all = (await listTips(repository, prefix)).map((tip) => ({
    ...tip,
    id: tip.name,
    name: tip.name.slice(tip.name.indexOf("/") + 1),
    until: Number.parseInt(tip.name, 10) + undoDays * 86_400_000,
  }));
  const kept = all.filter(({ until }) => until > Date.now());
  const expired = all.filter((one) => !kept.includes(one)).map(({ id }) => ({ ref: prefix + id, to: null }));
  if (expired.length > 0) await moveUnderLock(repository, expired);
  return kept.sort((a, b) => b.until - a.until);
}

/** Brings a branch back, at its old address. */
export async function undoDiscard(branches: Branches, { id, name, commit }: Discarded): Promise<void> {
  if ((await branches.list(name)).length > 0)
    throw new Refusal(`there is another proposal named ${quoted(name)} now; publish or discard that first`);
  await branches.move(name, null, commit, [{ ref: prefix + id, to: null }]);
  setSalt(branches.repository, name, id.slice(id.indexOf("-") + 1, id.indexOf("/")));
}
