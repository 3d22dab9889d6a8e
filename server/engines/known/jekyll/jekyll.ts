import { posix } from "node:path";
import { DateTime } from "luxon";
import type { Config } from "../../../content/config.js";
import { bodyOf } from "../../../content/document.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import { asFolder, joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Engine, EngineBlog, Folder } from "../../engine.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { mounted } from "../../kit/published-files.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import { jekyllSlug } from "../../syntax/liquid/slugs.js";
import { configFiles, readJekyllConfig } from "./config.js";
import { permalinkFaults } from "./config-faults.js";
import { defaultsFinder } from "./defaults.js";
import { datedName, describe, hasFrontMatter, isMarkdown, titleFrom } from "./describe.js";
import { oldLists } from "./lists.js";
import { type MenuPage, menuOf, navigationFile } from "./menu.js";
import { collectionFilePath, fillPattern, patternOf } from "./permalinks.js";
import { isPost, placeFinder } from "./places.js";
import { rewriter } from "./rewrite.js";
import { settingsOf } from "./settings.js";

/** Files of these kinds are never text, so they need not be opened to look for front matter. */
const binaryFiles = /\.(png|jpe?g|gif|webp|avif|ico|bmp|tiff?|pdf|zip|gz|mp[34]|webm|mov|ogg|wav|woff2?|[ot]tf|eot)$/i;

export const jekyll: Engine = {
  name: "jekyll",
  title: "Jekyll",
  sign: "_config.yml or _posts/",
  recognise: (folder) => [...configFiles, "_posts"].find((path) => folder.has(path)),
  read,
};

function read(folder: Folder, own: Partial<Config>): EngineBlog {
  const config = readJekyllConfig(folder);
  const navigation = folder.readConfig(navigationFile(config));
  const ownPosts = own.articleDir === undefined ? undefined : asFolder(own.articleDir);
  const placeOf = placeFinder(config, ownPosts);
  const defaultsOf = defaultsFinder(config);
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
    const place = isText(file) ? placeOf(file) : undefined;
    return (
      place !== undefined && (isPost(place) || isMarkdown(config, file) || !folder.isListed(file) || isTemplate(file))
    );
  }

  const feeds = (): string[] =>
    placed.flatMap(({ file, place }) => {
      const document = place.type === "pages" && /\.(xml|atom|rss|json)$/.test(file) && folder.document(file);
      if (!document || !hasFrontMatter(document) || !/<(feed|rss)\b|jsonfeed\.org/.test(bodyOf(document))) return [];
      return fillPattern(textAt(document.meta, "permalink") ?? place.path, new Map());
    });

  const describeFile: EngineBlog["describe"] = (file, document) => {
    const place = isText(file) ? placeOf(file) : undefined;
    if (!place) return undefined;
    const defaults = defaultsOf(place.path, isPost(place) ? "posts" : place.type);
    return describe({ config, folder, place, defaults }, document);
  };

  const pages = placed.flatMap(({ file, place }): MenuPage[] => {
    const own = !isPost(place) && isText(file) ? folder.document(file) : undefined;
    const found = own && !own.unreadable ? describeFile(file, own) : undefined;
    const document = found?.kind === "list" ? own : found?.document;
    if (!found || !document || document.draft || document.unlisted || isScheduled(document)) return [];
    const url = typeof found.path === "string" ? found.path : found.path(DateTime.now());
    const title = document.title ?? titleFrom(withoutExtension(lastPartOf(file)));
    return [{ place, title, url, order: Number(document.meta.order) }];
  });

  const unpublished = placed.flatMap(({ file, place }): Problem[] => {
    const reason = place.type === "posts" && whyNoPost(file, isText(file));
    return reason ? [{ file, ...warningAt(1, `not published, because ${reason}`) }] : [];
  });

  const isUsed = (pattern: string): boolean =>
    placed.some(({ file, place }) => {
      const document =
        (place.type === "posts" || flagAt(config.collections.get(place.type), "output")) &&
        isText(file) &&
        folder.document(file);
      if (!document || document.draft || textAt(document.meta, "permalink") || !describeFile(file, document))
        return false;
      return (textAt(defaultsOf(place.path, place.type), "permalink") ?? patternOf(config, place)) === pattern;
    });

  return {
    settings: { ...settingsOf(config, folder), menu: menuOf(config, navigation, pages) },
    problems: [...config.problems, ...unpublished],
    settingMistakes: own.permalink ? [] : permalinkFaults(config, folder, isUsed),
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
        const defaults = defaultsOf(place.path, isPage ? undefined : place.type);
        if (flagAt(defaults, "published") === false || isMarkdown(config, file) || isTemplate(file)) continue;
        yield [isPage ? `/${place.path}` : collectionFilePath(config, place), file];
      }
    },
    oldLists: (posts) => oldLists(config, posts, feeds()),
    newPost({ title, folder: subfolder, isDraft, now }) {
      const name = `${now.toISODate()}-${jekyllSlug(title).toLowerCase() || "post"}.md`;
      const posts = ownPosts ?? joinPath(config.source, config.collectionsDir, "_posts");
      const file = joinPath(posts, subfolder, name);
      const layout: Mapping = defaultsOf(placeOf(file)?.path ?? file, "posts").layout ? {} : { layout: "post" };
      const date = now.toFormat("yyyy-MM-dd HH:mm:ss ZZZ");
      return { file, text: yamlFrontMatter({ ...layout, title, date, ...(isDraft ? { published: false } : {}) }) };
    },
    draftMark: { key: "published", draft: "false" },
    rewrite: rewriter(config, folder, navigation),
  };
}

function whyNoPost(file: string, isText: boolean): string | undefined {
  if (/\.(textile|adoc|asciidoc|org|rst)$/.test(file)) return "only markdown and HTML are read; convert it to markdown";
  const isUndated = isText && !datedName.test(lastPartOf(file));
  return isUndated ? "Jekyll wants a date in a post's name; name it like 2026-03-14-tea.md" : undefined;
}
