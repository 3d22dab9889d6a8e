import { reasonOf } from "../../../base/errors.js";
import { quoted } from "../../../content/problem.js";
import type { RewriteContext } from "../rewrite.js";
import { commonBuiltIns } from "./built-ins.js";
import { fallback } from "./fallback.js";
import { type BuiltInLookup, builtInKey, type Shortcode } from "./shortcode.js";

/** The theme's template, else one of the engine's built-ins, else a common one, else the fallback. */
export function expandShortcode(shortcode: Shortcode, context: RewriteContext, builtIns: BuiltInLookup): string {
  const { name, positional, named, body = "", line } = shortcode;
  const key = builtInKey(name);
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
