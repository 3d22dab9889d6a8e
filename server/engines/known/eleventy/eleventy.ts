import { posix } from "node:path";
import type { Config } from "../../../content/config.js";
import { foldersUpFrom, isWithin, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Derived, Engine, EngineBlog, Folder } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { chosenPostsFolder } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import { eleventySlugify, jekyllSlug } from "../../syntax/liquid/slugs.js";
import { readCascade } from "./cascade.js";
import { readCollections, usesCollections } from "./collections.js";
import { configFileIn, readEleventyConfig } from "./config.js";
import { namedCopies, usedMedia } from "./copied-files.js";
import { describe, type EleventyReading, postWords, templateOf } from "./describe.js";
import { oldLists } from "./lists.js";
import { rewriter } from "./rewrite.js";
import { readSiteData, settingsOf } from "./settings.js";

export const eleventy: Engine = {
  name: "eleventy",
  title: "Eleventy",
  sign: "eleventy.config.js or .eleventy.js",
  recognise: (folder) =>
    configFileIn(folder) ??
    (folder.readConfig("package.json")?.includes('"@11ty/eleventy"') ? "package.json" : undefined),
  read,
};

function read(folder: Folder, own: Partial<Config>): EngineBlog {
  const config = readEleventyConfig(folder);
  const extensions = ["md", "njk", "html", "liquid"]
    .filter((one) => config.formats.includes(one))
    .map((one) => `.${one}`);
  // Eleventy copies the files of those formats that are no templates.
  const copied = config.formats.filter((one) => !/^(md|njk|html|liquid|11ty\.\w+|webc|hbs|ejs|pug|s[ac]ss)$/.test(one));
  const isSource = (file: string): boolean =>
    extensions.includes(posix.extname(file)) && isWithin(config.input, file) && !config.isIgnored(file);
  const templates = folder.files.filter(isSource);
  const cascade = readCascade(config, folder, templates);
  const postsFolder = chosenPostsFolder(own);
  const reading = { config, cascade, folder, templates, postsFolder, isFilteredOut: readCollections(config, folder) };
  const articleDir = postsFolder ?? fullestPostsFolder(templates) ?? joinPath(config.input, "posts");
  const siteData = readSiteData(config, folder);
  const { settings, problems } = settingsOf(config, siteData, folder);
  return {
    settings: {
      ...settings,
      menu: menuOf(reading),
      articleDir: { value: articleDir || ".", from: "the folder's name" },
    },
    problems: [...config.problems, ...config.modules.problems, ...cascade.problems, ...problems],
    dataFolder: config.data,
    ruleFolders: [...config.layoutFolders, config.data].filter((one) => one !== "" && !one.startsWith("..")),
    extensions,
    dialect: { parser: "markdown-it", indentedCode: config.hasIndentedCode },
    isSource,
    hasRulesInBody: usesCollections,
    describe: (file, document) => (isSource(file) ? describe(reading, file, document) : undefined),
    *publishedFiles(posts) {
      yield* namedCopies(config.setup, config.input, folder);
      for (const [path, file] of copied.length > 0 ? mounted(folder.files, config.input) : [])
        if (copied.includes(posix.extname(file).slice(1)) && !config.isIgnored(file)) yield [path, file];
      yield* usedMedia(config, folder, posts);
    },
    oldLists: (posts) => oldLists(reading, posts),
    newPost({ title, folder: subfolder, isDraft, now }) {
      const name = eleventySlugify(title) || jekyllSlug(title).toLowerCase() || "post";
      const meta = { title, date: now.toISO({ precision: "second" }), ...(isDraft ? { draft: true } : {}) };
      return { file: joinPath(articleDir, subfolder, `${name}.md`), text: yamlFrontMatter(meta) };
    },
    rewrite: rewriter(config, folder, siteData),
  };
}

/** Of the folders that are named as a blog's posts, the one with most markdown in it. */
function fullestPostsFolder(templates: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const file of templates.filter((file) => file.endsWith(".md"))) {
    const folder = foldersUpFrom(parentOf(file)).find((one) => postWords.test(lastPartOf(one)));
    if (folder) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The top level of the navigation plugin's menu. */
function menuOf(reading: EleventyReading): Derived {
  const entries = reading.templates.flatMap((file) => {
    const written = reading.folder.document(file);
    if (!written || !(written.unreadable || written.meta.eleventyNavigation)) return [];
    const { document } = templateOf(reading, file, written);
    const setting = (...keys: string[]): string | undefined => textAt(document.meta.eleventyNavigation, ...keys);
    const [title, found] = [setting("title", "key"), describe(reading, file, written)];
    const { draft, unlisted } = found && found.kind !== "list" ? found.document : document;
    const url = setting("url") ?? found?.path;
    const isHidden = draft || unlisted || document.expires || isScheduled(document);
    if (!title || typeof url !== "string" || setting("parent") || isHidden) return [];
    return [{ order: Number(setting("order") ?? 0), link: { title, url } }];
  });
  const links = entries.sort((a, b) => a.order - b.order).map(({ link }) => link);
  return { value: links.length > 0 ? links : undefined, from: "eleventyNavigation in the pages" };
}
