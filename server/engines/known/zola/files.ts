import { joinPath, parentOf } from "../../../files/file-paths.js";
import type { PublishedFile } from "../../engine.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { sectionPath } from "./permalinks.js";
import { isInDraftSection } from "./sections.js";
import type { ZolaSite } from "./site.js";

/** What editors leave behind, which Zola skips. */
const editorFile = /\.(swp|swx|tmp|bck|kate-swp)$|~$|\/#[^/]*$/;

/** The files in a folder of `content`, at their places below `path`. */
export function colocatedFiles(site: ZolaSite, folder: string, path: string): PublishedFile[] {
  return [...mounted(site.folder.files, folder, path)].filter(
    ([, file]) => !file.endsWith(".md") && !editorFile.test(file) && !site.isIgnored(file),
  );
}

/** The published files: those in `static`, and in `content` those below an `index.md` or beside an `_index.md`. */
export function* publishedFiles(site: ZolaSite, posts: readonly PostInfo[]): Generator<PublishedFile> {
  for (const { file, path } of posts) {
    if (site.pageAt(file)?.form === "colocated") yield* colocatedFiles(site, parentOf(file), path);
  }
  for (const section of site.pages) {
    if (section.form !== "section" || isInDraftSection(site, section.path)) continue;
    const folder = parentOf(section.file);
    const files = colocatedFiles(site, folder, sectionPath(site, section.path, section.language));
    yield* files.filter(([, file]) => parentOf(file) === folder);
  }
  for (const root of site.roots) {
    yield* [...mounted(site.folder.files, joinPath(root, "static"))].filter(([, file]) => !site.isIgnored(file));
  }
}
