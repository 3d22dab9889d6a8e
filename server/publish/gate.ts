// The one gate. Every push, fetch, save and proposal passes it before anything changes.

import { type Problem, ProblemsError } from "../content/problem.js";
import { changedTree } from "../files/tree.js";
import type { Difference } from "../git/checkout.js";
import type { OtherCommit } from "../git/history/history-reader.js";
import { inBlog } from "../git/repository.js";
import type { Sites } from "../live/writer-access.js";
import { readSources } from "../site/format/read-sources.js";
import type { Site } from "../site/site.js";
import { refuseNewFaults } from "./new-faults.js";
import { readChanges } from "./read-changes.js";
import { type Consent, type Rehearsal, rehearseCommit } from "./rehearsal.js";
import { consentByTrailer, mayHaveSideEffect } from "./side-effects.js";

/** Refuses a write that brings a fault, and then asks for `consent`. Gives the rehearsal that has passed. */
export async function passGate(rehearsal: Rehearsal, consent?: Consent): Promise<Rehearsal> {
  await refuseNewFaults(rehearsal.onDisk, rehearsal.after, rehearsal.written);
  await consent?.(rehearsal);
  return rehearsal;
}

/**
 * The gate for a push, which its writer waits for. Loading a large site twice would make that a third slower, so a push
 * that cannot have a side effect is not rehearsed: only its own posts are read. Gives the files that it writes.
 */
export async function passPush(
  sites: Sites,
  before: Site,
  at: OtherCommit,
  changed: readonly Difference[],
): Promise<string[]> {
  const files = changed.map(({ path }) => inBlog(at.repository, path));
  if (mayHaveSideEffect(before, files)) {
    const rehearsal = await rehearseCommit(sites, before, at, changed);
    await passGate(rehearsal, consentByTrailer(at.repository, at.commit));
    return [...rehearsal.written.keys()];
  }
  const written = await readChanges(at.repository, before, changed);
  const tree = changedTree(before.tree, { files: new Map(), format: before.format }, written);
  const sources = await readSources(tree, await tree.list(before.format.folders), before.format, undefined);
  await refuseNewFaults(before, { ...before, sources }, written);
  return [...written.keys()];
}

/** The problems for which the gate would refuse a write; none if it would pass. */
export async function refusalsOf(rehearsal: Rehearsal, consent: Consent): Promise<readonly Problem[]> {
  try {
    await passGate(rehearsal, consent);
    return [];
  } catch (error) {
    if (error instanceof ProblemsError) return error.problems;
    throw error;
  }
}
