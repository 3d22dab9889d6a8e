// A proposal's conflicts are settled by merging the live blog into its branch, which publishes nothing.

import { isUtf8 } from "node:buffer";
import { decodeText } from "../../content/encoding.js";
import { limits } from "../../content/limits.js";
import { quoted } from "../../content/problem.js";
import type { Difference } from "../../git/checkout.js";
import { blobSizes, differences, isPlainFile, readWholeBlob } from "../../git/checkout.js";
import type { MergeSides } from "../../git/commit.js";
import { commitChanges, mergeTrees, storeFiles } from "../../git/commit.js";
import type { Tip } from "../../git/refs.js";
import { mergeBase } from "../../git/refs.js";
import type { Repository } from "../../git/repository.js";
import { inBlog, isCommitId } from "../../git/repository.js";
import type { Site } from "../../site/site.js";
import type { Answers, FileConflict } from "../browser/messages.js";
import type { Requests } from "../browser/requests.js";
import type { Editor } from "../editor.js";
import { inFormOf } from "../edits/saved-form.js";
import { filesComingBack, trashOf } from "../edits/trash.js";
import { EditError } from "../errors.js";
import { ofEachSide } from "../merge/lines.js";
import { mergePost } from "../merge/post.js";

interface UnsettledFile extends FileConflict {
  /** The file on each side of the merge, where `first` is the proposal's side. */
  readonly sides: MergeSides;
  readonly original: Buffer | undefined;
}

async function compared(
  { format }: Site,
  repository: Repository,
  path: string,
  sides: MergeSides,
): Promise<UnsettledFile> {
  const file = inBlog(repository, path);
  const entries = [sides.base, sides.first, sides.second];
  const sizes = await blobSizes(
    repository,
    entries.filter(isPlainFile).map(({ blob }) => blob),
  );
  const [base, yours, theirs] = await Promise.all(
    entries.map((entry) =>
      isPlainFile(entry) && (sizes.get(entry.blob) ?? 0) <= limits.postBytes
        ? readWholeBlob(repository, entry.blob)
        : undefined,
    ),
  );
  const isText = (bytes: Buffer): boolean => format.kindOf(file) !== undefined || (isUtf8(bytes) && !bytes.includes(0));
  if (!yours || !theirs || !isText(yours) || !isText(theirs)) {
    const reason = !sides.first
      ? `The proposal deletes or moves ${quoted(file)}, which the live blog has changed`
      : sides.second
        ? `The proposal and the live blog each have their own ${quoted(file)}`
        : `The live blog has deleted or moved ${quoted(file)}, which the proposal changes`;
    return { file, conflict: null, reason, sides, original: undefined };
  }
  const texts = ofEachSide({ base: base ?? Buffer.alloc(0), yours, theirs }, (bytes) =>
    decodeText(bytes, format.culture),
  );
  const conflict = { yours: texts.yours, theirs: texts.theirs, ...(await mergePost(texts)) };
  return {
    file,
    conflict,
    reason: `The proposal and the live blog have changed the same lines of ${quoted(file)}`,
    sides,
    original: theirs,
  };
}

/** The files that git cannot merge, and the posts that it would give one key twice. */
export async function openFilesOf(
  site: Site,
  tip: Tip,
): Promise<{ tree: string; commits: string; open: UnsettledFile[] }> {
  const { repository, record, format } = site;
  const head = record?.history.head;
  const base = repository && head && (await mergeBase(repository, head, tip.commit));
  const commits = `${tip.commit} ${head}`;
  if (!base || base === head || base === tip.commit) return { tree: "", commits, open: [] };
  const { tree, conflicts } = await mergeTrees(repository, [tip.commit, head]);
  const live = new Map((await differences(repository, base, head)).map(({ path, after }) => [path, after]));
  const open: UnsettledFile[] = [];
  for (const [path, sides] of conflicts) open.push(await compared(site, repository, path, sides));
  for (const { path, before, after } of await differences(repository, base, tip.commit)) {
    const second = live.get(path);
    if (!after || !second || conflicts.has(path) || !format.kindOf(inBlog(repository, path))) continue;
    const one = await compared(site, repository, path, { base: before, first: after, second });
    if (one.conflict?.passages.length) open.push(one);
  }
  return { tree, commits, open };
}

/** Git also reports conflicts that need no choice from the writer, such as changes to neighbouring metadata keys. */
const needsChoice = ({ conflict, sides }: UnsettledFile): boolean =>
  conflict ? conflict.passages.length > 0 : sides.first !== null || sides.second !== null;

export async function conflictsOf({ site, proposals }: Editor, branch: string): Promise<Answers["conflicts"]> {
  const { commits, open } = await openFilesOf(site, await proposals.find(branch));
  return { commits, files: open.filter(needsChoice).map(({ file, conflict, reason }) => ({ file, conflict, reason })) };
}

/** Gives the merge, or null if nothing was in conflict. */
export async function settleProposal(editor: Editor, request: Requests["settle"]): Promise<string | null> {
  const { site, proposals } = editor;
  return proposals.extend(request.branch, editor.writer, async (tip) => {
    const { repository, format } = site;
    const { tree, commits, open } = await openFilesOf(site, tip);
    if (!repository || open.length === 0) return undefined;
    const changes: Difference[] = [];
    const written = new Map<string, Buffer>();
    for (const one of open) {
      const { file, conflict, sides, original } = one;
      const { text, side } = request.choices.find((choice) => choice.file === file) ?? {};
      const isSame =
        request.commits.startsWith(`${tip.commit} `) &&
        (await isUnchangedSince(repository, request.commits, commits, file));
      if (needsChoice(one) && (!isSame || (!side && (text === undefined || !conflict))))
        throw new EditError("taken", `${quoted(file)} has changed again meanwhile; settle the conflict once more`);
      if (conflict) {
        const chosen = text ?? (side === "theirs" ? conflict.withTheirs : conflict.withYours);
        written.set(file, inFormOf(original, chosen, format.culture));
        continue;
      }
      const after = side === "theirs" ? sides.second : sides.first;
      // Git gives such a name to a file that stands where the other side has a folder.
      const [, clashing] = /^(.*)~[\da-f]{40,64}$/.exec(file) ?? [];
      if (after && clashing)
        throw new EditError(
          "taken",
          `${quoted(clashing)} is a file on one side and a folder on the other; keep the folder, or rename one`,
        );
      changes.push({ path: repository.prefix + file, before: null, after });
      // A post that the live blog has deleted comes back with its files.
      const deleted = after && !sides.second && trashOf(site).find((other) => other.file === file);
      for (const [path, bytes] of deleted ? (await filesComingBack(site, deleted, file, "")).files : [])
        written.set(path, bytes);
    }
    const stored = await storeFiles(
      repository,
      null,
      new Map([...written].map(([file, bytes]) => [repository.prefix + file, bytes])),
    );
    // The message is a fixed one, because readers see it and the proposal's last message may mention a draft.
    const merge = {
      parents: commits.split(" "),
      message: "Take in the proposed changes",
      author: { name: tip.author, email: tip.email },
    };
    return {
      commit: await commitChanges(repository, [...changes, ...stored], merge, tree),
      files: open.map(({ file }) => file),
    };
  });
}

/** Whether the live blog has left a file as it was when the choices were made. */
async function isUnchangedSince(repository: Repository, then: string, now: string, file: string): Promise<boolean> {
  const [before = "", after = ""] = [then, now].map((commits) => commits.split(" ")[1]);
  if (!(await isCommitId(repository, before))) return false;
  return !(await differences(repository, before, after)).some(({ path }) => path === repository.prefix + file);
}
