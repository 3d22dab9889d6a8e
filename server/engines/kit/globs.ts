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

/** The same, where a pattern that matches a folder covers all that is in it. */
export function treeMatcher(
  patterns: readonly string[],
  options?: picomatch.PicomatchOptions,
): (path: string) => boolean {
  const matches = globMatcher(patterns, options);
  return (path) => foldersUpFrom(path).some(matches);
}

/** For an engine in which `[^x]` stands for either `^` or `x`. */
export const withPlainCaret = (pattern: string): string => pattern.replaceAll("[^", "[\\^");
