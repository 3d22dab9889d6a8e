// An engine is a reader, not a mode: it says what another generator would make of a folder, and runs none of its code.

import type { DateTime } from "luxon";
import type { Config } from "../content/config.js";
import type { Document } from "../content/document.js";
import type { Mapping, Value } from "../content/metadata/values.js";
import type { Problem } from "../content/problem.js";
import type { Dialect } from "../markdown/dialect.js";
import type { PostInfo } from "./post-info.js";
import type { Rewrite } from "./syntax/rewrite.js";

export interface Engine {
  /** As the `engine` setting spells it. */
  readonly name: string;
  readonly title: string;
  /** A few words on what identifies this engine's blogs, for the message that says that no blog was found. */
  readonly sign: string;
  /** The file or folder that shows the blog to be this engine's, if there is one. */
  recognise(folder: Probe): string | undefined;
  /** Called at every reload. `own` is what donabe's own config says, which wins over what is derived. */
  read(folder: Folder, own: Partial<Config>): EngineBlog;
}

/** Looks at single paths in the blog's folder, those with a dot and those that git ignores included. */
export interface Probe {
  /** A file or a folder. */
  has(path: string): boolean;
  /** Decoded, with Unix line ends. What is read this way counts as config: it is watched, and never served. */
  readConfig(path: string): string | undefined;
}

export interface Folder extends Probe {
  /** Every file that git does not ignore, sorted. None lies in node_modules or has a name that starts with a dot, but for `.well-known`. */
  readonly files: readonly string[];
  isListed(file: string): boolean;
  /** Where one of `files` really lies, if it is reached through a symbolic link. */
  linkedTo(file: string): string | undefined;
  /** The metadata and body of one of `files`. It is parsed once, and kept until the file changes. */
  document(file: string): Document | undefined;
}

/** A setting of donabe's with its origin, such as `_config.yml` or `Jekyll's default`. */
export interface Derived {
  readonly value: Value | undefined;
  readonly from: string;
  /** Whether the engine itself would refuse to build if this value is invalid. An invalid value is then an error. */
  readonly isRefused?: boolean;
}

/** These reach the public JSON, so nothing else of an engine's config may be put here. An unfit value is left out and reported. */
export type EngineSettings = { readonly articleDir: Derived } & Partial<
  Record<
    | "title"
    | "description"
    | "author"
    | "url"
    | "culture"
    | "timezone"
    | "perPage"
    | "menu"
    | "languages"
    | "markdown"
    | "summary"
    | "dateOrder"
    | "intro"
    | "logo"
    | "social"
    | "giscus"
    | "disqus",
    Derived
  >
>;

export interface EngineBlog {
  readonly settings: EngineSettings;
  /** What differs in each further language, by its entry in `languages`: `title`, `description`, `culture`, `menu`, `intro`. */
  readonly languageSettings?: Readonly<Record<string, Mapping>>;
  /** An error here stops start-up or refuses a push, since without its config nobody can tell what is private. */
  readonly problems: readonly Problem[];
  /** Mistakes in settings that hide nothing. An error here refuses a push that brings it, but the blog is still served. */
  readonly settingMistakes?: readonly Problem[];
  /** Whether the old site took from git when a post was last changed, and showed that. */
  readonly showsGitUpdates?: boolean;
  /**
   * The folders in which a file other than a config, such as a layout, can hide any post. Whether a past version was
   * public depends on what these folders held then.
   */
  readonly ruleFolders?: readonly string[];
  /** Where its templates find their data files, if not in `data`. */
  readonly dataFolder?: string;
  /** The file extensions of posts and pages, in lower case with their dots. */
  readonly extensions: readonly string[];
  /** The engine's markdown. It lacks `breaks` and `typographer`, which come from the `markdown` setting. */
  readonly dialect: Omit<Dialect, "breaks" | "typographer" | "language">;
  /** Whether a file at this path, there or not, could be a post or a page, published or not. */
  isSource(file: string): boolean;
  /**
   * Undefined if the engine makes no page of it. A past version or a text being typed is described this way too.
   * Of another markdown post it may read the metadata, but the body only if `hasRulesInBody` says so.
   */
  describe(file: string, document: Document): Description | UnplacedDescription | ListPage | undefined;
  /** Whether a markdown post's body may change how others are described. */
  hasRulesInBody?(document: Document): boolean;
  /**
   * The files that are published as they are while `posts` are. Of two at one path, the first is meant.
   * `isOpen` says whether readers get a text that a post includes.
   */
  publishedFiles(posts: readonly PostInfo[], isOpen: (included: Document) => boolean): Iterable<PublishedFile>;
  /** Where the engine put its lists and feeds, given the listed articles and pages, newest first. */
  oldLists(posts: readonly PostInfo[]): Iterable<OldList>;
  /** The id that the engine's feed gave the post at this absolute URL, if that was not the URL. */
  feedId?(url: string, post: PostInfo): string;
  /** A file that the engine would accept too. `folder` is what the writer asked for below the posts' folder, or "". */
  newPost(request: NewPost): { readonly file: string; readonly text: string };
  /** What the editor must heed, so that the engine itself still builds what is written there. */
  readonly editing?: EditingRules;
  /** How a writer marks a post as a draft, or as published, if the engine does not go by `draft: true`. */
  readonly draftMark?: DraftMark;
  /** The section of the metadata in which `tags` belongs, if not at its top. */
  readonly tagsSection?: string;
  /** Set where most files are private notes, and only those with the `draftMark`'s published value are posts. */
  readonly isOptIn?: boolean;
  /** Turns the engine's template syntax into markdown, and takes its comments out. */
  readonly rewrite: Rewrite;
}

export type PublishedFile = readonly [path: string, file: string];

export interface EditingRules {
  /** For an engine that publishes nothing that lies beside a post. */
  readonly uploads?: {
    /** The folder that holds each post's folder of uploads. */
    readonly root: string;
    folderOf(post: string): string;
    /** The address by which a post's text names an uploaded file. */
    addressOf(file: string): string;
  };
  /** Where a post must lie to have files of its own. */
  asBundle?(post: string): string;
  /** Where a post must lie to be in a language, if the blog has that language. */
  inLanguage?(post: string, language: string): string | undefined;
  /** A post's text, with the engine's references to others in a form that holds wherever it lies. */
  withOwnReferencesFixed?(text: string, post: string): string;
  /** Another post's text, with the engine's references to the post at `from` leading to `to`. */
  withReferencesMoved?(text: string, from: string, to: string): string;
}

export interface DraftMark {
  readonly key: string;
  readonly draft: string;
  /** The value that marks a post as published. It is left out if removing the key is what publishes a post. */
  readonly published?: string;
}

export interface NewPost {
  readonly title: string;
  readonly folder: string;
  readonly isDraft: boolean;
  /** In the blog's time zone. */
  readonly now: DateTime;
}

export interface Description {
  /** An introduction heads the list of its `category`, or the home page. */
  readonly kind: PostInfo["kind"];
  /**
   * As the engine reads it: with defaults applied, and its own title, dates, tags, aliases, `draft` and `unlisted`.
   * Whatever the file's own metadata hides stays hidden, and only that metadata reaches the JSON.
   */
  readonly document: Document;
  /** The file's own metadata as it may reach the JSON, if the engine takes comments out of that too. */
  readonly publicMeta?: Mapping;
  /** Decoded, without the base path, with any language prefix. The date is the post's, in the blog's time zone. */
  readonly path: string | ((date: DateTime) => string);
  /** By default its path below `articleDir`, without extension, date or `/index`. Translations share one. */
  readonly name?: string;
  /** The path from which the post's name is made, if that is not the path of its own file. */
  readonly namedAs?: string;
  /** By default the folders of its name. */
  readonly category?: string;
  /** Its entry in `languages`; by default the first. */
  readonly language?: string | undefined;
  /** Shared by its translations; by default its name. */
  readonly translationKey?: string;
  /** The folder where its relative links are looked for too, and which is hidden with it. */
  readonly ownFolder?: string;
  /** The address of its picture, if the metadata alone does not give it. */
  readonly image?: string | undefined;
  /** A date, as written, from which it is no longer published. */
  readonly expires?: string | undefined;
}

/** For a post whose URL follows donabe's own rules. */
export type UnplacedDescription = Omit<Description, "path"> & { readonly path?: undefined };

/** One of donabe's lists. A `key` is a tag's or an author's name, a category's path, or a period such as `2026` or `2026/03`. */
export interface ListTarget {
  readonly view: "index" | "archives" | "tags" | "categories" | "search" | "tag" | "category" | "author";
  readonly key?: string;
  readonly language?: string | undefined;
}

export interface OldList {
  readonly path: string;
  readonly to: ListTarget;
  /** The path of its second and later pages. */
  readonly pagePath?: (page: number) => string;
  /** The paths of its feeds. One with `atom` in its name leads to the Atom feed, one ending in `.json` to the JSON one. */
  readonly feeds?: readonly string[];
}

/** A page that is only a template for a list, such as a home page or an archive. It gives way to donabe's own. */
export interface ListPage extends OldList {
  readonly kind: "list";
}
