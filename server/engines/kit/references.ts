import { withCodeMasked } from "../../markdown/code-spans.js";

const bare = (path: string): string =>
  `/${path.replace(/^\/|\/$/g, "")}`.replace(/\.(md|markdown|html?)$/, "").replace(/\/index$/, "");

/**
 * Replaces each name that `pattern` matches and that means the file `from`. A name that also fits another of `files` is
 * left as it is, since it may mean that file.
 */
export function withNamesReplaced(
  text: string,
  pattern: RegExp,
  { from, files }: { from: string; files: readonly string[] },
  replacement: string,
): string {
  const masked = withCodeMasked(text, "templated");
  return text.replace(pattern, (name: string, at: number) => {
    const fits = (file: string): boolean => bare(file).endsWith(bare(name));
    const isMeant = masked.startsWith(name, at) && fits(from) && !files.some((file) => file !== from && fits(file));
    return isMeant ? replacement : name;
  });
}
