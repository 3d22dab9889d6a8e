import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { memoByText } from "../base/memo.js";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { isBackup } from "./backup-files.js";
import { insideBlog } from "./blog-folder.js";
import {
  assetsFolderOf,
  below,
  joinPath,
  languageSuffix,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "./file-paths.js";
import { checkoutFinder, findIgnored } from "./ignored-files.js";
import { isInDrafts, type Layout } from "./layout.js";
import { isLfsPointer } from "./lfs-pointers.js";
import type { FileInfo, Files, Tree } from "./tree.js";
import { linksLeaving } from "./working-tree.js";

const ignoredPost =
  "held back, because git's ignore rules name it; to publish it, take it out of .gitignore, and to end this warning, move it to _drafts";
const leavingLink =
  "this is reached by a link that leaves the blog, so it is not served; move the folder or file into the blog, or make it a git submodule";
const lfsPointer =
  "this is a Git LFS pointer, not the file itself, so it is not served; install git-lfs and run git lfs pull in this checkout, or commit the file without LFS";
const backupInBlog =
  "held back, because it is a backup, which holds every draft; move it out of the blog, and do not commit it";

/** The file by which a folder is known to be an export. */
export const exportMark = ".donabe-export";

/** A blog that is read whole may have been exported into one of its own folders. */
function exportedFiles(dir: string, files: Files, layout: Layout): string[] {
  if (!layout.folders.includes("")) return [];
  const isExport = memoByText((top) => top !== "" && existsSync(join(dir, top, exportMark)));
  return [...files.keys()].filter((file) => isExport(file.slice(0, file.indexOf("/") + 1)));
}

/** A listing without exports, backups, ignored files, the attachments of ignored posts, and Git LFS pointers. */
export async function leaveOut(
  listed: Files,
  { dir, usesGit, tree, layout }: { dir: string; usesGit: boolean; tree: Tree; layout: Layout },
): Promise<{ files: Files; problems: Problem[] }> {
  const ignored = await findIgnored(dir, usesGit, listed);
  const unignored = without(listed, [...ignored, ...exportedFiles(dir, listed, layout)]);
  const shown = without(unignored, attachmentsOfIgnoredPosts(dir, unignored, layout));
  const pointers: string[] = [];
  const backups: string[] = [];
  for (const [file, info] of shown) {
    if (isLfsPointer(tree, file, info)) pointers.push(file);
    if (isBackup(dir, file, info)) backups.push(file);
  }

  const ignoredPosts = ignored.filter((file) => layout.kindOf(file) && !isInDrafts(file));
  const outside = layout.folders.filter((one) => existsSync(join(dir, one)) && insideBlog(dir, one) === undefined);
  const links = [...new Set([...outside, ...linksLeaving(listed)])];
  const problems = [
    ...links.flatMap((link) => inFile(link, [warningAt(1, leavingLink)])),
    ...ignoredPosts.flatMap((file) => inFile(file, [warningAt(1, ignoredPost)])),
    ...pointers.flatMap((file) => inFile(file, [warningAt(1, lfsPointer)])),
    ...backups.flatMap((file) => inFile(file, [warningAt(1, backupInBlog)])),
  ];
  return { files: without(shown, [...pointers, ...backups]), problems };
}

function without(files: Files, unwanted: readonly string[]): Files {
  if (unwanted.length === 0) return files;
  const rest = new Map(files);
  for (const file of unwanted) rest.delete(file);
  return rest;
}

/** The files in `x/` for an ignored `x.md`, `x/index.md` or `x/x.md`, in any language, and in `x.assets/`, unless a listed post is there too. */
function attachmentsOfIgnoredPosts(dir: string, files: Files, layout: Layout): string[] {
  const posts: string[] = [];
  const others: string[] = [];
  for (const file of files.keys()) (layout.isMarkdown(file) ? posts : others).push(file);
  const attachments = others.filter((file) => below(layout.articles, parentOf(file)));
  if (attachments.length === 0) return [];

  const open = new Set([layout.articles]);
  for (const post of posts.filter(layout.kindOf)) open.add(parentOf(post)).add(withoutExtension(post));

  const isListed = (path: string): boolean => files.has(path) || files.has(path.normalize());
  const unlistedIn = memoByText((folder) => {
    const names = existsSync(join(dir, folder)) ? readdirSync(join(dir, folder)) : [];
    const found = names.filter((name) => layout.isMarkdown(name) && !isListed(joinPath(folder, name)));
    const foldersOf = (name: string): string[] => {
      const stem = withoutExtension(name);
      return [stem, stem.replace(languageSuffix, ""), assetsFolderOf(name)];
    };
    return new Set(found.map((name) => name.normalize()).flatMap(foldersOf));
  });
  const isPrivateFolder = memoByText((folder): boolean => {
    if (open.has(folder)) return false;
    const [parent, name] = [parentOf(folder), lastPartOf(folder).normalize()];
    const holdsPost = unlistedIn(folder).has("index") || unlistedIn(folder).has(name);
    return holdsPost || unlistedIn(parent).has(name) || isPrivateFolder(parent);
  });
  return attachments.filter((file) => isPrivateFolder(parentOf(file)));
}

/** A listing without its untracked files. Those in a submodule or behind a link stay if the served site has them. */
export function committedOf(listed: Files, served: { files: Files; place: { dir: string } }): Files {
  const checkoutOf = checkoutFinder(served.place.dir);
  const isKept = (file: string, { linkedTo }: FileInfo): boolean =>
    served.files.has(file) && (linkedTo !== undefined || checkoutOf(file) !== "");
  const untracked: string[] = [];
  for (const [file, info] of listed) if (info.isBeyondGit && !isKept(file, info)) untracked.push(file);
  return without(listed, untracked);
}
