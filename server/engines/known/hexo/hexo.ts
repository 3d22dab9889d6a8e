import type { Engine } from "../../engine.js";
import { configFile, isHexoBlog, readHexoConfig } from "./config.js";
import { describe } from "./describe.js";
import { extensions, hexoFiles } from "./files.js";
import { oldLists } from "./lists.js";
import { newPost } from "./new-post.js";
import { permalinkFaults } from "./permalinks.js";
import { hexoRewrite } from "./rewrite.js";
import { readScripts } from "./scripts.js";
import { readSettings } from "./settings.js";

export const hexo: Engine = {
  name: "hexo",
  title: "Hexo",
  sign: "_config.yml beside source/_posts/",
  recognise: (probe) => (isHexoBlog(probe) ? configFile : undefined),
  read(folder, own) {
    const config = readHexoConfig(folder, own.articleDir);
    const files = hexoFiles(folder, config);
    const scripts = readScripts(folder, config);
    const { settings, problems } = readSettings(folder, config);
    return {
      settings,
      problems: [...config.problems, ...problems, ...files.problems, ...scripts.warnings],
      settingMistakes: own.permalink ? [] : permalinkFaults(config, folder),
      extensions,
      dialect: {
        parser: config.packages.some((name) => /renderer-.*markdown-it/.test(name)) ? "markdown-it" : "github",
      },
      isSource: (file) => files.placeOf(file) !== undefined,
      describe(file, document) {
        const place = files.placeOf(file);
        return place && describe(config, place, scripts.heed(document, place.path));
      },
      publishedFiles: files.publishedFiles,
      oldLists: (posts) => oldLists(config, posts),
      newPost: (request) => newPost(config, request),
      draftMark: { key: "published", draft: "false" },
      rewrite: hexoRewrite(folder, config, scripts.hidingTags),
    };
  },
};
