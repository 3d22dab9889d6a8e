// Docusaurus and Quartz find their files with globby.
import { treeMatcher } from "./globs.js";

/** `!(a|b)` is no negation, but a pattern for any other name. */
export const isNegated = (pattern: string): boolean => /^!(?!\()/.test(pattern);

/** An ignored folder takes all that is in it along, and a leading `!` changes nothing. */
export const globbyIgnores = (patterns: readonly string[]): ((path: string) => boolean) =>
  treeMatcher(patterns.map((pattern) => (isNegated(pattern) ? pattern.slice(1) : pattern)));
