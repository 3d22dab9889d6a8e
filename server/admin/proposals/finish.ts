import { orUndefined } from "../../base/errors.js";
import { readDocument } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { quoted } from "../../content/problem.js";
import { below, joinPath } from "../../files/file-paths.js";
import type { FileWrites } from "../../files/replace-files.js";
import type { Tip } from "../../git/refs.js";
import type { BranchSite } from "../../publish/branches/branch-site.js";
import { changedPostsOf } from "../../publish/branches/changed-posts.js";
import type { Step } from "../../publish/edit.js";
import { buildEdit } from "../../publish/edit.js";
import { listPeople } from "../../publish/people/people.js";
import { isOwnBranch } from "../../publish/people/roles.js";
import { Refusal } from "../../publish/refusals.js";
import { readWhole } from "../../site/file-content.js";
import { postInFile } from "../../site/posts/catalog.js";
import { foldersOfPost } from "../../site/posts/own-folders.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { Editor } from "../editor.js";
import { wasEverPublic } from "../edits/destinations.js";
import { folderForFiles, freePathFor } from "../edits/own-files.js";
import { datedNow } from "../edits/publication-date.js";
import { inFormOf } from "../edits/saved-form.js";
import { withKey } from "../metadata/with-value.js";
import { openFilesOf } from "./conflicts.js";

/** A new post is dated now, and names a contributor as its author, so that no author from the config can take their credit. */
async function finishedText(live: Site, site: Site, post: Post, contributor: string | undefined): Promise<Buffer> {
  const bytes = await readWhole(site, post.file);
  const text = decodeText(bytes, site.format.culture);
  // The contributor is not named as the author of a draft that the live blog has already, which is someone else's.
  const isTheirs =
    contributor && !readDocument(bytes).author && !live.catalog.everything.some(({ origin }) => origin === post.origin);
  const signed = isTheirs ? (orUndefined(() => withKey(text, "author", contributor)) ?? text) : text;
  return inFormOf(
    bytes,
    post.markedState === "draft" ? signed : await datedNow(site, post, signed),
    site.format.culture,
  );
}

/** Moves the files that a proposal adds to a post which has moved since. Left behind, a draft's would be public. */
async function filesCatchingUp({ live, changed }: BranchSite, site: Site): Promise<FileWrites> {
  const moves = new Map<string, Buffer | null>();
  const added = changed.filter((file) => site.files.has(file) && !site.sources.has(file) && !live.files.has(file));
  for (const post of added.length > 0 ? site.catalog.everything : []) {
    const own = added.filter((file) => foldersOfPost(site.format, post).some((folder) => below(folder, file)));
    const now = own.length > 0 && live.catalog.everything.find(({ origin }) => origin === post.origin);
    if (!now || now.file === post.file) continue;
    const folder = folderForFiles(site, post);
    for (const file of own) {
      const [rest, bytes] = [below(folder, file), await readWhole(site, file)];
      const to = rest && joinPath(folderForFiles(live, now), rest);
      if (to && to !== file) moves.set(file, null).set(await freePathFor(live, to, bytes, readWhole), bytes);
    }
  }
  return moves;
}

/** The last of the commits that a proposal needs on top of its own when it is published, if it needs any. */
export async function finishProposal({ site: live, previews }: Editor, tip: Tip): Promise<string | undefined> {
  const [clash] = (await openFilesOf(live, tip)).open;
  if (clash)
    throw new Refusal(
      `the proposal and the live blog have both changed ${quoted(clash.file)}; settle the conflict first`,
    );
  const { repository } = live;
  const [merged, { site }] = [await previews.open(tip), await previews.open(tip, true)];
  if (!repository || merged.site.breakages.length > 0) return undefined;
  const contributor = listPeople(repository).find((one) => one.role === "contributor" && isOwnBranch(one, tip.name));
  let commit = tip.commit;
  const add = async (step: Step, name: string): Promise<void> => {
    commit =
      (await buildEdit(repository, commit, step, { name, email: name === tip.author ? tip.email : "" }))?.sha ?? commit;
  };
  await add({ files: await filesCatchingUp(merged, site), message: "Move files to their post" }, tip.author);
  for (const { change, post: proposed } of changedPostsOf(merged)) {
    const post = change === "new" ? postInFile(site, proposed.file) : undefined;
    const last = post?.revisions[0]?.commit;
    if (!last || post.kind !== "article" || (await wasEverPublic(live, post))) continue;
    const bytes = await finishedText(live, site, post, contributor?.name);
    // Readers see a post's last commit in a proposal, so this one is made in the same name and words.
    await add({ files: new Map([[post.file, bytes]]), message: last.subject }, last.author);
  }
  return commit === tip.commit ? undefined : commit;
}
