import { stringify } from "smol-toml";
import { isWithin, joinPath } from "../../../files/file-paths.js";
import type { Engine } from "../../engine.js";
import { chosenPostsFolder } from "../../kit/paths.js";
import { describe } from "./describe.js";
import { publishedFiles } from "./files.js";
import { oldLists } from "./lists.js";
import { slugify } from "./permalinks.js";
import { createRewrite } from "./rewrite.js";
import { postSectionsOf } from "./sections.js";
import { languageSettingsOf, settingsOf } from "./settings.js";
import { findConfig, readSite } from "./site.js";

export const zola: Engine = {
  name: "zola",
  title: "Zola",
  sign: "zola.toml, or a config.toml with base_url",
  recognise: findConfig,
  read(folder, own) {
    const site = readSite(folder, chosenPostsFolder(own));
    return {
      settings: settingsOf(site),
      languageSettings: languageSettingsOf(site),
      problems: site.problems,
      extensions: [".md"],
      dialect: { parser: "pulldown" },
      isSource: (file) => isWithin("content", file) && file.endsWith(".md"),
      describe: (file, document) => describe(site, file, document),
      publishedFiles: (posts) => publishedFiles(site, posts),
      oldLists: (posts) => oldLists(site, posts),
      newPost({ title, folder: subfolder, isDraft, now }) {
        // Zola takes what follows a dot for a language, and `index.md` for the page of its folder.
        const slug = slugify(site, title.replace(/[^\p{L}\p{N}\p{M}]+/gu, "-"), "paths").replace(/^-|-$/g, "");
        const name = slug
          .toLowerCase()
          .slice(0, 80)
          .replace(/^(index)?$/, "$&post");
        const date = `date = ${now.toFormat("yyyy-MM-dd'T'HH:mm:ssZZ")}\n`;
        return {
          file: joinPath(site.articleDir ?? joinPath("content", postSectionsOf(site).main), subfolder, `${name}.md`),
          text: `+++\n${stringify({ title }).trim()}\n${date}${isDraft ? "draft = true\n" : ""}+++\n\n`,
        };
      },
      tagsSection: "taxonomies",
      rewrite: createRewrite(site),
    };
  },
};
