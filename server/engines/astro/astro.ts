import type { DateTime } from "luxon";
import type { Document } from "../../content/document.js";
import { textOf } from "../../content/metadata/text-of.js";
import { fileNameFor } from "../../content/new-post.js";
import { type Problem, quoted, warningAt } from "../../content/problem.js";
import { asFolder, below, isWithin, joinPath, parentOf, withoutExtension } from "../../files/file-paths.js";
import type { Description, Engine, EngineBlog, Folder } from "../engine.js";
import { withHeadingAfterImports } from "../mdx/heading-after-imports.js";
import { isMarkdown, type MdxSite, rewriteMdx } from "../mdx/mdx.js";
import { fromTop, urlPath } from "../mdx/paths.js";
import { isMedia, pictureOf, usedFiles } from "../mdx/used-files.js";
import { mappingAt, textAt, withDefaults } from "../shared/mappings.js";
import { mounted } from "../shared/published-files.js";
import { type Collection, isUnderscored, readCollections } from "./collections.js";
import { configFiles, readAstroConfig } from "./config.js";
import { rewriteDirectives } from "./directives.js";
import { entryPath, idOf, needsDate, passesFilters } from "./entry-paths.js";
import { listsOf } from "./lists.js";
import { newPostText } from "./new-post.js";
import { type Route, readRoutes } from "./routes.js";
import { settingsOf } from "./settings.js";

export const astro: Engine = {
  name: "astro",
  title: "Astro",
  sign: "astro.config.mjs, .js or .ts",
  recognise: (folder) => configFiles.find((file) => folder.has(file)),
  read: (folder, own) => readBlog(folder, own.articleDir === undefined ? undefined : asFolder(own.articleDir)),
};

const nameForPosts = /blog|post|article|writing|essay|note|news|journal|weekly|^til$/i;

/** A collection with the routes that show it. */
interface Shown extends Collection {
  readonly routes: readonly Route[];
  readonly files: readonly string[];
}

function readBlog(folder: Folder, articleDir: string | undefined): EngineBlog {
  const config = readAstroConfig(folder);
  const { collections: all, problems } = readCollections(folder, config.srcDir);
  const routes = readRoutes(folder, config);
  const pages = fromTop(config.srcDir, "pages");
  const entryIn = ({ folder: top, includes }: Collection, file: string): string | undefined =>
    [below(top, file)].find((entry) => entry !== undefined && isMarkdown(entry) && includes(entry));

  const collections = withChosen(all, articleDir, pages).map((collection): Shown => {
    const own = routes.filter((route) => route.collection === collection.name);
    const usual = { pattern: `${collection.name}/[...slug]`, collection: collection.name, entry: undefined, code: "" };
    const files = [...mounted(folder.files, collection.folder)].flatMap(([, file]) =>
      entryIn(collection, file) ? file : [],
    );
    return { ...collection, files, routes: own.length === 0 && collection.folder === articleDir ? [usual] : own };
  });
  const routed = collections
    .filter((one) => one.routes.some(({ entry }) => entry === undefined))
    .sort((a, b) => b.files.length - a.files.length);
  const main =
    routed.find((one) => one.folder === articleDir) ?? routed.find(({ name }) => nameForPosts.test(name)) ?? routed[0];
  const holdsPosts = (one: Shown): boolean =>
    nameForPosts.test(one.name) || (one === main && !/^(docs|pages?)$/.test(one.name));
  const postsFolder = articleDir ?? main?.folder ?? pages;

  const mdx: MdxSite = {
    isVersion1: false,
    isMdx: (file) => /\.mdx$/i.test(file),
    prepare: rewriteDirectives,
    fileAt: (path, from) => config.filesMeantBy(path, from).find((file) => folder.isListed(file)),
  };
  const pathOf = (path: string): string => urlPath([path], config.hasFinalSlash);
  const redirects = Object.entries(mappingAt(config.options, "redirects"));

  function described(
    file: string,
    document: Document,
    kind: Description["kind"],
    name: string,
    path: string | ((date: DateTime) => string),
  ): Description {
    const aliases =
      typeof path === "string"
        ? redirects.flatMap(([from, to]) => redirectedFrom(from, textAt(to, "destination") ?? textOf(to), path))
        : [];
    return {
      kind,
      name,
      path,
      document: { ...document, slug: undefined, permalink: undefined, aliases: [...document.aliases, ...aliases] },
      image: pictureOf(file, document, mdx),
    };
  }

  function describeEntry(file: string, written: Document, collection: Shown): Description | undefined {
    const entry = entryIn(collection, file);
    if (entry === undefined) return undefined;
    const isPost = holdsPosts(collection) || (entry.startsWith("blog/") && written.dates.length > 0);
    const id = idOf(entry, written.meta);
    const fitting = collection.routes.filter((route) => [undefined, id, withoutExtension(entry)].includes(route.entry));
    const passing = fitting.filter((route) => passesFilters(route, { ...collection.defaults, ...written.meta }));
    const route =
      passing.find((one) => one.entry) ??
      passing.toSorted((a, b) => a.pattern.length - b.pattern.length)[0] ??
      fitting[0];
    if (!route) return undefined;
    const document = withDefaults(written, isPost || route.entry ? {} : { menu: false });
    const isDraft =
      document.draft || passing.length === 0 || (collection.defaults.draft === true && !("draft" in document.meta));
    const dated = (date: DateTime): string => pathOf(entryPath(route, entry, document.meta, date));
    const name = fromTop(collection === main ? "" : collection.name, withoutExtension(entry).replace(/\/index$/, ""));
    const path = needsDate(route) ? dated : pathOf(entryPath(route, entry, document.meta));
    return described(file, { ...document, draft: isDraft }, isPost && !route.entry ? "article" : "page", name, path);
  }

  function describePage(file: string, document: Document): Description | undefined {
    const rest = below(pages, file);
    if (rest === undefined || !isMarkdown(file) || isUnderscored(rest)) return undefined;
    const name = withoutExtension(rest).replace(/\/index$/, "");
    const isPost = name.includes("/") && (document.dates.length > 0 || nameForPosts.test(parentOf(name)));
    return described(file, document, isPost ? "article" : "page", name, pathOf(name === "index" ? "" : name));
  }

  return {
    settings: settingsOf(folder, config, postsFolder),
    problems: [...config.problems, ...problems, ...collections.flatMap(warningIfUnshown)],
    extensions: [".md", ".mdx"],
    dialect: { parser: "github" },
    isSource: (file) =>
      isMarkdown(file) && [pages, ...collections.map((one) => one.folder)].some((top) => isWithin(top, file)),
    describe(file, written) {
      const document = mdx.isMdx(file, written.meta) ? withHeadingAfterImports(written) : written;
      return describePage(file, document) ?? collections.map((one) => describeEntry(file, document, one)).find(Boolean);
    },
    *publishedFiles(posts) {
      yield* mounted(folder.files, config.publicDir);
      for (const file of usedFiles(posts, folder, mdx))
        if (!isWithin(config.publicDir, file) && isMedia(file)) yield [`/_astro/${file}`, file];
    },
    oldLists: (posts) =>
      listsOf(
        routes,
        collections.filter(holdsPosts).flatMap((one) => one.routes),
        posts,
      ),
    newPost(request) {
      const model = main?.files.at(-1);
      const start = joinPath(
        main ? postsFolder : (articleDir ?? joinPath(pages, "posts")),
        request.folder,
        fileNameFor(request.title),
      );
      const extension = main?.includes("post.md") === false ? ".mdx" : ".md";
      return { file: start + extension, text: newPostText(request, model ? folder.document(model) : undefined) };
    },
    ...(main?.defaults.draft === true && { draftMark: { key: "draft", draft: "true", published: "false" } }),
    rewrite: (body, context) => rewriteMdx(body, context, mdx),
  };
}

/** A folder that donabe's own config names is published, whether or not it is known as a collection. */
function withChosen(
  collections: readonly Collection[],
  folder: string | undefined,
  pages: string,
): readonly Collection[] {
  if (folder === undefined || isWithin(pages, folder) || collections.some((one) => isWithin(folder, one.folder)))
    return collections;
  const name = folder.split("/").at(-1) || "posts";
  return [...collections, { name, folder, defaults: {}, includes: (entry) => !isUnderscored(entry) }];
}

function warningIfUnshown({ name, folder, routes, files: [file] }: Shown): Problem[] {
  if (routes.length > 0 || !file || !nameForPosts.test(name)) return [];
  const message = `no route was found that shows the collection ${quoted(name)}, so it is not published; to publish it, set articleDir: ${folder}`;
  return [{ file, ...warningAt(1, message) }];
}

/** The old path that a redirect leads from to `path`. Both of its sides may end in one parameter. */
function redirectedFrom(from: string, to: string, path: string): string[] {
  const [start = "", ...parameters] = to.split("[");
  if (parameters.length === 0) return fromTop(to) === fromTop(path) ? [from] : [];
  return path.startsWith(start) && parameters.length === 1 ? [`${from.split("[")[0]}${path.slice(start.length)}`] : [];
}
