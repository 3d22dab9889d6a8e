import { configNamesOf, insideBlog, isConfigFile } from "../../files/blog-folder.js";
import { asFolder, below, hasDotPart, isWithin } from "../../files/file-paths.js";
import type { Site } from "../../site/site.js";

/** What a post shows or offers, and no generator reads as settings or runs. */
const attachment =
  /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp|tiff?|heic|mp[34]|m4[av]|aac|og[agv]|opus|wav|flac|webm|mov|vtt|pdf|epub|zip|gz|od[tsp]|docx?|xlsx?|pptx?)$/i;
/** What a generator may take as a folder's settings or as a template, even beside the posts. */
const settingsOrTemplate = /\.(ya?ml|toml|json|liquid|njk|11tydata\.\w+)$/i;
/** Where generators keep templates, includes and data. */
const machinery =
  /(^|\/)_(includes|layouts|data|plugins|sass)\/|^(src\/)?(themes?|layouts|templates|components|config|data)\//i;
/** A theme may load these from a static folder, and they would then act for whoever is logged in. */
const pageCode = /\.([cm]?js|css|wasm)$/i;

/** Gives the function that says whether a path is that of a post, a page or one of their files. In doubt it is not. */
export function contentFilter(site: Site): (file: string) => boolean {
  const { place, layout, config, engine, files } = site;
  const themes = isWithin(asFolder(config.themeDir), layout.articles) ? layout.theme : asFolder(config.themeDir);

  function isContentByPath(file: string): boolean {
    if (hasDotPart(file) || isConfigFile(place, file) || engine?.configTexts.has(file) || isWithin(themes, file))
      return false;
    const isAmongPosts = layout.articles !== "" && below(layout.articles, file) !== undefined;
    if (!engine && (isAmongPosts || layout.kindOf(file))) return true;
    if (!engine) {
      const isStatic = layout.mounts.some(([, folder]) => folder !== "" && below(folder, file));
      return isStatic ? !pageCode.test(file) : layout.folders.includes("") && attachment.test(file);
    }
    if (machinery.test(isAmongPosts ? `/${below(layout.articles, file)}` : file)) return false;
    return (
      layout.kindOf(file) !== undefined || attachment.test(file) || (isAmongPosts && !settingsOrTemplate.test(file))
    );
  }

  // A config or a template can be a link to a file that lies among the posts.
  const linked = [...files].flatMap(([file, { linkedTo }]) => (linkedTo && !isContentByPath(file) ? linkedTo : []));
  const named = [...configNamesOf(place), ...(engine?.configTexts.keys() ?? []), layout.theme];
  const targets = [...linked, ...named.flatMap((path) => insideBlog(place.dir, path) || [])];
  return (file) => isContentByPath(file) && !targets.some((target) => isWithin(target, file));
}
