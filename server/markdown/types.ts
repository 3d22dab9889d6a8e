import type { Marked, MarkedExtension } from "marked";
import type { Heading } from "../content/heading.js";
import type { Fault } from "../content/problem.js";
import type { Dialect } from "./dialect.js";
import type { Attributes, Markup } from "./html/scan.js";

/** Where an address in the text really leads. */
export interface LinkTarget {
  /** Null takes the link away and leaves its text. */
  readonly url: string | null;
  readonly isMissing?: boolean;
  readonly size?: { readonly width: number; readonly height: number };
  /** The file's real name, if the address has it only in other capitals. */
  readonly realName?: string;
  /** The smaller copies of a photo. */
  readonly srcset?: string | undefined;
  /** Set in a past version, for a picture that is no longer to be had. A note takes its place. */
  readonly lost?: "removed" | "replaced";
}

/** What the text cannot know about the blog around it. */
export interface Links {
  /** The URL of the page itself, which a summary's `#part` links need. */
  readonly self: string;
  /** The blog's own host, whose pages are framed only in a sandbox. */
  readonly host?: string | undefined;
  /** Undefined leaves the address as written. */
  resolve(address: string, isMedia: boolean): Promise<LinkTarget | undefined>;
  /** An address for `resolve`, given the name in `[[name]]`. */
  findByName(name: string): Promise<string | undefined>;
  /** The text of a file that readers could fetch. Undefined for any other. */
  readText?(address: string): Promise<string | undefined>;
}

/** With the text, all that its HTML depends on. It is plain data, and part of the render cache's key. */
interface ConvertOptions {
  readonly html: "sanitize" | "allow" | "escape";
  /** By default GitHub's. */
  readonly dialect?: Dialect;
  /** The reader's words for such things as alert titles. */
  readonly words: Readonly<Record<string, string>>;
  readonly summaryDelimiter?: string | undefined;
  /** Whether the summary is the whole text. */
  readonly isWhole?: boolean | undefined;
  /** For a text that shares its page with another, such as the sidebar. */
  readonly headingIdPrefix?: string;
  /** The texts of the files that its fences show, by address. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface RenderOptions extends ConvertOptions {
  readonly links: Links;
  /** The line of the file on which the text starts. */
  readonly firstLine: number;
}

export interface Conversion {
  readonly source: string;
  readonly options: ConvertOptions;
  /** Those of `Converted.assumed` that the blog turned out not to have. */
  readonly absent?: readonly string[];
}

interface ConvertedText {
  readonly summaryText: string;
  /** Whether the summary leaves anything out. */
  readonly hasMore: boolean;
  /** What a reader sees, with one line for each block. */
  readonly text: string;
  readonly readingMinutes: number;
  readonly toc: readonly Heading[];
  /** It ran out of time or memory, which may not happen again. */
  readonly wasCutShort?: boolean;
}

/** A text as HTML, with its addresses still as written. It is plain data, and its lines count from the text's start. */
export interface Converted extends ConvertedText {
  readonly body: Markup;
  readonly summary: Markup;
  readonly ids: readonly string[];
  /** The addresses for which `Context.exists` said yes. */
  readonly assumed: readonly string[];
  readonly faults: readonly Fault[];
}

export interface Rendered extends ConvertedText {
  readonly html: string;
  readonly summary: string;
  /** The attributes of the first picture that is large enough to stand for the text. */
  readonly photo?: Attributes | undefined;
  /** Everything that `#part` can point at. */
  readonly ids: ReadonlySet<string>;
  /** The addresses that lead somewhere on this site, after resolving. */
  readonly internalLinks: readonly {
    readonly url: string;
    readonly written: string;
    readonly isHidden: boolean;
    line(): number;
  }[];
  readonly faults: readonly Fault[];
}

/** What an extension is given for one text. */
export interface Context {
  readonly source: string;
  readonly options: ConvertOptions;
  readonly dialect: Dialect;
  readonly toc: Heading[];
  /** True while the tokens before the cut are rendered a second time. */
  inSummary(): boolean;
  /** Reports on the line where `near` is written, or some lines below it. */
  warn(near: string, message: string, linesBelow?: number): void;
  /** For syntax that counts only if its target exists. Says yes at first; if that was wrong, the text is converted again. */
  exists(address: string): boolean;
  /** A stand-in for markup of our own making that the sanitiser must not see. `text` is how it reads, and `typed` its source. */
  trusted(html: string, text: string, typed?: string): string;
  /** The same for markup that depends on what comes later in the text. It is made once the whole body has been drawn. */
  trustedLater(make: () => { html: string; text: string }, typed: string): string;
  /** Markup with the source of each such stand-in in its place. */
  asTyped(html: string): string;
  /** What a reader sees of some markup. */
  textOf(html: string): string;
  word(key: string): string;
}

export interface Extension extends MarkedExtension {
  /** Changes the source before marked reads it, to keep what marked would lose. */
  readonly prepare?: (source: string) => string;
  /** Changes the finished markup. It is called for the whole body, and then for the summary. */
  readonly finish?: (html: string, marked: Marked) => string;
}

export type ExtensionFactory = (context: Context) => Extension;
