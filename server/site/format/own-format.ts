import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import { fileNameFor, newPostText } from "../../content/new-post.js";
import { quoted, warningAt } from "../../content/problem.js";
import { below, joinPath } from "../../files/file-paths.js";
import { isAttachment, layoutOf, mountsWithArticles, outOfDrafts } from "../../files/layout.js";
import { withHoldBack } from "../posts/hold-back.js";
import type { BlogFormat } from "./format.js";

/** A theme may load these from a static folder, and they would then act for whoever is logged in. */
const pageCode = /\.([cm]?js|css|wasm)$/i;

/** `README.md` is never a post; `readme.md` is one if it has metadata. */
function isFolderNote(file: string, document: Document): boolean {
  return /(^|\/)readme\.\w+$/i.test(file) && Object.keys(document.meta).length === 0;
}

/**
 * Donabe's own format. It is not an `Engine`, since it needs no listing of the whole folder, and reads again only the
 * files that changed.
 */
export const ownFormat = memo((config: Config): BlogFormat => {
  const layout = layoutOf(config);
  const { articles, mounts, folders } = layout;
  return {
    ...layout,
    title: "donabe",
    isOwn: true,
    showsGitUpdates: true,
    configTexts: new Map(),
    configProblems: [],
    origins: new Map(),

    sourceAt(file, info, document) {
      const kind = layout.kindOf(file);
      return kind && !isFolderNote(file, document)
        ? { file, kind, info, document: withHoldBack(config, file, document) }
        : undefined;
    },
    listPages: new Map(),
    ruleFolders: [],
    warningsFor({ file, document }) {
      const folder = /(?:^|\/)(drafts?|private)\//i.exec(below(articles, file) ?? "")?.[1];
      const fix = "move it to _drafts, or add draft: true, if it should not be";
      return folder && !document.draft
        ? [warningAt(1, `this post is public, though its folder is named ${quoted(folder)}; ${fix}`)]
        : [];
    },

    neededFolders: [articles, layout.theme, ...mounts.map(([, folder]) => folder)],
    servedFolders: mountsWithArticles(layout),
    hidesOwnFolder: (file) => layout.isMarkdown(file) && Boolean(below(articles, file)),
    isContent(file) {
      if ((articles !== "" && below(articles, file) !== undefined) || layout.kindOf(file)) return true;
      const isStatic = mounts.some(([, folder]) => folder !== "" && below(folder, file));
      return isStatic ? !pageCode.test(file) : folders.includes("") && isAttachment(file);
    },

    wikiLinksBy: "title",
    newPost: (title, folder, isDraft) => ({
      file: joinPath(articles, folder, `${fileNameFor(title)}.md`),
      text: newPostText(title, isDraft),
    }),
    pagesFolder: joinPath(articles, "_pages"),
    outOfDrafts,
    namingAdvice: "end the name in .md, and do not start it with _",
  };
});
