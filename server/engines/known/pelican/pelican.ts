import { memo, memoByText } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { below, joinPath } from "../../../files/file-paths.js";
import type { Engine, NewPost } from "../../engine.js";
import { configFiles, type PelicanConfig, readPelicanConfig } from "./config.js";
import { describe } from "./describe.js";
import { extensions, pelicanFiles } from "./files.js";
import { oldLists } from "./lists.js";
import { contentOf, findTranslations } from "./metadata.js";
import { readPlugins, usesJinja } from "./plugins.js";
import { pelicanRewrite } from "./rewrite.js";
import { settingsOf } from "./settings.js";
import { slugify } from "./slugs.js";
import { publishedFiles } from "./static-files.js";
import { urlFaults } from "./urls.js";

export const pelican: Engine = {
  name: "pelican",
  title: "Pelican",
  sign: "pelicanconf.py",
  recognise: (probe) => configFiles.find((file) => probe.has(file)),
  read(folder, own) {
    const config = readPelicanConfig(folder, own.articleDir);
    const files = pelicanFiles(config);
    const plugins = readPlugins(folder, config);
    const hasTemplates = usesJinja(folder, config);
    // Each file's content is cached, because it is needed twice: to find the translations, and to describe the file.
    const contentIn = memo((document: Document) =>
      memoByText((file) => {
        const kind = files.kindOf(file);
        return kind && contentOf(config, file, kind, document);
      }),
    );
    const published = folder.files.flatMap((file) => {
      const document = files.kindOf(file) && folder.document(file);
      const content = document && !document.draft && !document.unreadable && contentIn(document)(file);
      return content && /^(published|hidden)$/.test(content.status) ? content : [];
    });
    const translations = findTranslations(config, published);
    return {
      settings: settingsOf(config, [...new Set(translations.values())].sort(), folder),
      problems: [...config.problems, ...plugins.warnings, ...folder.files.flatMap(files.problemsOf)],
      settingMistakes: own.permalink ? [] : urlFaults(config, published),
      extensions,
      dialect: { parser: "python-markdown" },
      isSource: (file) => files.kindOf(file) !== undefined,
      describe(file, document) {
        const content = contentIn(document)(file);
        const heeded = plugins.heed(document, below(config.content, file) ?? file);
        return content && { ...describe(config, content, heeded), language: translations.get(file) };
      },
      publishedFiles: (posts) => publishedFiles(folder, config, files, hasTemplates, posts),
      oldLists: (posts) => oldLists(config, posts),
      feedId: (url, { date }) => `tag:${new URL(url).hostname},${date.toISODate()}:${new URL(url).pathname}`,
      newPost: (request) => newPost(config, request),
      draftMark: { key: "Status", draft: "draft", published: "published" },
      rewrite: pelicanRewrite(config, files, hasTemplates),
    };
  },
};

function newPost(config: PelicanConfig, { title, folder, isDraft, now }: NewPost): { file: string; text: string } {
  const slug = slugify(config, title).replace(/[/\\.]/g, "-") || "untitled";
  // The slug is stored so that a new title does not move the post, and the status because the default may be draft.
  const header = [
    `Title: ${title.replace(/\s+/g, " ").trim()}`,
    `Date: ${now.toFormat("yyyy-MM-dd HH:mm", { locale: "en-US" })}`,
    `Slug: ${slug}`,
    `Status: ${isDraft ? "draft" : "published"}`,
  ];
  const file = joinPath(config.content, config.paths("ARTICLE_PATHS")[0] ?? "", folder, `${slug}.md`);
  return { file, text: `${header.join("\n")}\n\n` };
}
