import { reasonOf } from "../../../base/errors.js";
import { quoted } from "../../../content/problem.js";
import type { RewriteContext } from "../rewrite.js";
import { commonBuiltIns } from "./built-ins.js";
import { fallback } from "./fallback.js";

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

/** By name, in lower case and without hyphens or underscores. */
export type BuiltIns = ReadonlyMap<string, BuiltIn>;

/** The theme's template, else one of the engine's built-ins, else a common one, else the fallback. */
export function expandShortcode(shortcode: Shortcode, context: RewriteContext, builtIns: BuiltIns): string {
  const { name, positional, named, body = "", line } = shortcode;
  const key = name.toLowerCase().replace(/[-_]/g, "");
  try {
    const known =
      context.themeShortcode(name, { ...Object.fromEntries(positional.entries()), ...named }, body) ??
      builtIns.get(key)?.(shortcode, context) ??
      commonBuiltIns.get(key)?.(shortcode, context);
    if (known !== undefined) return known;
    context.noteUnknown(line, name);
  } catch (error) {
    context.warn(
      line,
      `the shortcode ${quoted(name)} failed (${reasonOf(error)}), so only its words are shown; correct it`,
    );
  }
  return fallback(shortcode);
}
