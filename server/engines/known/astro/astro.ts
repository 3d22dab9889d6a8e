import type { DateTime } from "luxon";
import type { Document } from "../../../content/document.js";
import { heldBack } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { canonicalKey, isList } from "../../../content/metadata/values.js";
import { fileNameFor } from "../../../content/new-post.js";
import { warningAt } from "../../../content/problem.js";
import { below, isWithin, joinPath, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Description, Engine, EngineBlog, Folder, NewPost } from "../../engine.js";
import { mappingAt, textAt, withDefaults } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { chosenPostsFolder, fromTop, urlPath } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { withHeadingAfterImports } from "../../syntax/mdx/heading-after-imports.js";
import { isMarkdown, type MdxSite, rewriteMdx } from "../../syntax/mdx/mdx.js";
import { isMedia, pictureOf, usedFiles } from "../../syntax/mdx/used-files.js";
import { defaultsOf, isUnderscored } from "./collections.js";
import { configFiles, readAstroConfig } from "./config.js";
import { withAstroDates, withFilterDates } from "./dates.js";
import { rewriteDirectives } from "./directives.js";
import { entryOf, entryPath, needsDate, statedPath } from "./entry-paths.js";
import { readFilters, whyHidden } from "./filters.js";
import { listsOf } from "./lists.js";
import { pageParameter, type Route } from "./routes.js";
import { settingsOf } from "./settings.js";
import { entryIn, holdsPosts, nameForPosts, readContent, type Shown } from "./shown-collections.js";

export const astro: Engine = {
  name: "astro",
  title: "Astro",
  sign: "astro.config.mjs, .js or .ts",
  recognise: (folder) => configFiles.find((file) => folder.has(file)),
  read: (folder, own) => readBlog(folder, chosenPostsFolder(own)),
};

function readBlog(folder: Folder, articleDir: string | undefined): EngineBlog {
  const config = readAstroConfig(folder);
  const { collections, main, routes, problems } = readContent(folder, config, articleDir);
  const filters = readFilters(folder, collections, routes);
  const pages = fromTop(config.srcDir, "pages");

  const mdx: MdxSite = {
    isVersion1: false,
    isMdx: (file) => /\.mdx$/i.test(file),
    prepare: rewriteDirectives,
    readConfig: folder.readConfig,
    fileAt: (path, from) => config.filesMeantBy(path, from).find((file) => folder.isListed(file)),
    components: folder.files.filter((file) => isWithin(config.srcDir, file) && /\.(astro|[jt]sx)$/.test(file)),
  };
  const pathOf = (path: string): string => urlPath([path], config.hasFinalSlash);
  const redirects = Object.entries(mappingAt(config.options, "redirects"));

  /** With what the config's redirects and integrations mean for a page or an entry. */
  function completed(file: string, { document, path, ...rest }: Description): Description {
    const aliases =
      typeof path === "string"
        ? redirects.flatMap(([from, to]) => redirectedFrom(from, textAt(to, "destination") ?? textOf(to), path))
        : [];
    const isReplaced = typeof path === "string" && redirects.some(([from]) => fromTop(from) === fromTop(path));
    const obstacle =
      (isReplaced && "redirects its URL; remove that") ||
      (!config.mayBuildMdx && mdx.isMdx(file, document.meta) && "has no integration for MDX; add @astrojs/mdx");
    const shown = obstacle ? heldBack(document, `${config.file} ${obstacle} to publish it`) : document;
    return {
      ...rest,
      path,
      document: { ...shown, slug: undefined, permalink: undefined, aliases: [...document.aliases, ...aliases] },
      image: pictureOf(file, document, mdx),
    };
  }

  function describeEntry(file: string, written: Document, collection: Shown): Description | undefined {
    const path = entryIn(collection, file);
    if (path === undefined) return undefined;
    const entry = entryOf(collection, path, written);
    const fitting = collection.routes
      .filter((route) => [undefined, entry.id, withoutExtension(path)].includes(route.entry))
      .sort((a, b) => rankOf(a) - rankOf(b) || a.pattern.length - b.pattern.length);
    const verdicts = fitting.map((route) => ({ route, ...filters.verdictOn(collection, route, entry) }));
    const chosen = verdicts.find((one) => !one.hidden?.isCertain) ?? verdicts[0];
    if (!chosen) return undefined;
    const { route, hidden, dateKeys, parameters } = chosen;

    const isDatedPost = written.dates.length > 0 && (holdsPosts(collection) || path.startsWith("blog/"));
    const isPost = !route.entry && (isDatedPost || (collection === main && holdsPosts(collection)));
    const document = {
      ...withFilterDates(withDefaults(written, isPost || route.entry ? {} : { menu: false }), dateKeys),
      draft: written.draft || hidden !== undefined || entry.meta.draft === true,
      unlisted: written.unlisted || (isPost && filters.isUnlisted(collection, entry)),
      heldBy: hidden && !written.draft ? warningAt(1, whyHidden(route, hidden)) : written.heldBy,
    };
    const name = fromTop(collection === main ? "" : collection.name, withoutExtension(path).replace(/\/index$/, ""));
    const stated = statedPath(route, entry, parameters);
    const pathAt = (date?: DateTime): string => pathOf(stated ?? entryPath(route, entry, date));
    return { kind: isPost ? "article" : "page", name, document, path: needsDate(route, entry) ? pathAt : pathAt() };
  }

  function describePage(file: string, document: Document): Description | undefined {
    const rest = below(pages, file);
    if (rest === undefined || !isMarkdown(file) || isUnderscored(rest)) return undefined;
    const name = withoutExtension(rest).replace(/\/index$/, "");
    const isPost = name.includes("/") && (document.dates.length > 0 || nameForPosts.test(parentOf(name)));
    return { kind: isPost ? "article" : "page", name, document, path: pathOf(name === "index" ? "" : name) };
  }

  const derived = settingsOf(folder, config, articleDir ?? main?.folder ?? pages);
  return {
    settings: derived.settings,
    problems: [...config.problems, ...problems, ...derived.problems, ...filters.problems],
    extensions: [".md", ".mdx"],
    dialect: { parser: "github" },
    // A list's filter may look into each entry's body, and which entries it lets through says whether it hides any.
    hasRulesInBody: () => true,
    isSource: (file) =>
      isMarkdown(file) && [pages, ...collections.map((one) => one.folder)].some((top) => isWithin(top, file)),
    describe(file, written) {
      const document = withAstroDates(mdx.isMdx(file, written.meta) ? withHeadingAfterImports(written) : written);
      const found =
        describePage(file, document) ?? collections.map((one) => describeEntry(file, document, one)).find(Boolean);
      return found && completed(file, found);
    },
    *publishedFiles(posts, isOpen) {
      yield* mounted(folder.files, config.publicDir);
      for (const file of usedFiles(posts, folder, mdx, isOpen))
        if (!isWithin(config.publicDir, file) && isMedia(file)) yield [`/_astro/${file}`, file];
    },
    oldLists: (posts) => listsOf(routes, collections, posts),
    newPost(request) {
      const model = main?.files.at(-1);
      const top = articleDir ?? main?.folder ?? joinPath(pages, "posts");
      const start = joinPath(top, request.folder, fileNameFor(request.title));
      const extension = main?.includes("post.md") === false ? ".mdx" : ".md";
      return { file: start + extension, text: newPostText(request, model ? folder.document(model) : undefined) };
    },
    ...(main && defaultsOf(main).draft === true && { draftMark: { key: "draft", draft: "true", published: "false" } }),
    rewrite: (body, context) => rewriteMdx(body, context, mdx),
  };
}

/** Orders routes: one for a single entry comes first, and one that may be a list of whole posts comes last. */
const rankOf = ({ entry, pattern }: Route): number =>
  entry ? 0 : pageParameter.test(pattern) || /(year|month)\]$/.test(pattern) ? 2 : 1;

/** The old path that a redirect leads from to `path`. Both of its sides may end in one parameter. */
function redirectedFrom(from: string, to: string, path: string): string[] {
  const [start = "", ...parameters] = to.split("[");
  if (parameters.length === 0) return fromTop(to) === fromTop(path) ? [from] : [];
  return path.startsWith(start) && parameters.length === 1 ? [`${from.split("[")[0]}${path.slice(start.length)}`] : [];
}

/** A schema is code, so the keys that it may demand are taken from `model`, a post that it accepts. */
function newPostText({ title, isDraft, now }: NewPost, model: Document | undefined): string {
  const dateKey = model?.dates[0]?.key;
  const kept = (model?.entries ?? []).flatMap(({ key, value }) => {
    if (canonicalKey(key) === dateKey) return [[key, now.toISO({ precision: "second" })]];
    if (/^(description|summary|excerpt)$/.test(key)) return [[key, ""]];
    if (/^(author|layout|category)$/.test(key)) return [[key, value]];
    return key === "tags" && isList(value) ? [[key, []]] : [];
  });
  const date = dateKey ? {} : { pubDate: now.toISODate() };
  return yamlFrontMatter({ title, ...date, ...Object.fromEntries(kept), draft: isDraft });
}
