import { joinPath, lastPartOf } from "../../../files/file-paths.js";
import type { Engine } from "../../engine.js";
import { flagAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { findConfig } from "./config.js";
import { configFaults } from "./config-faults.js";
import { extensions } from "./content-tree.js";
import { describe } from "./describe.js";
import { editingRules } from "./editing.js";
import { oldLists } from "./lists.js";
import { dataFolderOf } from "./mounts.js";
import { urlize } from "./permalinks.js";
import { builtFiles } from "./resources.js";
import { createRewrite } from "./rewrite.js";
import { languageSettingsOf, postsFolder, settingsOf } from "./settings.js";
import { readSite } from "./site.js";
import { isDeployed } from "./unbuilt.js";

export const hugo: Engine = {
  name: "hugo",
  title: "Hugo",
  sign: "hugo.toml, config.toml or config/_default/",
  recognise: findConfig,
  read(folder, own) {
    const site = readSite(folder, own);
    return {
      settings: settingsOf(site),
      languageSettings: languageSettingsOf(site),
      problems: [...site.config.problems, ...site.tree.problems],
      settingMistakes: configFaults(site, own),
      showsGitUpdates: flagAt(site.languages[0].config, "enablegitinfo") === true,
      dataFolder: dataFolderOf(site.config.values, site.languages),
      extensions,
      dialect: { parser: "goldmark" },
      isSource: site.tree.isSource,
      // Of two files for one page, the second is built if the first turns out to be in Org mode.
      hasRulesInBody: ({ form }) => form === "none",
      describe: (file, document) => describe(site, file, document),
      publishedFiles: (posts) => [...builtFiles(site, posts)].filter(([path]) => isDeployed(site.languages[0], path)),
      oldLists: (posts) => oldLists(site, posts),
      newPost({ title, folder: subfolder, isDraft, now }) {
        const name = urlize(title.replace(/[^\p{L}\p{N}\p{M}\s-]/gu, ""), site.languages[0]).slice(0, 80) || "post";
        const date = now.toFormat("yyyy-MM-dd'T'HH:mm:ssZZ");
        const section = lastPartOf(postsFolder(site));
        const archetype = [`${section}.md`, `${section}/index.md`, "default.md"]
          .map((one) => folder.readConfig(`archetypes/${one}`))
          .find(Boolean);
        const startsAsDraft = isDraft || /^\W*draft"?\s*[:=]\s*true/im.test(archetype ?? "");
        return {
          // `index.md` would turn the whole section into one page's bundle.
          file: joinPath(own.articleDir ?? postsFolder(site), subfolder, `${name.replace(/^index$/i, "$&-post")}.md`),
          text: yamlFrontMatter({ title, date, ...(startsAsDraft && { draft: true }) }),
        };
      },
      editing: editingRules(site),
      rewrite: createRewrite(site),
    };
  },
};
