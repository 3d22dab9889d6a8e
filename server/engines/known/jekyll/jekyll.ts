import { posix } from "node:path";
import { DateTime } from "luxon";
import type { Config } from "../../../content/config.js";
import { heldBack } from "../../../content/document.js";
import { textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Engine, EngineBlog, Folder, Probe } from "../../engine.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { chosenPostsFolder } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { isFeedTemplate } from "../../syntax/liquid/list-templates.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import { jekyllSlug } from "../../syntax/liquid/slugs.js";
import { configFiles, readJekyllConfig } from "./config.js";
import { datedName, describe, hasFrontMatter, isMarkdown, titleFrom } from "./describe.js";
import { editingRules } from "./editing.js";
import { reasonFinder } from "./held-back.js";
import { oldLists } from "./lists.js";
import { collectionFilePath, fillPattern, patternOf, permalinkFaults } from "./permalinks.js";
import { isPost, type JekyllPlace, placeFinder } from "./places.js";
import { readPlugins } from "./plugins.js";
import { rewriter } from "./rewrite.js";
import { type MenuPage, settingsOf } from "./settings.js";

/** Files of these kinds are never text, so they need not be opened to look for front matter. */
const binaryFiles = /\.(png|jpe?g|gif|webp|avif|ico|bmp|tiff?|pdf|zip|gz|mp[34]|webm|mov|ogg|wav|woff2?|[ot]tf|eot)$/i;

/**
 * Whether the blog is built with a JavaScript framework. The starters of those keep posts in `_posts` too, and Jekyll's
 * rules would serve all of their code.
 */
const isFrameworks = (folder: Probe): boolean =>
  /"(next|gatsby|nuxt|@sveltejs\/kit)"\s*:/.test(folder.readConfig("package.json") ?? "");

export const jekyll: Engine = {
  name: "jekyll",
  title: "Jekyll",
  sign: "_config.yml or _posts/",
  recognise: (folder) =>
    configFiles.find((path) => folder.has(path)) ??
    (folder.has("_posts") && !isFrameworks(folder) ? "_posts" : undefined),
  read,
};

function read(folder: Folder, own: Partial<Config>): EngineBlog {
  const config = readJekyllConfig(folder);
  const ownPosts = chosenPostsFolder(own);
  const placeOf = placeFinder(config, ownPosts);
  const plugins = readPlugins(config);
  const extensions = [...config.markdownExtensions, ".html", ".htm"];
  const isText = (file: string): boolean => extensions.includes(posix.extname(file).toLowerCase());
  const isTemplate = (file: string): boolean => {
    const document = binaryFiles.test(file) ? undefined : folder.document(file);
    return document !== undefined && hasFrontMatter(document);
  };
  const placed = folder.files.flatMap((file) => {
    const place = placeOf(file);
    return place ? [{ file, place }] : [];
  });

  function isSource(file: string): boolean {
    const place = isText(file) && placeOf(file);
    if (!place) return false;
    return isPost(place) || isMarkdown(config, file) || !folder.isListed(file) || isTemplate(file);
  }

  const feeds = (): string[] =>
    placed.flatMap(({ file, place }) => {
      const document = place.type === "pages" && /\.(xml|atom|rss|json)$/.test(file) && folder.document(file);
      if (!document || !hasFrontMatter(document) || !isFeedTemplate(document)) return [];
      return fillPattern(textAt(document.meta, "permalink") ?? place.path);
    });

  /** What Jekyll makes of the texts in some places. */
  const textsIn = (isWanted: (place: JekyllPlace) => boolean) =>
    placed.flatMap(({ file, place }) => {
      const own = isWanted(place) && isText(file) ? folder.document(file) : undefined;
      const found = own && describe(config, place, plugins.heed(own, place.path));
      if (!found) return [];
      return { file, place, own, path: found.path, document: found.kind === "list" ? own : found.document };
    });
  const whyHeld = reasonFinder(config, plugins, () => textsIn(({ type }) => type === "posts"));

  const describeFile: EngineBlog["describe"] = (file, own) => {
    const place = isText(file) ? placeOf(file) : undefined;
    const found = place && describe(config, place, plugins.heed(own, place.path));
    if (!found || found.kind === "list") return found;
    const reason = whyHeld(file, place, found.document);
    return reason ? { ...found, document: heldBack(found.document, reason) } : found;
  };

  const pages = textsIn((place) => !isPost(place)).flatMap(({ file, place, own, path, document }): MenuPage[] => {
    const isHidden = own.unreadable || document.draft || document.unlisted || document.expires || isScheduled(document);
    if (isHidden || whyHeld(file, place, document)) return [];
    const url = typeof path === "string" ? path : path(DateTime.now());
    const title = document.title ?? titleFrom(withoutExtension(lastPartOf(file)));
    return [{ place, title, url, order: Number(document.meta.order) }];
  });

  const unpublished = placed.flatMap(({ file, place }): Problem[] => {
    const reason = place.type === "posts" && whyNoPost(file, isText(file));
    return reason ? [{ file, ...warningAt(1, `not published, because ${reason}`) }] : [];
  });

  const isUsed = (pattern: string): boolean =>
    textsIn(({ type }) => type !== "pages" && type !== "drafts")
      .filter(({ own }) => !own.draft && !textAt(own.meta, "permalink"))
      .some(({ place, document }) => (textAt(document.meta, "permalink") ?? patternOf(config, place)) === pattern);

  return {
    settings: settingsOf(config, pages),
    problems: [...config.problems, ...plugins.problems, ...unpublished],
    settingMistakes: own.permalink ? [] : permalinkFaults(config, isUsed),
    dataFolder: config.dataFolder,
    // The Chirpy theme takes the date of the last change from git with a plugin file of its own.
    showsGitUpdates:
      config.plugins.has("jekyll-last-modified-at") ||
      [...mounted(folder.files, config.pluginsFolder)].some(([name]) => /last[-_]?mod/.test(name)),
    ruleFolders: [config.pluginsFolder],
    extensions,
    dialect: { parser: config.isKramdown ? "kramdown" : "github" },
    isSource,
    describe: describeFile,
    *publishedFiles(posts) {
      for (const post of config.plugins.has("jekyll-postfiles") ? posts : []) {
        const isInOwnFolder = post.kind === "article" && placeOf(post.file)?.inner.includes("/");
        const beside = isInOwnFolder ? [...mounted(folder.files, parentOf(post.file), parentOf(post.path))] : [];
        yield* beside.filter(([, file]) => !isText(file) && post.document.bodyBytes.includes(lastPartOf(file)));
      }
      for (const { file, place } of placed) {
        const isPage = place.type === "pages";
        if (isPost(place) || !(isPage || flagAt(config.collections.get(place.type), "output"))) continue;
        const defaults = config.defaultsOf(place.path, isPage ? undefined : place.type);
        const isOff = flagAt(defaults, "published") === false || defaults.published === null;
        if (isOff || plugins.hiderOf(file, "static_files", defaults) || isMarkdown(config, file) || isTemplate(file))
          continue;
        yield [isPage ? `/${place.path}` : collectionFilePath(config, place), file];
      }
    },
    oldLists: (posts) => oldLists(config, posts, feeds()),
    // jekyll-feed gives `post.id`, which is the URL's folder and the slug.
    feedId: (url, { document }) => `${url.replace(/\/[^/]+\/?$/, "")}/${encodeURI(textOf(document.meta.slug))}`,
    newPost({ title, folder: subfolder, isDraft, now }) {
      const name = `${now.toISODate()}-${jekyllSlug(title).toLowerCase() || "post"}.md`;
      const posts = ownPosts ?? joinPath(config.source, config.collectionsDir, "_posts");
      const file = joinPath(posts, subfolder, name);
      const layout: Mapping = config.defaultsOf(placeOf(file)?.path ?? file, "posts").layout ? {} : { layout: "post" };
      const date = now.toFormat("yyyy-MM-dd HH:mm:ss ZZZ");
      return { file, text: yamlFrontMatter({ ...layout, title, date, ...(isDraft ? { published: false } : {}) }) };
    },
    editing: editingRules(config, isSource),
    draftMark: { key: "published", draft: "false" },
    rewrite: rewriter(config, plugins.silentTags),
  };
}

function whyNoPost(file: string, isText: boolean): string | undefined {
  if (/\.(textile|adoc|asciidoc|org|rst)$/.test(file)) return "only markdown and HTML are read; convert it to markdown";
  const isUndated = isText && !datedName.test(lastPartOf(file));
  return isUndated ? "Jekyll wants a date in a post's name; name it like 2026-03-14-tea.md" : undefined;
}
