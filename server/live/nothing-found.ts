import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { lenientSettingsOf } from "../content/lenient-settings.js";
import { inFile, type Problem, quoted, warningAt } from "../content/problem.js";
import { ownConfigName } from "../files/blog-folder.js";
import { hasUrl } from "../files/layout.js";
import type { BlogFiles } from "./blog-reading.js";

const usualFolders = ["_posts", "docs/_posts", "source/_posts", "content/posts", "content/blog", "content", "posts"];

export const isEmptyBlog = ({ sources }: Pick<BlogFiles, "sources">): boolean => {
  for (const { kind } of sources.values()) if (hasUrl(kind)) return false;
  return true;
};

export const saysNothingFound = ({ message }: Problem): boolean =>
  /^(no post was found|there is no (markdown post|folder)) /.test(message);

/** What was looked for in a folder that has no post or page, and what to do. */
export async function nothingFound(blog: Omit<BlogFiles, "problems">): Promise<Problem[]> {
  if (!isEmptyBlog(blog)) return [];
  const { place, configFile, format, tree } = blog;
  const has = (folder: string): boolean => existsSync(join(place.dir, folder));
  const report = (message: string): Problem[] =>
    inFile(place.configFile, [warningAt(configFile.lineOf("articleDir"), message)]);
  if (!format.isOwn)
    return report(
      `no post was found by ${format.title}'s rules in ${quoted(format.articles || ".")}; if they lie elsewhere, set engine and articleDir in ${ownConfigName}`,
    );

  const { isPlainMarkdown, isReadme } = await import("../engines/known/plain/plain.js");
  const { recognise, signs } = await import("./engine-blog.js");
  const here = recognise(tree);
  const folders = readdirSync(place.dir, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name),
  );
  const [inside] = folders.slice(0, 100).flatMap(({ name }) => {
    const title = recognise(tree, `${name}/`)?.engine.title;
    return title ? `${quoted(name)} looks like ${title}'s, so name that folder instead` : [];
  });
  const usual = usualFolders.find(has);
  const create = has(format.articles)
    ? 'make one with: donabe new "A title"'
    : "create it, or set articleDir to where the posts are (. for this folder)";
  const isUnset = !has(place.configFile) && !has(format.articles);
  const hasMarkdown = async (): Promise<boolean> =>
    [...(await tree.list([""])).keys()].some((file) => isPlainMarkdown(file) && !isReadme(file));
  const adopt =
    isUnset &&
    !here &&
    !inside &&
    (await hasMarkdown()) &&
    "its markdown files may be private notes, so none is served; to make them a blog, run this in its folder: donabe adopt";
  const fix = here
    ? `set engine: ${here.engine.name}`
    : (inside ?? (adopt || (usual ? `set articleDir: ${usual}` : create)));
  const missing = has(format.articles)
    ? `there is no markdown post in ${quoted(format.articles || ".")}`
    : `there is no folder ${quoted(format.articles)}`;
  const wasRecognised = here || lenientSettingsOf(blog.config).engine !== undefined || has(place.configFile);
  return report(`${missing}${wasRecognised ? "" : `, and no sign of ${signs().join(", ")}`}; ${fix}`);
}
