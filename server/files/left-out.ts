import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { inFile, type Problem, warningAt } from "../content/problem.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "./file-paths.js";
import { checkoutFinder, findIgnored } from "./ignored-files.js";
import type { Layout } from "./layout.js";
import { isLfsPointer } from "./lfs-pointers.js";
import type { FileInfo, Files, Tree } from "./tree.js";
import { linksLeaving } from "./working-tree.js";

const ignoredPost =
  "held back, because git's ignore rules name it; to publish it, take it out of .gitignore, and to end this warning, move it to _drafts";
const leavingLink =
  "this link leaves the blog, so it is not followed; move what it leads to into the blog, or make that a git submodule";
const lfsPointer =
  "this is a Git LFS pointer, not the file itself, so it is not served; install git-lfs and run git lfs pull in this checkout, or commit the file without LFS";

/** The `.fr` or `.zh-Hant` of a translation. */
const languageSuffix = /\.[a-z]{2}([-_][a-z]{2,4})?$/i;

/** The file by which a folder is known to be an export. */
export const exportMark = ".donabe-export";

/** A blog that is read whole may have been exported into one of its own folders. */
function exportedFiles(dir: string, files: Files, layout: Layout): string[] {
  if (!layout.folders.includes("")) return [];
  const topOf = (file: string): string => file.slice(0, file.indexOf("/") + 1);
  const tops = [...new Set([...files.keys()].map(topOf))].filter(
    (top) => top && existsSync(join(dir, top, exportMark)),
  );
  return tops.length === 0 ? [] : [...files.keys()].filter((file) => tops.includes(topOf(file)));
}

/** A listing without exports, ignored files, the attachments of ignored posts, and Git LFS pointers. */
export async function leaveOut(
  listed: Files,
  { dir, usesGit, tree, layout }: { dir: string; usesGit: boolean; tree: Tree; layout: Layout },
): Promise<{ files: Files; problems: Problem[] }> {
  const ignored = await findIgnored(dir, usesGit, listed);
  const unignored = without(listed, [...ignored, ...exportedFiles(dir, listed, layout)]);
  const shown = without(unignored, attachmentsOfIgnoredPosts(dir, unignored, layout));
  const pointers: string[] = [];
  for (const [file, info] of shown) if (isLfsPointer(tree, file, info)) pointers.push(file);

  const ignoredPosts = ignored.filter((file) => layout.kindOf(file) && !file.includes("_drafts/"));
  // A whole folder of the config's has a problem of its own.
  const links = linksLeaving(listed).filter((link) => !layout.folders.includes(link));
  const problems = [
    ...links.flatMap((link) => inFile(link, [warningAt(1, leavingLink)])),
    ...ignoredPosts.flatMap((file) => inFile(file, [warningAt(1, ignoredPost)])),
    ...pointers.flatMap((file) => inFile(file, [warningAt(1, lfsPointer)])),
  ];
  return { files: without(shown, pointers), problems };
}

function without(files: Files, unwanted: readonly string[]): Files {
  if (unwanted.length === 0) return files;
  const rest = new Map(files);
  for (const file of unwanted) rest.delete(file);
  return rest;
}

/** The files in `x/` for an ignored `x.md`, `x/index.md` or `x/x.md`, in any language, unless a listed post is there too. */
function attachmentsOfIgnoredPosts(dir: string, files: Files, layout: Layout): string[] {
  const posts: string[] = [];
  const others: string[] = [];
  for (const file of files.keys()) (layout.isMarkdown(file) ? posts : others).push(file);
  const attachments = others.filter((file) => below(layout.articles, parentOf(file)));
  if (attachments.length === 0) return [];

  const isPrivate = new Map([[layout.articles, false]]);
  for (const post of posts.filter(layout.kindOf))
    isPrivate.set(parentOf(post), false).set(withoutExtension(post), false);

  const unlisted = new Map<string, Set<string>>();
  const hasUnlistedPost = (folder: string, name: string): boolean => {
    if (!unlisted.has(folder)) {
      const names = existsSync(join(dir, folder)) ? readdirSync(join(dir, folder)) : [];
      const isListed = (path: string): boolean => files.has(path) || files.has(path.normalize());
      const found = names.filter((name) => layout.isMarkdown(name) && !isListed(joinPath(folder, name)));
      const stems = found.map((name) => withoutExtension(name).normalize());
      unlisted.set(folder, new Set(stems.flatMap((stem) => [stem, stem.replace(languageSuffix, "")])));
    }
    return unlisted.get(folder)?.has(name.normalize()) === true;
  };
  const isPrivateFolder = (folder: string): boolean => {
    const verdict =
      isPrivate.get(folder) ??
      (hasUnlistedPost(folder, "index") ||
        hasUnlistedPost(folder, lastPartOf(folder)) ||
        hasUnlistedPost(parentOf(folder), lastPartOf(folder)) ||
        isPrivateFolder(parentOf(folder)));
    isPrivate.set(folder, verdict);
    return verdict;
  };
  return attachments.filter((file) => isPrivateFolder(parentOf(file)));
}

/** Without the untracked files. Those in a submodule or behind a link stay if the served site has them. */
export function committedOf(listed: Files, served: { files: Files; place: { dir: string } }): Files {
  const checkoutOf = checkoutFinder(served.place.dir);
  const isKept = (file: string, { linkedTo }: FileInfo): boolean =>
    served.files.has(file) && (linkedTo !== undefined || checkoutOf(file) !== "");
  const untracked: string[] = [];
  for (const [file, info] of listed) if (info.isBeyondGit && !isKept(file, info)) untracked.push(file);
  return without(listed, untracked);
}
