import { itemsOf } from "../../content/metadata/text-of.js";
import type { Mapping } from "../../content/metadata/values.js";
import { fileNameFor } from "../../content/new-post.js";
import { below, joinPath, parentOf, withoutExtension } from "../../files/file-paths.js";
import type { Description, Engine, EngineBlog, Folder } from "../engine.js";
import { withHeadingAfterImports } from "../mdx/heading-after-imports.js";
import { isMarkdown, type MdxSite, rewriteMdx } from "../mdx/mdx.js";
import { fromTop, urlPath } from "../mdx/paths.js";
import { pictureOf, usedFiles } from "../mdx/used-files.js";
import { parseSettings } from "../shared/data-files.js";
import { listAt, mappingAt, textAt, withDefaults } from "../shared/mappings.js";
import { yamlFrontMatter } from "../shared/new-file.js";
import { mounted } from "../shared/published-files.js";
import { readBlogData } from "./blog-data.js";
import { rewriteCodeBlocks } from "./code-blocks.js";
import { configFiles, type DocusaurusConfig, readDocusaurusConfig } from "./config.js";
import { listsOf } from "./lists.js";
import { localesOf, settingsOf } from "./settings.js";
import { namingOf } from "./slugs.js";

export const docusaurus: Engine = {
  name: "docusaurus",
  title: "Docusaurus",
  sign: "docusaurus.config.js or .ts",
  recognise: (folder) => configFiles.find((file) => folder.has(file)),
  read: (folder, own) => readBlog(folder, readDocusaurusConfig(folder, own.articleDir)),
};

function readBlog(folder: Folder, config: DocusaurusConfig): EngineBlog {
  const { site } = config;
  const sections = config.sections.map((section) => ({ ...section, data: readBlogData(folder, section) }));
  const blog = sections.find(({ kind }) => kind === "blog");
  const [mainLocale = "en", ...otherLocales] = localesOf(site);
  const staticFolders = (site.staticDirectories ? itemsOf(site.staticDirectories) : ["static"]).map((one) =>
    fromTop(one),
  );
  const pathOf = (...parts: string[]): string => urlPath(parts, site.trailingSlash === true);

  /** Each folder of sources. The deepest come first, since one may lie in another. */
  const places = sections
    .flatMap((section) => [
      { section, top: section.folder, locale: "" },
      ...otherLocales.map((locale) => ({ section, top: `i18n/${locale}/${section.translations}`, locale })),
    ])
    .sort((a, b) => b.top.length - a.top.length);
  function placeOf(file: string) {
    const place = places.find(({ top }) => below(top, file) !== undefined);
    return place && { ...place, name: below(place.top, file) ?? "" };
  }

  const mdx: MdxSite = {
    isVersion1: usesMdx1(folder),
    isMdx(file, meta) {
      const format = textAt(meta, "mdx.format") ?? textAt(site, "markdown.format") ?? "mdx";
      return format === "detect" ? /\.mdx$/i.test(file) : format !== "md";
    },
    prepare: rewriteCodeBlocks,
    fileAt(path, from) {
      if (path.startsWith("@site/")) return [fromTop(path.slice("@site/".length))].find((one) => folder.isListed(one));
      const place = placeOf(from);
      const rest = path.replace(/^pathname:\/\//, "");
      const beside = [parentOf(from), ...(place ? [joinPath(place.section.folder, parentOf(place.name))] : [])];
      const tops = isMarkdown(rest) && place ? [place.top, place.section.folder, ""] : staticFolders;
      return [...(rest.startsWith("/") ? [] : beside), ...tops]
        .map((start) => fromTop(start, rest))
        .find((one) => folder.isListed(one));
    },
  };

  const describe: EngineBlog["describe"] = (file, written): Description | undefined => {
    const place = placeOf(file);
    if (!place || !isMarkdown(file)) return undefined;
    const { section, name, locale } = place;
    // A translation is published only while its original is there.
    if (!section.includes(name) || (locale && !folder.isListed(joinPath(section.folder, name)))) return undefined;
    const { meta } = written;
    const { slug, title, date } = namingOf(section, name, meta);
    const defaults: Mapping = section.kind === "docs" ? { menu: false } : {};
    const document = withDefaults(withHeadingAfterImports(written), defaults);
    const updated = textAt(meta, "last_update.date");
    // Where a language has no translation, Docusaurus shows the original.
    const untranslated = locale
      ? []
      : otherLocales.filter((one) => !folder.isListed(`i18n/${one}/${section.translations}/${name}`));
    const path = pathOf(section.route, slug);
    return {
      kind: section.kind === "blog" ? "article" : "page",
      document: {
        ...document,
        title: document.title ?? (title || undefined),
        dates: date && !meta.date ? [{ text: date, line: 1 }] : document.dates,
        updates: updated ? [{ text: updated, line: 1 }] : document.updates,
        author: section.data.authorOf(meta),
        tags: section.data.tagsOf(meta).map(({ label }) => label),
        aliases: [...untranslated.map((one) => pathOf(one, path)), ...(locale ? [] : redirectsTo(site, path))],
        slug: undefined,
        permalink: undefined,
      },
      path: pathOf(locale, path),
      name: fromTop(section === blog ? "" : section.route, withoutExtension(name).replace(/\/index$/, "")),
      // Folders such as `2026/03` are part of a date.
      ...(date && { category: "" }),
      language: otherLocales.length > 0 ? locale || mainLocale : undefined,
      image: pictureOf(file, written, mdx),
    };
  };

  const answers = (path: string): boolean =>
    sections.some(
      ({ kind, route }) => kind === "blog" && `${path}/`.startsWith(urlPath([route], true)) && route !== "/",
    ) ||
    folder.files.some((file) => {
      const place = isMarkdown(file) ? placeOf(file) : undefined;
      const document = place?.section.includes(place.name) ? folder.document(file) : undefined;
      return (
        place &&
        document &&
        !document.draft &&
        urlPath([place.section.route, namingOf(place.section, place.name, document.meta).slug], false) === path
      );
    });

  return {
    settings: settingsOf(config, answers),
    problems: [...config.problems, ...sections.flatMap(({ data }) => data.problems)],
    extensions: [".md", ".mdx"],
    dialect: { parser: "github", indentedCode: mdx.isVersion1 },
    isSource: (file) => isMarkdown(file) && placeOf(file) !== undefined,
    describe,
    *publishedFiles(posts) {
      for (const top of staticFolders) yield* mounted(folder.files, top);
      for (const file of usedFiles(posts, folder, mdx))
        if (staticFolders.every((top) => below(top, file) === undefined)) yield [`/assets/${file}`, file];
    },
    oldLists: (posts) =>
      places.flatMap(({ section, locale }) => {
        const language = otherLocales.length > 0 ? locale || mainLocale : undefined;
        const own = posts.filter((post) => post.language === language && placeOf(post.file)?.section === section);
        return [...listsOf(section, section.data, own, { prefix: locale, language })];
      }),
    newPost: ({ title, folder: subfolder, isDraft, now }) => ({
      file: joinPath(blog?.folder ?? "blog", subfolder, `${now.toISODate()}-${fileNameFor(title)}.md`),
      text: yamlFrontMatter({ title, ...(isDraft && { draft: true }) }),
    }),
    rewrite: (body, context) => rewriteMdx(body, context, mdx),
  };
}

function usesMdx1(folder: Folder): boolean {
  const { value } = parseSettings("package.json", folder.readConfig("package.json"));
  return /^\D*2\./.test(String(mappingAt(value, "dependencies")["@docusaurus/core"]));
}

/** Those that the client-redirects plugin lists. */
function redirectsTo(site: Mapping, path: string): string[] {
  return listAt(site, "plugins")
    .flat()
    .flatMap((options) => listAt(options, "redirects"))
    .filter((redirect) => fromTop(textAt(redirect, "to") ?? "") === fromTop(path))
    .flatMap((redirect) => itemsOf(listAt(redirect, "from")));
}
