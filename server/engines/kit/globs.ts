import picomatch from "picomatch";
import { foldersUpFrom } from "../../files/file-paths.js";

/** Whether a path matches any of `patterns`. `[!x]` and `[^x]` both stand for any character but `x`. */
export function globMatcher(
  patterns: readonly string[],
  options: picomatch.PicomatchOptions = {},
): (path: string) => boolean {
  const tidy = patterns.map((pattern) => pattern.replace(/^\.?\/+|\/+$/g, "")).filter(Boolean);
  // Without `posix`, picomatch takes `[!x]` for either `!` or `x`.
  const matches = picomatch(tidy, { dot: true, nonegate: true, posix: true, ...options });
  return (path) => matches(path);
}

/** Like `globMatcher`, but a pattern that matches a folder also matches all that is in it. */
export function treeMatcher(
  patterns: readonly string[],
  options?: picomatch.PicomatchOptions,
): (path: string) => boolean {
  const matches = globMatcher(patterns, options);
  return (path) => foldersUpFrom(path).some(matches);
}

/** For an engine in which `[^x]` stands for either `^` or `x`. */
export const withPlainCaret = (pattern: string): string => pattern.replaceAll("[^", "[\\^");

/** `!(a|b)` is no negation, but a pattern for any other name. */
export const isNegated = (pattern: string): boolean => /^!(?!\()/.test(pattern);

/** To globby, which Docusaurus and Quartz use, an ignored folder takes all that is in it along, and a leading `!` changes nothing. */
export const globbyIgnores = (patterns: readonly string[]): ((path: string) => boolean) =>
  treeMatcher(patterns.map((pattern) => (isNegated(pattern) ? pattern.slice(1) : pattern)));
