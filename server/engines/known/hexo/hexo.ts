import { joinPath } from "../../../files/file-paths.js";
import type { Engine, NewPost } from "../../engine.js";
import { mappingAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { configFile, type HexoConfig, isHexoBlog, readHexoConfig } from "./config.js";
import { describe } from "./describe.js";
import { extensions, hexoFiles } from "./files.js";
import { oldLists } from "./lists.js";
import { abbrlinkOf, dateParts, filled, permalinkFaults } from "./permalinks.js";
import { hexoRewrite } from "./rewrite.js";
import { readScripts } from "./scripts.js";
import { readSettings } from "./settings.js";
import { slugize } from "./terms.js";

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
    const usesMarkdownIt = config.packages.some((name) => /renderer-.*markdown-it/.test(name));
    return {
      settings,
      problems: [...config.problems, ...problems, ...files.problems, ...scripts.warnings],
      settingMistakes: own.permalink ? [] : permalinkFaults(config, folder),
      dataFolder: joinPath(config.source, "_data"),
      extensions,
      dialect: { parser: usesMarkdownIt ? "markdown-it" : "github" },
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

/** A draft goes among the posts with `published: false`, so that publishing it moves no file. */
function newPost(config: HexoConfig, { title, folder, isDraft, now }: NewPost): { file: string; text: string } {
  const name = filled(config.text("new_post_name"), {
    ...mappingAt(config.values, "permalink_defaults"),
    ...dateParts(now),
    title: joinPath(folder, slugize(title, config.values.filename_case) || "untitled"),
  });
  const text = yamlFrontMatter({
    title,
    date: `${now.toISODate()} ${now.toISOTime({ includeOffset: false, precision: "second" })}`,
    // Stored, so that a new title does not move the post.
    ...(config.text("permalink").includes(":abbrlink") && { abbrlink: abbrlinkOf(config, title) }),
    ...(isDraft && { published: false }),
  });
  return { file: joinPath(config.posts, /\.\w+$/.test(name) ? name : `${name}.md`), text };
}
