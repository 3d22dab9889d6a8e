import { createHash } from "node:crypto";
import type { Config, ConfigFile } from "../content/config.js";
import { limits, sizeInWords } from "../content/limits.js";
import type { Mapping } from "../content/metadata/values.js";
import { errorAt, type Problem, quoted, warningAt } from "../content/problem.js";
import { below } from "../files/file-paths.js";
import { layoutOf } from "../files/layout.js";
import type { FileInfo, Files, Tree } from "../files/tree.js";
import { createUrls, type Urls } from "../files/url-spelling.js";
import { dateOptions } from "./date-styles.js";
import { compileTemplates } from "./templates.js";
import { builtInTheme, builtInThemeNames, type ThemeFile, type ThemeFiles } from "./theme-files.js";
import { usesOfSite } from "./uses-of-site.js";
import { directionOf, readWords, type Translate, translator, type Words } from "./words.js";

export interface Asset {
  readonly path: string;
  readonly bytes: Buffer;
  /** The hash of the asset's content, or null if its path already holds a hash. */
  readonly hash: string | null;
}

/** What a template that reads the site needs besides its variables. */
export interface SiteReading {
  /** How many posts it may go through, by which its limits grow. */
  readonly items: number;
  markdownify(text: string): string;
}

/**
 * This is `markdownify` inside a shortcode. It leaves the text as markdown, which the shortcode's result is read as.
 */
const leftAsMarkdown = (text: string): string => `\n\n${text}\n\n`;

const isDocument = (name: string): boolean => /\.(txt|xml|json)$/.test(name);

export interface Theme {
  /** The blog's own files that it was made from. */
  readonly madeFrom: Files;
  /** Whether the blog brings templates of its own, which may fail and may hold scripts. */
  readonly isCustom: boolean;
  /** Whether those may read more than their page's model: `site`, or what `markdownify` gives. */
  readonly readsSite: boolean;
  /** Whether the templates may read the file or folder of that name in the data folder. */
  readsData(name: string): boolean;
  /** Each file in force, by its path in a theme's folder. */
  readonly files: ThemeFiles;
  /** The names under `templates/pages/` that make pages, and those that make files such as `llms.txt`. */
  readonly pages: readonly string[];
  readonly documents: readonly string[];
  /** The front matter of one of `pages`. */
  metadataOf(page: string): Mapping;
  /** The names under `templates/layouts/`. */
  readonly layouts: readonly string[];
  /** The names under `templates/shortcodes/`. */
  readonly shortcodes: readonly string[];
  /** By URL path. */
  readonly assets: ReadonlyMap<string, Asset>;
  readonly words: Words;
  readonly translate: Translate;
  readonly problems: readonly Problem[];
  /** Renders one template, without the layout. */
  render(name: string, variables: object, urls: Urls, reading?: SiteReading): string;
  /** The same theme with the words and dates of another config's culture. */
  inLanguage(config: Config): Theme;
}

/** Loads the theme in three layers: the default theme, the chosen built-in theme over it, and the blog's own on top. */
export function loadTheme(
  tree: Tree,
  files: Files,
  configFile: ConfigFile,
  configPath: string,
  previous?: Theme,
): Theme {
  const { config } = configFile;
  const layout = layoutOf(config);
  const madeFrom = new Map<string, FileInfo>();
  for (const [file, info] of files) if (below(layout.theme, file)) madeFrom.set(file, info);
  const isSame =
    previous?.madeFrom.size === madeFrom.size &&
    [...madeFrom].every(([file, info]) => previous.madeFrom.get(file) === info);
  if (previous && isSame) return previous;

  const builtIn = [builtInTheme("default"), builtInTheme(config.theme)];
  const base = new Map(builtIn.flatMap((layer) => [...layer]));
  const own = readOwnFiles(tree, madeFrom, layout.theme, base);
  const merged = new Map([...base, ...own.files]);

  const assets = new Map<string, Asset>();
  for (const [path, { bytes, file }] of merged) {
    const url = `/${below("public", path)?.normalize()}`;
    const target = madeFrom.get(file)?.linkedTo;
    const isPrivate =
      layout.isMarkdown(path) || path.endsWith(".liquid") || (target && !below(`${layout.theme}/public`, target));
    if (!below("public", path) || isPrivate) continue;
    const hash = createHash("sha1").update(bytes).digest("hex").slice(0, 10);
    assets.set(url, { path: url, bytes, hash });
  }

  const byConfig = new Map<string, Theme>();
  function inLanguage(config: Config): Theme {
    const key = JSON.stringify(config);
    const theme = byConfig.get(key) ?? compile(config);
    byConfig.set(key, theme);
    return theme;
  }

  function compile(config: Config): Theme {
    const { words, problems: wordProblems } = readWords([...builtIn, own.files], config.culture);
    const translate = translator(words, config.culture);
    let currentUrls = createUrls("http://localhost");
    let markdownify = leftAsMarkdown;
    const needs = {
      config,
      translate,
      hashOf: (path: string) => assets.get(path)?.hash,
      urls: () => currentUrls,
      markdownify: (text: string) => markdownify(text),
    };
    const templates = compileTemplates(merged, needs);
    const variablesOfTheme = {
      lang: config.culture,
      dir: directionOf(config.culture),
      words,
      dateOptions: dateOptions(config),
      assets: [...assets.keys()].sort(),
      // A theme that draws pages by script knows only the built-in templates.
      hasOwnViews:
        !own.files.has("public/views.js") &&
        [...own.files].some(
          ([path, { isBuiltIn }]) => !isBuiltIn && /^templates\/(?!pages|layouts|shortcodes)/.test(path),
        ),
    };
    const namesIn = (folder: string): string[] => templates.names.flatMap((name) => below(folder, name) ?? []).sort();
    return {
      inLanguage,
      madeFrom,
      isCustom: templates.hasOwn,
      ...usesOfSite(templates.ownText),
      files: merged,
      pages: namesIn("pages").filter((name) => name !== "404" && !isDocument(name)),
      documents: namesIn("pages").filter(isDocument),
      metadataOf: (page) => templates.metadata.get(`pages/${page}`) ?? {},
      layouts: namesIn("layouts"),
      shortcodes: namesIn("shortcodes"),
      assets,
      words,
      translate,
      problems: [
        ...folderProblems(configFile, configPath, madeFrom, own.files),
        ...own.problems,
        ...wordProblems,
        ...templates.problems,
      ],
      render(name, variables, urls, reading) {
        currentUrls = urls;
        markdownify = reading?.markdownify ?? leftAsMarkdown;
        const items = "articles" in variables && Array.isArray(variables.articles) ? variables.articles.length : 0;
        return templates.render(name, Object.assign({}, variablesOfTheme, variables), items + (reading?.items ?? 0));
      },
    };
  }
  return inLanguage(config);
}

function readOwnFiles(tree: Tree, madeFrom: Files, folder: string, builtIn: ThemeFiles) {
  const files = new Map<string, ThemeFile>();
  const problems: Problem[] = [];
  for (const [file, { size, linkedTo }] of madeFrom) {
    const path = below(folder, file) ?? "";
    if (!/^(templates|public|locales)\//.test(path)) continue;
    if (linkedTo && !below(folder, linkedTo)) {
      const message = "this link leaves the theme, so it is ignored; copy the file here instead";
      problems.push({ file, ...warningAt(1, message) });
    } else if (size > limits.themeFileBytes) {
      const message = `a theme's file is limited to ${sizeInWords(limits.themeFileBytes)}; move it to a static folder`;
      problems.push({ file, ...errorAt(1, message) });
    } else {
      const bytes = tree.read(file, size);
      files.set(path, { file, bytes, isBuiltIn: builtIn.get(path)?.bytes.equals(bytes) === true });
    }
  }
  return { files, problems };
}

function folderProblems(
  { config, lineOf }: ConfigFile,
  configPath: string,
  madeFrom: Files,
  own: ThemeFiles,
): Problem[] {
  const folder = layoutOf(config).theme;
  if (madeFrom.size === 0 && !builtInThemeNames().includes(config.theme)) {
    const message = `theme cannot be ${quoted(config.theme)}; it must be ${builtInThemeNames().join(", ")} or a folder in ${config.themeDir}`;
    return [{ file: configPath, ...errorAt(lineOf("theme"), message) }];
  }
  const paths = [...own.keys()];
  const foreign = paths.find((path) => /^templates\/[^/]+\.html$/.test(path));
  if (paths.some((path) => path.endsWith(".liquid")) || madeFrom.size === 0 || (!foreign && own.size > 0)) return [];
  const message =
    "this theme's templates are for another engine, so the default look is used; rewrite them as templates/*.liquid";
  return [{ file: foreign ? `${folder}/${foreign}` : folder, ...warningAt(1, message) }];
}
