// A folder of markdown that no known engine builds: a Next.js or Gatsby blog, a converter's output, or notes.

import countBy from "lodash/countBy.js";
import type { Config } from "../../../content/config.js";
import type { Document } from "../../../content/document.js";
import { heldBack } from "../../../content/document.js";
import { fileNameFor } from "../../../content/new-post.js";
import { quoted } from "../../../content/problem.js";
import {
  asFolder,
  below,
  foldersUpFrom,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import { createUrls } from "../../../files/url-spelling.js";
import type { Engine, OldList, UnplacedDescription } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { fromTop } from "../../kit/paths.js";
import { withHeadingAfterImports } from "../../syntax/mdx/heading-after-imports.js";
import type { MdxSite } from "../../syntax/mdx/mdx.js";
import { rewriteMdx } from "../../syntax/mdx/mdx.js";
import { pictureOf, usedFiles } from "../../syntax/mdx/used-files.js";
import { withAstroDates } from "../astro/dates.js";

export const isReadme = (file: string): boolean => /(^|\/)readme\.\w+$/i.test(file);
export const isPlainMarkdown = (file: string): boolean => /\.(mdx?|markdown)$/i.test(file);

export const plainMdx = (fileAt: MdxSite["fileAt"], readConfig: MdxSite["readConfig"]): MdxSite => ({
  isVersion1: false,
  isMdx: (file) => /\.mdx$/i.test(file),
  prepare: asWritten,
  readConfig,
  fileAt,
});

/** If a blog has folders for both posts and pages, as a converter makes them, these folders are no categories. */
const kindFolder = /^(?:posts?|blog|pages?)\//;

export const usualPage = /^(about|now|uses|contact|colophon|privacy|imprint|resume|cv)(\/index)?$/i;

const asWritten = (text: string): string => text;

export const plain: Engine = {
  name: "plain",
  title: "a plain folder",
  sign: "",
  // A plain folder may hold private notes, so it is never recognised, and is served only if the config says so.
  recognise: () => undefined,

  read(folder, own) {
    const top = asFolder(own.articleDir ?? ".");
    const isSource = (file: string): boolean =>
      isPlainMarkdown(file) && Boolean(below(top, file)) && !lastPartOf(file).startsWith("_");
    const postsIn = countBy(folder.files.filter(isSource).flatMap((file) => foldersUpFrom(parentOf(file))));

    const hasPagesApart = [
      ["post", "posts", "blog"],
      ["page", "pages"],
    ].every((names) => names.some((name) => postsIn[joinPath(top, name)]));

    const base = own.url ? createUrls(own.url).base : "";
    function fileAt(path: string, from: string): string | undefined {
      const [, alias, rest = ""] =
        /^(@\/|~\/)?(.*)$/s.exec(path.startsWith(`${base}/`) ? path.slice(base.length) : path) ?? [];
      // Gatsby takes a picture's address from the post's folder, even one that starts with a slash.
      const fromRoot = ["public", "static", "", parentOf(from)];
      const starts = alias ? ["src", ""] : path.startsWith("/") ? fromRoot : [parentOf(from)];
      return starts.map((start) => fromTop(start, rest)).find(folder.isListed);
    }
    const mdx = plainMdx(fileAt, folder.readConfig);

    function describe(file: string, written: Document): UnplacedDescription | undefined {
      if (!isSource(file)) return undefined;
      const whole = below(top, file) ?? file;
      const path = hasPagesApart ? whole.replace(kindFolder, "") : whole;
      const dated = withAstroDates(mdx.isMdx(file, written.meta) ? withHeadingAfterImports(written) : written);
      const hiding = /(?:^|\/)(drafts?|_drafts|private)\//i.exec(whole)?.[1];
      const document = hiding
        ? heldBack(dated, `its folder is named ${quoted(hiding)}; move it out to publish it`)
        : dated;
      const category = parentOf(path);
      const image = pictureOf(file, document, mdx);
      const stem = withoutExtension(path);
      // Alone in its folder, a README with a title is that folder's post, and so is Next.js's `page.mdx`.
      const isAlone = category !== "" && postsIn[parentOf(file)] === 1;
      const isFolderPost =
        isAlone && (isReadme(file) ? document.title !== undefined : /^\+?page$/.test(lastPartOf(stem)));
      if (!isFolderPost && (isReadme(file) || stem === "index")) return { kind: "introduction", category, document };
      const isPage =
        (hasPagesApart ? /^(_pages|pages?)\// : /^_pages\//).test(whole) ||
        [textAt(document.meta, "type"), textAt(document.meta, "layout")].includes("page") ||
        (document.dates.length === 0 && usualPage.test(isFolderPost ? category : stem));
      const kind = isPage ? "page" : "article";
      const named = isFolderPost ? `${category}/index.md` : path;
      return {
        kind,
        document,
        image,
        ...(isFolderPost && { ownFolder: parentOf(file) }),
        ...(named !== whole && { namedAs: joinPath(top, named) }),
      };
    }

    return {
      settings: { articleDir: { value: ".", from: "the default for a plain folder" } },
      problems: [],
      extensions: [".md", ".mdx", ".markdown"],
      dialect: { parser: "github" },
      isSource,
      describe,
      *publishedFiles(posts, isOpen) {
        for (const file of usedFiles(posts, folder, mdx, isOpen)) {
          const asStatic = below("public", file) ?? below("static", file);
          const amongPosts = below(top, file);
          yield [asStatic ? `/${asStatic}` : amongPosts ? `/article/${amongPosts}` : `/${file}`, file];
        }
      },
      oldLists: () => listsAbove(own.permalink),
      newPost: ({ title, folder: subfolder, isDraft, now }) => ({
        file: joinPath(top, subfolder, `${fileNameFor(title)}.md`),
        text: yamlFrontMatter({ title, date: now.toISO({ precision: "second" }), ...(isDraft && { draft: true }) }),
      }),
      rewrite: (body, context) => rewriteMdx(body, context, mdx),
    };
  },
};

/** Posts at `/blog/NAME` had their list at `/blog`. */
function listsAbove(permalink: Config["permalink"] | undefined): OldList[] {
  const patterns = typeof permalink === "string" ? [permalink] : Object.values(permalink ?? {});
  return patterns.map((pattern) => {
    const path = pattern.replace(/\/[^/]*:.*/s, "");
    return {
      path,
      to: { view: "index" },
      pagePath: (page) => `${path}/page/${page}`,
      feeds: ["rss.xml", "feed.xml", "atom.xml"].map((name) => `${path}/${name}`),
    };
  });
}
