import type { Document } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { fileNameFor } from "../../../content/new-post.js";
import { below, joinPath, withoutExtension } from "../../../files/file-paths.js";
import type { Description, Engine, EngineBlog, Folder, OldList } from "../../engine.js";
import { flagAt, listAt, textAt, withDefaults } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { fromTop, urlPath } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { withHeadingAfterImports } from "../../syntax/mdx/heading-after-imports.js";
import { isMarkdown, rewriteMdx } from "../../syntax/mdx/mdx.js";
import { pictureOf, usedFiles } from "../../syntax/mdx/used-files.js";
import { configFiles, type DocusaurusConfig, readDocusaurusConfig, type Section, sectionOf } from "./config.js";
import { readHooks } from "./hooks.js";
import { mdxSiteOf } from "./mdx-site.js";
import { bylineOf, namingOf, tagsOf } from "./naming.js";
import { settingsOf } from "./settings.js";

export const docusaurus: Engine = {
  name: "docusaurus",
  title: "Docusaurus",
  sign: "docusaurus.config.js or .ts",
  recognise: (folder) => configFiles.find((file) => folder.has(file)),
  read: (folder, own) => readBlog(folder, readDocusaurusConfig(folder, own.articleDir)),
};

function readBlog(folder: Folder, config: DocusaurusConfig): EngineBlog {
  const { site, sections, mainBlog } = config;
  const [mainLocale = "en", ...otherLocales] = config.locales;
  const staticFolders = itemsOf(site.staticDirectories || "static").map((one) => fromTop(one));
  const pathOf = (...parts: string[]): string => urlPath(parts, site.trailingSlash === true);
  const hooks = readHooks(folder, config.file, config.script);
  const mdx = mdxSiteOf(folder, config, staticFolders);
  const languageOf = (locale: string): string | undefined =>
    otherLocales.length > 0 ? locale || mainLocale : undefined;

  function describe(file: string, written: Document): Description | undefined {
    const section = sectionOf(config, file);
    if (!section || !isSource(file)) return undefined;
    const { locale } = section;
    const name = below(section.top, file) ?? "";
    // A translation is published only while its original is there.
    if (locale && !folder.isListed(joinPath(section.folder, name))) return undefined;
    const { meta } = written;
    const { slug, title, date } = namingOf(section, name, meta);
    const defaults: Mapping = section.kind === "docs" ? { menu: false } : {};
    const document = hooks.heed(withDefaults(withHeadingAfterImports(written), defaults), name);
    const updated = textAt(meta, "last_update.date");
    // Where a language has no translation, Docusaurus shows the original.
    const untranslated = locale
      ? []
      : otherLocales.filter((one) => !folder.isListed(`i18n/${one}/${section.translations}/${name}`));
    const isInMainBlog = section.translations === mainBlog?.translations;
    const path = pathOf(section.route, slug);
    return {
      kind: section.kind === "blog" ? "article" : "page",
      document: {
        ...document,
        title: document.title ?? (title || undefined),
        dates: date && !meta.date ? [{ text: date, line: 1 }] : document.dates,
        updates: updated ? [{ text: updated, line: 1 }] : document.updates,
        author: bylineOf(section, meta),
        tags: tagsOf(section, meta).map(({ label }) => label),
        aliases: [...untranslated.map((one) => pathOf(one, path)), ...(locale ? [] : redirectsTo(site, path))],
        slug: undefined,
        permalink: undefined,
      },
      path: pathOf(locale, path),
      name: fromTop(isInMainBlog ? "" : section.route, withoutExtension(name).replace(/\/index$/, "")),
      // In a dated path, folders such as `2026/03` are part of the date and make no category.
      ...(date && { category: "" }),
      language: languageOf(locale),
      image: pictureOf(file, written, mdx),
    };
  }

  function isSource(file: string): boolean {
    const section = isMarkdown(file) ? sectionOf(config, file) : undefined;
    return section?.includes(below(section.top, file) ?? "") ?? false;
  }

  const pagePaths = folder.files.flatMap((file) => {
    const document = isSource(file) ? folder.document(file) : undefined;
    return (document && !document.draft && describe(file, document)?.path) || [];
  });
  const listPaths = sections.flatMap((one) => (one.locale ? [] : [...listsOf(one, [])])).map(({ path }) => path);
  const paths = new Set([...pagePaths, ...listPaths].map((path) => fromTop(String(path))));

  return {
    settings: settingsOf(config, (path) => paths.has(fromTop(path)), folder),
    showsGitUpdates: flagAt(config.mainBlog?.options, "showLastUpdateTime") === true,
    problems: [...config.problems, ...hooks.warnings],
    extensions: [".md", ".mdx"],
    dialect: { parser: "github", indentedCode: mdx.isVersion1 },
    isSource,
    describe,
    *publishedFiles(posts, isOpen) {
      for (const top of staticFolders) yield* mounted(folder.files, top);
      for (const file of usedFiles(posts, folder, mdx, isOpen))
        if (staticFolders.every((top) => below(top, file) === undefined)) yield [`/assets/${file}`, file];
    },
    *oldLists(posts) {
      for (const section of sections) {
        const own = posts.filter(({ file }) => sectionOf(config, file) === section);
        yield* listsOf(section, own, languageOf(section.locale));
      }
    },
    newPost: ({ title, folder: subfolder, isDraft, now }) => ({
      file: joinPath(mainBlog?.folder ?? "blog", subfolder, `${now.toISODate()}-${fileNameFor(title)}.md`),
      text: yamlFrontMatter({ title, ...(isDraft && { draft: true }) }),
    }),
    rewrite: (body, context) => rewriteMdx(body, context, mdx),
  };
}

/** The old paths that the client-redirects plugin sends to `path`. */
function redirectsTo(site: Mapping, path: string): string[] {
  return listAt(site, "plugins")
    .flat()
    .flatMap((options) => listAt(options, "redirects"))
    .filter((redirect) => fromTop(textAt(redirect, "to") ?? "") === fromTop(path))
    .flatMap((redirect) => itemsOf(listAt(redirect, "from")));
}

function* listsOf(section: Section, posts: readonly PostInfo[], language?: string): Generator<OldList> {
  const { kind, route, options, locale } = section;
  if (kind !== "blog") return;
  const path = (...parts: string[]): string => urlPath([locale, route, ...parts], false);
  const base = (name: string, usual: string): string => textAt(options, `${name}BasePath`) ?? usual;
  const paged = (...parts: string[]): Pick<OldList, "path" | "pagePath"> => ({
    path: path(...parts),
    pagePath: (page) => path(...parts, base("page", "page"), String(page)),
  });
  const feeds = ["rss.xml", "atom.xml", "feed.json"].map((name) => path(name));
  yield { ...paged(), to: { view: "index", language }, feeds };
  yield { path: path(base("archive", "archive")), to: { view: "archives", language } };
  yield { path: path(base("tags", "tags")), to: { view: "tags", language } };
  const tags = posts.flatMap(({ document }) => tagsOf(section, document.meta));
  for (const [permalink, key] of new Map(tags.map(({ label, permalink }) => [permalink, label])))
    yield { ...paged(base("tags", "tags"), permalink), to: { view: "tag", key, language } };
}
