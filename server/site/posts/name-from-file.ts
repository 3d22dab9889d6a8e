import { decodeLeniently } from "../../base/percent-encoding.js";
import type { Config } from "../../content/config.js";
import { below, joinPath, lastPartOf, parentOf } from "../../files/file-paths.js";
import { layoutOf, type PostKind } from "../../files/layout.js";
import { editionNamed } from "../addresses/language-prefix.js";

export interface Naming {
  readonly name: string;
  readonly category: string;
  /** With the folders of a date, which under another engine make no category but may be in a URL. */
  readonly datedCategory?: string;
  /** The file's own name, as a stand-in for a title. */
  readonly fileTitle: string;
  readonly fileDate: string | undefined;
  /** The folder under `articleDir` that the file lies in. */
  readonly folder: string;
  readonly isIndex: boolean;
  /** Whether it introduces its folder once another post lies there. */
  readonly mayIntroduce: boolean;
  /** `x/` belongs to the post `x/index.md`, and to the post `x.md` beside it. */
  readonly ownFolder: string;
  /** Its language's prefix in URLs; "" for the first language. */
  readonly edition: string;
  /** The key that a post shares with its translations. */
  readonly translationKey: string;
}

const datePrefix = /^(\d{4}-\d\d?-\d\d?)(?:[-_ ]+(?=.)|$)/;

const clock = String.raw`(?:[Tt]|[-_ ](?=\d\d[.:]\d\d|\d\d[-_]\d\d[-_]\d\d))([01]\d|2[0-3])[-_.:]?([0-5]\d)(?:[-_.:]?([0-5]\d))?(Z)?`;
/** A real day, and perhaps a time. Dots would make a version number, and a time with a hyphen needs its seconds, or it may be "10-15 minutes". */
const timestampPrefix = new RegExp(
  String.raw`^((?:19|20)\d\d)([-_]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?:${clock})?(?:[-_ ]+(?=.)|$)`,
);

/** The day in a post's name or folder as the first releases read it, and as other engines do. URLs have been made from it. */
export const plainDateOf = ({ ownFolder, category, fileDate }: Naming): string | undefined =>
  fileDate && (datePrefix.exec(lastPartOf(ownFolder))?.[1] ?? dateInPath(category));

export const dateInPath = (path: string): string | undefined => /(?:^|\/)(\d{4}\/\d\d?\/\d\d?)(?:\/|$)/.exec(path)?.[1];

export function nameFile(file: string, kind: PostKind, slug: string | undefined, config: Config): Naming {
  const layout = layoutOf(config);
  const { stem, language } = layout.split(file);
  const path = (below(layout.articles, stem) ?? stem).normalize().replace(/^_pages\/|(?<=^|\/)_drafts\//g, "");
  const folder = parentOf(path);
  const isIndex = lastPartOf(path).toLowerCase() === "index";
  const own = isIndex && folder ? folder : path;
  const ownName = lastPartOf(own);
  const [stamp = "", year, , month, day, hour, minute, second = "00", zone = ""] =
    (kind === "article" && timestampPrefix.exec(ownName)) || [];
  const [prefix = "", plainDate] = (kind === "article" && datePrefix.exec(ownName)) || [];
  const ownDate = year ? `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}${zone}` : ""}` : plainDate;
  const fileTitle = ownName.slice((stamp || prefix).length) || ownName;
  // Only a plain day leaves the name, since the rest has been in URLs.
  const undated = ownName.slice(prefix.length) || ownName;
  const category = parentOf(own);
  const ownFolder = isIndex ? parentOf(file) : stem;
  const fileDate = ownDate ?? (kind === "article" ? dateInPath(category) : undefined);
  const lastPart =
    (slug && tidyUrlPath(slug).replace(/^\/|\/$/g, "")) || (/^\.{0,2}$/.test(undated) ? "post" : undated);
  return {
    name: joinPath(category, lastPart),
    category,
    fileTitle,
    fileDate,
    folder,
    isIndex,
    mayIntroduce: isIndex,
    ownFolder,
    translationKey: ownFolder,
    edition: editionNamed(config, language),
  };
}

/** A decoded path with one leading slash, and nothing in it that a browser would rewrite. */
export function tidyUrlPath(text: string): string {
  const parts = text.normalize().split("/");
  const kept = parts.filter((part) => part !== "" && part !== "." && part !== "..");
  return `/${kept.join("/")}${kept.length > 0 && parts.at(-1) === "" ? "/" : ""}`;
}

/** A path from metadata, which may be a whole URL and may be percent-encoded. */
export function writtenPath(text: string): string {
  const path = text.replace(/^https?:\/\/[^/]*/i, "").replace(/[?#].*/, "");
  return tidyUrlPath(decodeLeniently(path).replace(/(^|\/)index\.html$/, "/"));
}

export const withoutFinalSlash = (path: string): string =>
  path.length > 1 && path.endsWith("/") ? path.slice(0, -1) : path;

/** Tags that differ only in letter case are one tag. */
export function tagKey(name: string): string {
  // A part that is empty, `.` or `..` would not survive in a URL.
  return name.toLowerCase().replace(/(?<=^|\/)\.{0,2}(?=\/|$)/g, "$&_");
}

/** All but letters, digits, emoji and the signs that tell `C++` from `C#`. */
const betweenWords = /[^\p{L}\p{M}\p{N}\p{Extended_Pictographic}+#]+/gu;

/** An author's or a series' name in a URL: in lower case, with hyphens. */
export function nameKey(name: string): string {
  return name.normalize().toLowerCase().replace(/['’]/g, "").replace(betweenWords, "-").replace(/^-|-$/g, "");
}

/** Each engine has its own way to make a slug of a name, and all of them keep its letters. */
export const lettersOf = (name: string): string =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** Folders such as `2021/03` file posts by date, as the archives do, and are not categories. */
const datedFolders = /(?:^|\/)(?:19|20)\d\d(?:[-/](?:0?[1-9]|1[0-2])(?:[-/](?:0?[1-9]|[12]\d|3[01]))?)?(?=\/|$)/g;

export const withoutDatedFolders = (folder: string): string => folder.replace(datedFolders, "").replace(/^\//, "");
