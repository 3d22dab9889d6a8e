import { present } from "../../base/present.js";
import { assetsFolderOf, below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import type { Site } from "../site.js";
import type { Post } from "./post.js";

/** Where a post lies and has lain. */
export type PostFiles = Pick<Post, "file" | "ownFolder" | "revisions">;

/** The other paths in the blog that a post has had, latest first. */
export function formerFilesOf({ record }: Site, { file, revisions }: Omit<PostFiles, "ownFolder">): string[] {
  const root = record?.root ?? "";
  const paths = revisions.filter(({ path }) => path !== root + file && path.startsWith(root));
  return [...new Set(paths.map(({ path }) => path.slice(root.length)))];
}

/** The folder that a post had to itself while it was at `file`. */
export function ownFolderAt({ format }: Site, file: string): string {
  const { stem } = format.split(file);
  return withoutExtension(lastPartOf(stem)).toLowerCase() === "index" ? parentOf(file) : stem;
}

/** Where a file may be now, if it lay in the post's own folder and moved with it. */
export function movedWith(site: Site, post: PostFiles, file: string): string[] {
  return formerFilesOf(site, post).flatMap((former) => {
    const rest = below(ownFolderAt(site, former), file) ?? below(assetsFolderOf(former), file);
    return rest ? [post.ownFolder, assetsFolderOf(post.file)].map((folder) => joinPath(folder, rest)) : [];
  });
}

/** The titles and slugs of a post's versions, whose facts must have been learnt. */
export function pastNamesOf({ record }: Pick<Site, "record">, { revisions }: Pick<PostFiles, "revisions">): string[] {
  const versions = revisions.map(({ blob }) => record?.past.factsOf(blob));
  return present(versions.flatMap((facts) => [facts?.title, facts?.slug]));
}
