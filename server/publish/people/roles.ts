// What each role may write. Pushes over HTTP and the editor both ask here.
import { quoted } from "../../content/problem.js";
import { configNamesOf, insideBlog, isConfigFile } from "../../files/blog-folder.js";
import { asFolder, hasDotPart, isWithin } from "../../files/file-paths.js";
import type { Identity } from "../../git/commit.js";
import type { Site } from "../../site/site.js";

export const roles = ["owner", "editor", "contributor"] as const;
export type Role = (typeof roles)[number];

export interface Writer extends Identity {
  readonly role: Role;
  /** A person's; left out for the holder of the blog's own token. */
  readonly id?: string;
}

/** A write that the writer's role does not allow. */
export class Forbidden extends Error {
  constructor({ role }: Writer, what: string, instead: string) {
    super(`${role === "contributor" ? "A" : "An"} ${role} may not ${what}; ${instead}`);
  }
}

/** A branch's name cannot hold a space, and on Windows a folder's cannot end in a dot. */
export const branchFolderOf = (name: string): string => name.replace(/ +/g, "-").replace(/\.$/, "");

export const isOwnBranch = ({ name }: Writer, branch: string): boolean =>
  branch.normalize().startsWith(`${branchFolderOf(name)}/`);

export const mayWriteTo = (writer: Writer, branch: string, isServed: boolean): boolean =>
  writer.role !== "contributor" || (!isServed && isOwnBranch(writer, branch));

export function requireBranch(writer: Writer, branch: string, isServed: boolean): void {
  if (mayWriteTo(writer, branch, isServed)) return;
  const instead = `use a branch under ${branchFolderOf(writer.name)}/, for someone else to publish`;
  throw new Forbidden(writer, `write to the branch ${quoted(branch)}`, instead);
}

export function requireOwner(writer: Writer, what: string): void {
  if (writer.role !== "owner") throw new Forbidden(writer, what, "ask an owner");
}

/** Whether a write is held to posts, pages and their files. Anyone may propose anything under their own name. */
export const isHeldToContent = (writer: Writer, branch: string, isServed: boolean): boolean =>
  writer.role !== "owner" && (isServed || !isOwnBranch(writer, branch));

/** Gives the function that says whether a path is that of a post, a page or one of their files. In doubt it is not. */
export function contentFilter(site: Site): (file: string) => boolean {
  const { place, config, format, files } = site;
  const themes = isWithin(asFolder(config.themeDir), format.articles) ? format.theme : asFolder(config.themeDir);

  const isSetUp = (file: string): boolean =>
    hasDotPart(file) || isConfigFile(place, file) || format.configTexts.has(file) || isWithin(themes, file);
  const isContentByPath = (file: string): boolean => !isSetUp(file) && format.isContent(file);

  // A config or a template can be a link to a file that lies among the posts.
  const linked = [...files].flatMap(([file, { linkedTo }]) => (linkedTo && !isContentByPath(file) ? linkedTo : []));
  const named = [...configNamesOf(place), ...format.configTexts.keys(), format.theme];
  const targets = [...linked, ...named.flatMap((path) => insideBlog(place.dir, path) || [])];
  return (file) => isContentByPath(file) && !targets.some((target) => isWithin(target, file));
}

/** `site` is the served one, since a write must not be judged by a config that it brings. */
export function requireContent(
  writer: Writer,
  site: Site,
  files: Iterable<string>,
  links: ReadonlySet<string> = new Set(),
): void {
  const isContent = contentFilter(site);
  for (const file of files) {
    if (!links.has(file) && isContent(file)) continue;
    const what = links.has(file) ? "is a link or a submodule" : "is not a post, a page or one of their files";
    throw new Forbidden(
      writer,
      `change ${quoted(file)}, which ${what}`,
      "ask an owner, or leave it out of every commit",
    );
  }
}
