import { memo } from "../base/memo.js";
import { type Config, languagesOf, postExtensions } from "../content/config.js";
import {
  asFolder,
  below,
  hasDotPart,
  isHiddenByDot,
  isWithin,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "./file-paths.js";

export type PostKind = "article" | "page" | "sidebar" | "introduction";

/** A URL prefix without its slashes, and the folder that is served there. */
export type ServedFolder = readonly [prefix: string, folder: string];

/** Which files of a blog are what, from their paths alone. */
export interface Layout {
  readonly articles: string;
  readonly theme: string;
  /** The static folders. */
  readonly mounts: readonly ServedFolder[];
  /** Where the files lie that templates get as `site.data`. */
  readonly dataFolder: string;
  /** Everything that a site is made from, besides the config. One of them is a file. */
  readonly folders: readonly string[];
  readonly extensions: readonly string[];
  /** The language by which a file's encoding is guessed. */
  readonly culture: string;
  isMarkdown(file: string): boolean;
  /** A path without its extension, and the language that `tea.fr.md` names apart. */
  split(file: string): { readonly stem: string; readonly language: string | undefined };
  /** Whether its name, or a folder's, keeps a file among the posts from being published. */
  isHiddenByName(file: string): boolean;
  kindOf(file: string): PostKind | undefined;
  /** Whether the path alone rules out serving a file as it is. */
  isPrivate(file: string): boolean;
}

const dataFolder = "data";
export const redirectsName = "_redirects";

// Other engines' templates, settings and output, which lie among the posts when `articleDir` is the whole folder.
const privateFolder = /(^|\/)_(drafts|layouts|includes|data|plugins|site)\//i;
const privateName =
  /(^|\/)_config[^/]*$|^(config|hugo|zola)\.(ya?ml|toml|json)$|^(config|layouts|templates)\/|\.liquid$/i;
// Sources in a dialect that is not served, and what editors and merges leave of a post.
const sourceOrCopy = /\.(md|mdx|mdown|mkd|markdown|rmd|rmarkdown|qmd)([.~#_-][^/]*)?$|[~#]$/i;

export const isSourceOrCopy = (file: string): boolean => sourceOrCopy.test(file);

/** What a post shows or offers, and no generator reads as settings or runs. */
export const isAttachment = (file: string): boolean =>
  /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp|tiff?|heic|mp[34]|m4[av]|aac|og[agv]|opus|wav|flac|webm|mov|vtt|pdf|epub|zip|gz|od[tsp]|docx?|xlsx?|pptx?)$/i.test(
    file,
  );

export const isInDrafts = (file: string): boolean => /(^|\/)_drafts\//i.test(file);

export const outOfDrafts = (file: string): string => file.replace(/(?<=^|\/)_drafts\//g, "");

/** Sidebars and introductions are only parts of other pages. */
export const hasUrl = (kind: PostKind | undefined): kind is "article" | "page" => kind === "article" || kind === "page";

export const layoutOf = memo((config: Config): Layout => {
  const articles = asFolder(config.articleDir);
  const themes = asFolder(config.themeDir);
  const theme = joinPath(themes, config.theme);
  const mounts = Object.entries(config.static).map(([prefix, folder]) => {
    return [prefix.replace(/^\/+|\/+$/g, "").normalize(), asFolder(folder)] as const;
  });
  const extensions = postExtensions(config);
  const languages = languagesOf(config);
  const allThemes = isWithin(themes, articles) ? theme : themes;
  const notPosts = [allThemes, ...mounts.map(([, folder]) => folder)].filter((folder) => !isWithin(folder, articles));
  const isMarkdown = (file: string): boolean => extensions.includes(file.slice(file.lastIndexOf(".")).toLowerCase());

  const isWellKnown = (file: string): boolean =>
    !isHiddenByDot(file) &&
    mounts.some(
      ([prefix, folder]) => isWithin(folder, file) && below(".well-known", joinPath(prefix, below(folder, file) ?? "")),
    );

  function split(file: string): ReturnType<Layout["split"]> {
    const stem = withoutExtension(file);
    const language = languages.find((tag) => stem.toLowerCase().endsWith(`.${tag.toLowerCase()}`));
    return { stem: language ? withoutExtension(stem) : stem, language };
  }

  function kindOf(file: string): PostKind | undefined {
    const path = below(articles, file);
    if (!path || !isMarkdown(path) || hasDotPart(path) || notPosts.some((folder) => isWithin(folder, file)))
      return undefined;
    const name = lastPartOf(split(path).stem);
    const isPage = path.startsWith("_pages/");
    const folder = parentOf(isPage ? path.slice("_pages/".length) : path);
    if (/(^|\/)_(?!drafts(\/|$))/.test(folder) || name === "README") return undefined;
    if (name === "_sidebar") return "sidebar";
    if (name === "_index" && !isPage) return "introduction";
    if (name.startsWith("_")) return undefined;
    return isPage ? "page" : "article";
  }

  return {
    articles,
    theme,
    mounts,
    dataFolder,
    folders: [...new Set([articles, theme, ...mounts.map(([, folder]) => folder), dataFolder, redirectsName])],
    extensions,
    culture: config.culture,
    isMarkdown,
    split,
    isHiddenByName: (file) => /(^|\/)(\.|_(?!pages\/|posts\/))/.test(below(articles, file) ?? ""),
    kindOf,
    isPrivate: (file) =>
      (hasDotPart(below(articles, file) ?? file) && !isWellKnown(file)) ||
      isMarkdown(file) ||
      isWithin(allThemes, file) ||
      [privateFolder, privateName, sourceOrCopy].some((pattern) => pattern.test(file)),
  };
});

/** The static folders, and the posts' own under `/article/`. */
export const mountsWithArticles = ({ mounts, articles }: Layout): ServedFolder[] => [...mounts, ["article", articles]];

export const isDataFile = ({ dataFolder }: Pick<Layout, "dataFolder">, file: string): boolean =>
  dataFolder !== "" && below(dataFolder, file) !== undefined && /\.(ya?ml|json|toml|[ct]sv)$/i.test(file);
