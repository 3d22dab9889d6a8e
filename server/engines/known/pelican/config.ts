import { itemsOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, type Fault, inFile, type Problem, warningAt } from "../../../content/problem.js";
import type { Probe } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import type { SettingLine } from "../../kit/setting-lines.js";
import { readPython, type Variable } from "./python-module.js";
import { pythonRegExp } from "./python-strings.js";

export const configFiles = ["pelicanconf.py", "pelican.conf.py"];

/** Each stands for two settings, which end in `_URL` and `_SAVE_AS`. */
const urlDefaults: Mapping = {
  ARTICLE: "{slug}.html",
  ARTICLE_LANG: "{slug}-{lang}.html",
  PAGE: "pages/{slug}.html",
  PAGE_LANG: "pages/{slug}-{lang}.html",
  CATEGORY: "category/{slug}.html",
  TAG: "tag/{slug}.html",
  AUTHOR: "author/{slug}.html",
  STATIC: "{path}",
  INDEX: "index.html",
  ARCHIVES: "archives.html",
  TAGS: "tags.html",
  CATEGORIES: "categories.html",
  AUTHORS: "authors.html",
};

const defaults: Mapping = {
  ARTICLE_PATHS: [""],
  PAGE_PATHS: ["pages"],
  STATIC_PATHS: ["images"],
  OUTPUT_PATH: "output",
  FILENAME_METADATA: String.raw`(?P<date>\d{4}-\d{2}-\d{2}).*`,
  USE_FOLDER_AS_CATEGORY: true,
  DEFAULT_CATEGORY: "misc",
  DEFAULT_LANG: "en",
  FEED_ALL_ATOM: "feeds/all.atom.xml",
  CATEGORY_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_RSS: "feeds/{slug}.rss.xml",
  TRANSLATION_FEED_ATOM: "feeds/all-{lang}.atom.xml",
  PAGINATION_PATTERNS: [[2, "{name}{number}{extension}", "{name}{number}{extension}"]],
  SLUG_REGEX_SUBSTITUTIONS: [
    [String.raw`[^\w\s-]`, ""],
    [String.raw`\A\s+`, ""],
    [String.raw`(?<!\s)\s+\Z`, ""],
    [String.raw`[-\s]+`, "-"],
  ],
  CODE_DIR: "code",
  NOTEBOOK_DIR: "notebooks",
};

export interface PelicanConfig {
  /** The folder of everything that is published. */
  readonly content: string;
  /** The blog's default language, in lower case. */
  readonly language: string;
  /** The config, and the modules that it imports. Not all need be there. */
  readonly files: readonly string[];
  readonly problems: readonly Problem[];
  value(name: string): Value | undefined;
  /** "" for `None`, `False` and anything else that is no text. */
  text(name: string): string;
  mapping(name: string): Mapping;
  /** A setting that lists tuples. */
  rows(name: string): (readonly Value[])[];
  /** A setting that lists files and folders below `content`. */
  paths(name: string): string[];
  /** Undefined if the setting has its default. */
  placeOf(name: string): SettingLine | undefined;
}

/** publishconf.py comes last, because it is the one that made the public site. */
export function readPelicanConfig(probe: Probe, articleDir: string | undefined): PelicanConfig {
  const { variables, files, problems } = readPython([...configFiles, "publishconf.py"], probe.readConfig);
  function value(name: string): Value | undefined {
    const own = variables.get(name)?.value;
    const [, stem] = /^(.+)_(?:URL|SAVE_AS)$/.exec(name) ?? [];
    return own !== undefined ? own : stem ? urlDefaults[stem] : defaults[name];
  }
  const text = (name: string): string => [value(name)].find((one) => typeof one === "string") ?? "";
  const list = (name: string): readonly Value[] => [value(name) ?? []].flat();
  const rows = (name: string): (readonly Value[])[] => list(name).filter(isList);
  return {
    // Without a PATH, the Makefile that Pelican writes names this folder.
    content: fromTop(articleDir ?? (text("PATH") || (probe.has("content") ? "content" : ""))),
    problems: [...problems, ...[...variables].flatMap(([name, one]) => inFile(one.file, faultsOf(name, one)))],
    language: text("DEFAULT_LANG").toLowerCase(),
    files,
    value,
    text,
    mapping: (name) => [value(name)].find(isMapping) ?? Object.fromEntries(rows(name)),
    rows,
    paths: (name) => list(name).flatMap((path) => (typeof path === "string" ? fromTop(path) : [])),
    placeOf: (name) => variables.get(name),
  };
}

/** Settings that keep files private, so that a guess could publish them. */
const hidesFiles = /^(ARTICLE_PATHS|(ARTICLE|PAGE|STATIC)_EXCLUDES|IGNORE_FILES|(FILENAME|PATH)_METADATA)$/;
/** These settings can keep files private too, but only through a `status` in them. */
const givesStatus = /^(DEFAULT|EXTRA_PATH)_METADATA$/;
const hidingMetadata = /status|password|save_as\W+(False|None)/i;
const placesFiles = /^(PATH|(PAGE|STATIC)_PATHS|(ARTICLE|PAGE)(_LANG)?_(URL|SAVE_AS)|SLUG_REGEX_SUBSTITUTIONS)$/;
const holdsPattern = /^(FILENAME|PATH)_METADATA$|_REGEX_SUBSTITUTIONS$/;

function faultsOf(name: string, { value, needsCode, code, line }: Variable): Fault[] {
  const isDraftAnyway = textAt(value, "status") === "draft";
  const mayHide = givesStatus.test(name) && !isDraftAnyway && (value === undefined || hidingMetadata.test(code));
  const fix = "write it as a plain value";
  if (needsCode && (hidesFiles.test(name) || mayHide))
    return [errorAt(line, `${name} can keep files private, and donabe runs no Python to work it out; ${fix}`)];
  if (needsCode && (placesFiles.test(name) || name === "DEFAULT_METADATA"))
    return [warningAt(line, `only the plain parts of ${name} count, because donabe runs no Python; ${fix}`)];
  const patterns = holdsPattern.test(name) ? [value ?? []].flat().flatMap((row) => itemsOf(row).slice(0, 1)) : [];
  if (patterns.every((pattern) => pythonRegExp(pattern))) return [];
  return [errorAt(line, `${name} holds a regular expression that donabe cannot read; write it more plainly`)];
}
