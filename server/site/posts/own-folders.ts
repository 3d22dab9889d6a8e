// The folders that belong to a post, and are hidden, moved and deleted with it.
import { present } from "../../base/present.js";
import { assetsFolderOf, lastPartOf, parentOf } from "../../files/file-paths.js";
import type { Layout } from "../../files/layout.js";
import type { BlogFormat } from "../format/format.js";
import type { Post } from "./post.js";

/** A post's own folders, judged by its path alone: `x/` for `x.md`, `x/index.md` or `x/x.md`, and the assets folder. */
export function foldersOfFile(layout: Layout, file: string): string[] {
  const { stem } = layout.split(file);
  const isFolderPost = ["index", lastPartOf(parentOf(file))].includes(lastPartOf(stem));
  return [stem, ...(isFolderPost && parentOf(file) !== layout.articles ? [parentOf(file)] : []), assetsFolderOf(file)];
}

export const foldersOfPost = (format: BlogFormat, { file, ownFolder }: Pick<Post, "file" | "ownFolder">): string[] => [
  ...new Set([ownFolder, ...foldersOfFile(format, file), ...present([format.editing?.uploads?.folderOf(file)])]),
];
