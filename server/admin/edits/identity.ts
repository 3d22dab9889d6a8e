// A request is about one post, which may have moved since it was opened, and whose name another may have taken.

import { quoted } from "../../content/problem.js";
import { isAncestor } from "../../git/refs.js";
import { isCommitId } from "../../git/repository.js";
import { postInFile } from "../../site/posts/catalog.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { PostRef } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { checkPostPath, isThere } from "./editable.js";

/** The commit and the path at which a post began. */
export function editorIdOf({ revisions }: Post): string {
  const first = revisions.at(-1);
  return first ? `${first.commit.sha} ${first.path}` : "";
}

/** Finds a post's file by its name alone: `file` itself, or else the file of the post that last moved away from it. */
export function movedTo(site: Site, file: string): string {
  checkPostPath(site, file);
  const path = (site.record?.root ?? "") + file;
  // A move takes the history along, so the last version at a vacated path has parents only if the file was deleted.
  const wasDeleted = Boolean(site.record?.history.versionOf(path)?.parents.length);
  if (isThere(site, file) || wasDeleted) return file;
  const leftAt = ({ revisions }: Post): number =>
    revisions[revisions.findIndex((revision) => revision.path === path) - 1]?.commit.date ?? 0;
  const [latest] = site.catalog.everything.filter((post) => leftAt(post) > 0).sort((a, b) => leftAt(b) - leftAt(a));
  return latest?.file ?? file;
}

async function isInHistory(
  { repository, record }: Pick<Site, "repository" | "record">,
  commit: string,
): Promise<boolean> {
  if (!repository || !record || !(await isCommitId(repository, commit))) return false;
  return isAncestor(repository, commit, record.history.head);
}

/** Where the post is now; undefined if it has been deleted. */
export async function presentFileOf(site: Site, { file, id }: PostRef): Promise<string | undefined> {
  checkPostPath(site, file);
  if (id) {
    const { everything } = site.catalog;
    const alike = everything.filter((post) => editorIdOf(post) === id);
    const found = alike.find((post) => post.file === file) ?? alike[0];
    if (found) return found.file;
    // A rewritten history has other commits, and a file that is empty for a moment is no post. The name decides then.
    const isEmptied = isThere(site, file) && !site.sources.has(file);
    if (!isEmptied && (await isInHistory(site, id.split(" ", 1).join()))) return undefined;
  }
  const named = movedTo(site, file);
  return isThere(site, named) ? named : undefined;
}

export async function postOf(site: Site, ref: PostRef): Promise<Post> {
  const file = await presentFileOf(site, ref);
  if (file) checkPostPath(site, file);
  const post = postInFile(site, file);
  if (post) return post;
  throw new EditError("missing", `There is no post ${quoted(file ?? ref.file)}; it may have been moved or deleted`);
}
