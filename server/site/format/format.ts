import type { Config } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import type { Mapping } from "../../content/metadata/values.js";
import type { Fault, Problem } from "../../content/problem.js";
import type { EngineBlog, Folder, ListPage } from "../../engines/engine.js";
import type { Layout, ServedFolder } from "../../files/layout.js";
import type { FileInfo } from "../../files/tree.js";
import type { Source } from "../posts/sources.js";

/** What an engine does, and donabe's own format has no need of. See `EngineBlog` for each. */
type EngineParts = Partial<
  Pick<
    EngineBlog,
    | "dialect"
    | "rewrite"
    | "publishedFiles"
    | "oldLists"
    | "feedId"
    | "draftMark"
    | "editing"
    | "tagsSection"
    | "isOptIn"
  >
>;

/** All that it takes to read a blog's engine again, in another thread. */
export interface EngineOfFormat {
  readonly name: string;
  readonly folder: Folder;
  /** What donabe's own config says. */
  readonly given: Partial<Config>;
}

/** The rules by which a blog's files are read and written: donabe's own, or those of the engine that it was made for. */
export interface BlogFormat extends Layout, EngineParts {
  /** The name of the engine whose rules these are, for messages. */
  readonly title: string;
  /**
   * Whether they are donabe's own. Only then do a post's path and text say all about it, so that no other file but the
   * config can hide or move it, and do posts link to each other's files, as on GitHub.
   */
  readonly isOwn: boolean;
  readonly engine?: EngineOfFormat;
  /** Whether "Updated" may come from git, and not only from a post's metadata. */
  readonly showsGitUpdates: boolean;
  /** The file that it was recognised by, if the config does not name it. */
  readonly recognisedBy?: string | undefined;

  /** The configs that it reads besides donabe's own. They are watched, and never served. */
  readonly configTexts: ReadonlyMap<string, string | undefined>;
  /** The problems in those configs. An error among them breaks the site. */
  readonly configProblems: readonly Problem[];
  /** Where each setting came from that it derives from those configs. */
  readonly origins: ReadonlyMap<string, string>;
  readonly languageSettings?: Readonly<Record<string, Mapping>> | undefined;

  /** What `document` would be if it lay at `file`; undefined if it would be no post. */
  sourceAt(file: string, info: FileInfo, document: Document): Source | undefined;
  /** The pages that gave way to donabe's lists, by file; null if donabe has its own at the same URL. */
  readonly listPages: ReadonlyMap<string, ListPage | null>;
  /** Where other files lie that can hide any post. Past versions depend on what lay there. */
  readonly ruleFolders: readonly string[];
  /** The warnings about the place or the name of a post's file. */
  warningsFor(source: Source): Fault[];

  /** Those of `folders` without which something is missing from the site. */
  readonly neededFolders: readonly string[];
  /** The folders whose files are served without further ado, unless they are private or lie with a hidden post. */
  readonly servedFolders: readonly ServedFolder[];
  /** Whether a file hides the folder of its name although it is no post, as `_idea.md` hides `_idea/`. */
  hidesOwnFolder(file: string): boolean;
  /**
   * Whether a post or one of its files may lie at this path, as against a setting, a template or a script. In doubt the
   * answer is no.
   */
  isContent(file: string): boolean;

  /** What a new `[[name]]` names, if posts have such links. */
  readonly wikiLinksBy: "title" | "file" | undefined;
  /** Where a new post goes and how it starts. `folder` is below that of the posts, or "". */
  newPost(title: string, folder: string, isDraft: boolean): NewFile;
  /** Where pages lie, if they have one place. */
  readonly pagesFolder: string | undefined;
  /** Where a file in a folder of drafts belongs once it is published. `name` is what `newPost` would call it. */
  outOfDrafts(file: string, name: string): string;
  /** What to do about a file that is not named as a post must be. */
  readonly namingAdvice: string;
}

export interface NewFile {
  readonly file: string;
  readonly text: string;
}
