import { below } from "../../../files/file-paths.js";
import type { Engine } from "../../engine.js";
import { configFiles, readPelicanConfig } from "./config.js";
import { describe } from "./describe.js";
import { extensions, pelicanFiles } from "./files.js";
import { oldLists } from "./lists.js";
import { newPost } from "./new-post.js";
import { readPlugins, usesJinja } from "./plugins.js";
import { pelicanRewrite } from "./rewrite.js";
import { settingsOf } from "./settings.js";
import { publishedFiles } from "./static-files.js";
import { findTranslations } from "./translations.js";
import { urlFaults } from "./url-faults.js";

export const pelican: Engine = {
  name: "pelican",
  title: "Pelican",
  sign: "pelicanconf.py",
  recognise: (probe) => configFiles.find((file) => probe.has(file)),
  read(folder, own) {
    const config = readPelicanConfig(folder, own.articleDir);
    const files = pelicanFiles(config);
    const plugins = readPlugins(folder, config);
    const translations = findTranslations(folder, config, files);
    return {
      settings: settingsOf(config, [...new Set(translations.values())].sort()),
      problems: [
        ...config.problems,
        ...plugins.warnings,
        ...folder.files.flatMap((file) => files.problemOf(file) ?? []),
      ],
      settingMistakes: own.permalink ? [] : urlFaults(config, folder, files),
      extensions,
      dialect: { parser: "python-markdown" },
      isSource: (file) => files.kindOf(file) !== undefined,
      describe(file, document) {
        const kind = files.kindOf(file);
        const heeded = plugins.heed(document, below(config.content, file) ?? file);
        return kind && { ...describe(config, file, kind, heeded), language: translations.get(file) };
      },
      publishedFiles: (posts) => publishedFiles(folder, config, files, posts),
      oldLists: (posts) => oldLists(config, posts),
      newPost: (request) => newPost(config, request),
      draftMark: { key: "Status", draft: "draft", published: "published" },
      rewrite: pelicanRewrite(config, files, usesJinja(folder, config)),
    };
  },
};
