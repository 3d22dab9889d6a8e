import type { RewriteContext } from "../rewrite.js";

/** The one form of every engine's shortcodes, tags and components. */
export interface Shortcode {
  readonly name: string;
  readonly positional: readonly string[];
  readonly named: Readonly<Record<string, string>>;
  /** With the shortcodes inside it expanded, and without its common indentation. Undefined if it has no end tag. */
  readonly body: string | undefined;
  /** Counted from 1 at the start of the post's body. */
  readonly line: number;
}

/** Gives markdown, made with `markup.ts`. Undefined leaves a shortcode whose arguments do not fit to the next in line. */
export type BuiltIn = (shortcode: Shortcode, context: RewriteContext) => string | undefined;

/** Built-in shortcodes, each under the `builtInKey` of its name. */
export type BuiltIns = ReadonlyMap<string, BuiltIn>;
export type BuiltInLookup = Pick<BuiltIns, "get">;

export const builtInKey = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** Each key of `groups` lists, with spaces between them, the names that one built-in goes by. */
export const builtInTable = (groups: Readonly<Record<string, BuiltIn>>): BuiltIns =>
  new Map(Object.entries(groups).flatMap(([names, builtIn]) => names.split(" ").map((name) => [name, builtIn])));

export const withBody =
  (make: (body: string, shortcode: Shortcode) => string): BuiltIn =>
  (shortcode) =>
    shortcode.body === undefined ? undefined : make(shortcode.body, shortcode);
