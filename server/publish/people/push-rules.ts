import { quoted } from "../../content/problem.js";
import { differences, isPlainFile } from "../../git/checkout.js";
import { pathsTouchedBy } from "../../git/commit-range.js";
import { branchName, isAncestor, symbolicRefs } from "../../git/refs.js";
import { inBlog, type Repository } from "../../git/repository.js";
import type { Site } from "../../site/site.js";
import type { RefUpdate } from "../hooks/protocol.js";
import { Forbidden, isHeldToContent, isOwnBranch, requireBranch, requireContent, type Writer } from "./roles.js";

interface Served {
  /** With the quarantine of a push. */
  readonly repository: Repository;
  readonly site: Site;
  /** The checked-out branch's full name, and its commit. */
  readonly ref: string | null;
  readonly head: string | null;
}

/** Throws `Forbidden` unless the writer's role allows every one of the updates. */
export async function requireUpdates(writer: Writer, served: Served, updates: readonly RefUpdate[]): Promise<void> {
  if (writer.role === "owner") return;
  const { repository, head } = served;
  const aliases = await symbolicRefs(repository);
  for (const { ref, from, to } of updates) {
    // A tag can start a deployment elsewhere, and a replacement changes what every commit seems to hold.
    if (!ref.startsWith("refs/heads/") || aliases.has(ref))
      throw new Forbidden(writer, `push ${quoted(ref)}, which is not a branch`, "push branches only");
    const [branch, isServed] = [branchName(ref), ref === served.ref];
    requireBranch(writer, branch, isServed);
    if (writer.role === "editor" && from && to && !(await isAncestor(repository, from, to)))
      throw new Forbidden(writer, `force a push to ${quoted(branch)}`, "pull first, then push again");
    if (!isHeldToContent(writer, branch, isServed)) continue;
    if (to) await requireRange(writer, served, { ref, from, to });
    else if (from && !isOwnBranch(writer, branch) && !(head && (await isAncestor(repository, from, head))))
      throw new Forbidden(
        writer,
        `delete ${quoted(branch)}, which has unpublished commits`,
        "discard it in the editor, where that can be undone",
      );
  }
}

async function requireRange(
  writer: Writer,
  { repository, site, ref: servedRef, head }: Served,
  { ref, from, to }: RefUpdate & { to: string },
): Promise<void> {
  const isServed = ref === servedRef;
  // A commit counts even if another branch has brought it here already.
  const known = [head, from].filter((commit) => commit !== null);
  const touched = await pathsTouchedBy(repository, [to, "--not", ...known]);
  // A merge can undo a change by taking an older parent's file, which shows in no commit.
  const overall = isServed ? await differences(repository, head, to) : [];
  const inTheEnd = overall.map(({ path, before, after }) => ({
    path,
    isLink: [before, after].some((entry) => entry && !isPlainFile(entry)),
  }));
  const changed = [...inTheEnd, ...touched].map(({ path, isLink }) => ({ file: inBlog(repository, path), isLink }));
  const files = changed.map(({ file }) => file);
  requireContent(writer, site, files, new Set(changed.flatMap(({ file, isLink }) => (isLink ? file : []))));
}
