import { configNamesOf, insideBlog, isConfigFile } from "../../files/blog-folder.js";
import { asFolder, hasDotPart, isWithin } from "../../files/file-paths.js";
import type { Site } from "../../site/site.js";

/** Gives the function that says whether a path is that of a post, a page or one of their files. In doubt it is not. */
export function contentFilter(site: Site): (file: string) => boolean {
  const { place, layout, config, format, files } = site;
  const themes = isWithin(asFolder(config.themeDir), layout.articles) ? layout.theme : asFolder(config.themeDir);

  const isSetUp = (file: string): boolean =>
    hasDotPart(file) || isConfigFile(place, file) || format.configTexts.has(file) || isWithin(themes, file);
  const isContentByPath = (file: string): boolean => !isSetUp(file) && format.isContent(file);

  // A config or a template can be a link to a file that lies among the posts.
  const linked = [...files].flatMap(([file, { linkedTo }]) => (linkedTo && !isContentByPath(file) ? linkedTo : []));
  const named = [...configNamesOf(place), ...format.configTexts.keys(), layout.theme];
  const targets = [...linked, ...named.flatMap((path) => insideBlog(place.dir, path) || [])];
  return (file) => isContentByPath(file) && !targets.some((target) => isWithin(target, file));
}
