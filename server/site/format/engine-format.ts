import { DateTime } from "luxon";
import { present } from "../../base/present.js";
import type { Config } from "../../content/config.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import type { EngineBlog } from "../../engines/engine.js";
import { fromTop } from "../../engines/kit/paths.js";
import { isImage } from "../../engines/syntax/shortcodes/arguments.js";
import {
  below,
  hasDotPart,
  isHiddenByDot,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../files/file-paths.js";
import { isAttachment, isSourceOrCopy, layoutOf, type PostKind } from "../../files/layout.js";
import { engineSource } from "./engine-source.js";
import type { BlogFormat, EngineOfFormat } from "./format.js";

/** What a generator may take as a folder's settings or as a template, even beside the posts. */
const settingsOrTemplate = /\.(ya?ml|toml|json|liquid|njk|11tydata\.\w+)$/i;
/** Where generators keep templates, includes and data. */
const machinery =
  /(^|\/)_(includes|layouts|data|plugins|sass)\/|^(src\/)?(themes?|layouts|templates|components|config|data)\//i;

/** What an engine has made of a blog's configs. */
interface EngineReading extends Pick<BlogFormat, "title" | "recognisedBy" | "configTexts" | "origins" | "listPages"> {
  readonly blog: EngineBlog;
  readonly config: Config;
  readonly engine: EngineOfFormat;
}

/** Under an engine the whole folder is looked at, and a path alone does not tell a post from a page. */
export function engineFormat({ blog, config, ...reading }: EngineReading): BlogFormat {
  const own = layoutOf(config);
  const { articles, theme } = own;
  const configs = [...reading.configTexts.keys()];
  const mounts = reading.engine.given.static ? own.mounts : [];
  const kindOf = (file: string): PostKind | undefined =>
    !hasDotPart(file) && !below(theme, file) && blog.isSource(file) ? "article" : undefined;
  const { dialect, rewrite, oldLists, feedId, draftMark, tagsSection, isOptIn, languageSettings } = blog;
  return {
    ...own,
    ...reading,
    ...{ dialect, rewrite, oldLists, feedId, draftMark, tagsSection, isOptIn, languageSettings },
    editing: blog.editing,
    *publishedFiles(posts, isOpen) {
      const published = [...blog.publishedFiles(posts, isOpen)];
      yield* published;
      // The old theme may have made copies of these, and so have had no need to publish them.
      const { logo, image } = lenientSettingsOf(config);
      for (const file of present([logo, image]).map((address) => fromTop(address)))
        if (isImage(file) && !published.some(([, other]) => other === file)) yield [`/${file}`, file];
    },
    isOwn: false,
    showsGitUpdates: blog.showsGitUpdates === true || config.history !== false,
    dataFolder: blog.dataFolder ?? own.dataFolder,
    mounts,
    // Configs with a dot in their path are in no listing, and would otherwise go unwatched.
    folders: ["", ...configs.filter(hasDotPart).sort()],
    extensions: blog.extensions,
    isMarkdown: (file) => own.isMarkdown(file) || /\.(mdx|mdown|mkdn?|mkdown)$/i.test(file),
    split: (file) => ({ stem: withoutExtension(file), language: undefined }),
    isHiddenByName: () => false,
    kindOf,
    isPrivate: (file) =>
      isHiddenByDot(file) ||
      own.isMarkdown(file) ||
      isSourceOrCopy(file) ||
      reading.configTexts.has(file) ||
      below(theme, file) !== undefined,

    configProblems: blog.problems,

    sourceAt(file, info, document) {
      const found = kindOf(file) && engineSource(blog, config, { file, info, document });
      return found && "file" in found ? found : undefined;
    },
    ruleFolders: blog.ruleFolders ?? [],
    warningsFor: () => [],

    // The engine's theme is often a submodule, and is not missed here.
    neededFolders: [articles],
    servedFolders: mounts,
    hidesOwnFolder: () => false,
    isContent(file) {
      const amongPosts = articles === "" ? undefined : below(articles, file);
      if (machinery.test(amongPosts === undefined ? file : `/${amongPosts}`)) return false;
      return (
        kindOf(file) !== undefined || isAttachment(file) || (amongPosts !== undefined && !settingsOrTemplate.test(file))
      );
    },

    wikiLinksBy: dialect.parser === "obsidian" ? "file" : undefined,
    newPost: (title, folder, isDraft) =>
      blog.newPost({
        title,
        folder,
        isDraft,
        now: DateTime.now().setZone(config.timezone).setLocale("en").startOf("second"),
      }),
    pagesFolder: undefined,
    outOfDrafts(file, name) {
      // Each `_drafts` has its own `_posts` beside it, and the folders above that are categories.
      const beside = joinPath(parentOf(file.replace(/(?<=^|\/)_drafts\//, "_posts/")), name);
      return lastPartOf(articles) === "_posts" && kindOf(beside) ? beside : joinPath(articles, name);
    },
    namingAdvice: `name it as ${reading.title} names posts`,
  };
}
