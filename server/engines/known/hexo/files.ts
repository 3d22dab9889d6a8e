// Which of a blog's files Hexo takes for posts, for pages, and for files to copy.

import { posix } from "node:path";
import { warningAt } from "../../../content/problem.js";
import { below, isHtml, joinPath, withoutExtension } from "../../../files/file-paths.js";
import type { EngineBlog, Folder, PublishedFile } from "../../engine.js";
import { globMatcher, treeMatcher } from "../../kit/globs.js";
import { flagAt } from "../../kit/mappings.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { isAudio, isImage, isVideo } from "../../syntax/shortcodes/arguments.js";
import type { HexoConfig } from "./config.js";

export const extensions = [".md", ".markdown", ".mkd", ".mkdn", ".mdwn", ".mdtxt", ".mdtext", ".html", ".htm"];

/** What Hexo publishes only after a renderer has turned it into something else. */
const template = /\.(ejs|swig|njk|j2|pug|jade|styl|stylus|s[ac]ss|less|ya?ml)$/i;
const otherMarkup = /\.(adoc|asciidoc|org|rst|textile)$/i;
const isHidden = (path: string): boolean => /(^|\/)[_.]/.test(path);
const isTemporary = (path: string): boolean => /[%~]$/.test(path);

export interface HexoPlace {
  readonly file: string;
  readonly kind: "post" | "draft" | "page";
  /** The file's path below the folder of posts, drafts or pages, according to its kind. */
  readonly path: string;
}

interface HexoFiles extends Pick<EngineBlog, "publishedFiles" | "problems"> {
  placeOf(file: string): HexoPlace | undefined;
}

/** Hexo leaves its glob library's defaults alone, by which `[!x]` stands for either `!` or `x`. */
const asMicromatch = { posix: undefined };

export function hexoFiles(folder: Folder, config: HexoConfig): HexoFiles {
  const isSkipped = globMatcher(config.list("skip_render"), asMicromatch);
  const isIncluded = globMatcher(config.list("include"), asMicromatch);
  const isExcluded = globMatcher(config.list("exclude"), asMicromatch);
  // To Hexo, a pattern that starts with `!` excludes every page and file but those that it matches.
  const isExcludedPage = globMatcher(config.list("exclude"), { ...asMicromatch, nonegate: false });
  const isIgnored = treeMatcher(config.list("ignore"), asMicromatch);
  const hasAssetFolders = flagAt(config.values, "post_asset_folder");
  const tops = [config.posts, joinPath(config.source, "_drafts"), config.source];
  const inSource = (file: string): string => below(config.source, file) ?? file;
  const isLeftOut = (file: string, path: string): boolean =>
    isTemporary(file) || isIgnored(file) || isExcludedPage(path) || (isHidden(path) && !isIncluded(path));

  /** Says whether a file lies among the posts, the drafts or the pages, without regard to its extension. */
  function locate(file: string): HexoPlace | undefined {
    const [post, draft, page] = tops.map((top) => below(top, file));
    const path = draft ?? post;
    if (path === undefined)
      return page === undefined || isLeftOut(file, page) ? undefined : { file, kind: "page", path: page };
    // Hexo does not apply `exclude` to posts, but a writer who lists one there means to hide it.
    if (isHidden(path) || isTemporary(path) || isIgnored(file) || isExcluded(inSource(file))) return undefined;
    return { file, kind: draft === undefined ? "post" : "draft", path };
  }

  function placeOf(file: string): HexoPlace | undefined {
    if (!extensions.includes(posix.extname(file).toLowerCase()) || isSkipped(inSource(file))) return undefined;
    const place = locate(file);
    if (!place || !isHtml(file)) return place;
    if (place.kind !== "page") return hasAssetFolders && !isHtml(config.text("new_post_name")) ? undefined : place;
    // HTML without front matter, such as a search engine's proof of ownership, is served as it is.
    return folder.document(file)?.form === "none" ? undefined : place;
  }

  const needsRenderer = (file: string): boolean =>
    (template.test(file) || otherMarkup.test(file)) && !isSkipped(inSource(file));

  function* publishedFiles(posts: readonly PostInfo[]): Iterable<PublishedFile> {
    for (const [path, file] of mounted(folder.files, config.source))
      if (locate(file)?.kind === "page" && !placeOf(file) && !needsRenderer(file)) yield [path, file];
    for (const post of hasAssetFolders ? posts : []) {
      if (post.kind !== "article") continue;
      const assets = withoutExtension(post.file);
      for (const [path, file] of mounted(folder.files, assets, post.path.replace(/\.html?$/, "")))
        if (!isLeftOut(file, below(assets, file) ?? file) && !placeOf(file) && !otherMarkup.test(file))
          yield [path, file];
    }
    // Posts often show pictures that their writer keeps in the theme.
    for (const [path, file] of mounted(folder.files, `${config.theme}/source`))
      if (!isHidden(path) && !isIgnored(file) && (isImage(file) || isVideo(file) || isAudio(file))) yield [path, file];
  }

  const unrendered = folder.files.filter(
    (file) => otherMarkup.test(file) && needsRenderer(file) && (locate(file)?.kind ?? "draft") !== "draft",
  );
  const message = "this is not published, because donabe renders only markdown and HTML; convert it, as with pandoc";
  return { placeOf, publishedFiles, problems: unrendered.map((file) => ({ file, ...warningAt(1, message) })) };
}
