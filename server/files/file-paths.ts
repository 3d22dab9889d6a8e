/** Paths inside the blog use `/`, and its own folder is "". */
export const asFolder = (setting: string): string => (setting === "." ? "" : setting);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const lastPartOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const withoutExtension = (path: string): string => path.replace(/\.[^./]+$/, "");
export const joinPath = (...parts: readonly string[]): string => parts.filter(Boolean).join("/");
export const hasDotPart = (path: string): boolean => path.startsWith(".") || path.includes("/.");

/** Whether a dot hides a path. `.well-known` is the one such folder that is meant to be served. */
export const isHiddenByDot = (path: string): boolean =>
  hasDotPart(path) && hasDotPart(path.replace(/(?<=^|\/)\.well-known(?=\/|$)/, "well-known"));

/** `x.assets/` for `x.md`. No other post can want it, so it serves where `x/` is a category or is shared by translations. */
export const assetsFolderOf = (file: string): string => `${withoutExtension(file)}.assets`;

/** The rest of `path` after `folder`, or undefined if it lies elsewhere. */
export function below(folder: string, path: string): string | undefined {
  if (folder === "") return path;
  return path[folder.length] === "/" && path.startsWith(folder) ? path.slice(folder.length + 1) : undefined;
}

export const isWithin = (folder: string, path: string): boolean => path === folder || below(folder, path) !== undefined;

/** For `a/b`: `a/b`, then `a`. */
export function foldersUpFrom(folder: string): string[] {
  return folder === "" ? [] : [folder, ...foldersUpFrom(parentOf(folder))];
}

/** Compares by code unit, so that no machine's locale changes an order. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

export const isHtml = (file: string): boolean => /\.html?$/i.test(file);

/** What may be a language at the end of a name, as in `tea.fr` or `tea.pt-BR`. */
export const languageSuffix = /\.([a-z]{2}(?:[-_][a-z]{2,4})?)$/i;
