import type { BranchSite } from "../../publish/branches/branch-site.js";
import { changedPostsOf, changesPath } from "../../publish/branches/changed-posts.js";
import { renderDocument } from "../../site/rendering/rendered-posts.js";
import { changesView } from "../../views/changes-view.js";
import type { PageModel } from "../../views/models.js";

const notes = {
  new: "Readers have not seen this post.",
  changed: "Compared with the live post: <del>removed</del> <ins>added</ins>",
  moved: "It moves to another address. Compared with the live post: <del>removed</del> <ins>added</ins>",
  unpublished:
    "Publishing takes this post from readers. Compared with the live post: <del>removed</del> <ins>added</ins>",
  removed: "Publishing takes this post away.",
} as const;

/** The word diff of a changed post against the live one, as a page of the branch's theme. */
export async function changesModel(branch: BranchSite, file: string): Promise<PageModel | undefined> {
  const { site } = branch;
  const found = changedPostsOf(branch).find(({ post }) => post.file === file);
  if (!found) return undefined;
  const { change, post, live } = found;
  const page = { title: post.title, path: changesPath, note: notes[change] };
  // Both in the branch's site and in one place, so that their links differ only where their texts do.
  return changesView(site, page, [live, change === "removed" ? undefined : post], ({ source }) =>
    renderDocument(site, { ...post, source }, source.document),
  );
}
