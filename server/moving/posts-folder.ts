import countBy from "lodash/countBy.js";
import { below, foldersUpFrom, joinPath, parentOf } from "../files/file-paths.js";
import { withoutDatedFolders } from "../site/posts/name-from-file.js";
import type { Post } from "../site/posts/post.js";

const isDated = ({ fileDate, source }: Post): boolean => fileDate !== undefined || source.document.dates.length > 0;

/** The deepest folder that holds nine in ten of these posts, or of those that are dated if many are. */
export function postsFolderOf(posts: readonly Post[]): string {
  const dated = posts.filter(isDated);
  const counted = dated.length * 3 >= posts.length ? dated : posts;
  const foldersOf = (post: Post): string[] => foldersUpFrom(parentOf(post.ownFolder));
  const [deepest = ""] = Object.entries(countBy(counted.flatMap(foldersOf)))
    .filter(([folder, count]) => count >= counted.length * 0.9 && withoutDatedFolders(folder) === folder)
    .map(([folder]) => folder)
    .sort((a, b) => b.length - a.length);
  const hasPagesBeside =
    /(^|\/)(posts?|blog)$/.test(deepest) &&
    posts.some(({ file }) => ["page", "pages"].some((name) => below(joinPath(parentOf(deepest), name), file)));
  return (hasPagesBeside ? parentOf(deepest) : deepest) || ".";
}
