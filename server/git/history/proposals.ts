// Readers never saw a proposal's commits until its merge. The merge's subject says so, and so the fact is in every clone.
import type { Commit } from "./log.js";

export const proposalSubject = (branch: string): string => `Publish the proposal "${branch}"`;

export const publishesProposal = ({ parents, subject }: Commit): boolean =>
  parents.length === 2 && /^Publish the proposal ".+"$/.test(subject);

/** For each commit of a proposal, and for its merge, that merge. */
export type ProposalMerges = ReadonlyMap<string, Commit>;
