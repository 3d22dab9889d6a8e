// A site that is built with JavaScript has no settings for its name and the like. It keeps them in a file of constants, or
// writes them into its layout and its feed.

import type { Mapping } from "../../content/metadata/values.js";
import type { Problem } from "../../content/problem.js";
import type { Derived, EngineSettings, Folder } from "../engine.js";
import { asWarnings, type Data, parseSettings } from "./data-files.js";
import { readConfigScript } from "./javascript/literals.js";
import { listAt, valueAt } from "./mappings.js";
import { menuLinksIn, themeSettingsIn } from "./theme-settings.js";

const siteNames = [
  "site",
  "siteConfig",
  "SITE_CONFIG",
  "siteMetadata",
  "config.siteMetadata",
  "config.site",
  "config",
  "themeConfig.site",
];
const menuNames = [
  "headerNavLinks",
  "navLinks",
  "NAV_LINKS",
  "navItems",
  "NAV_ITEMS",
  "menu",
  "nav",
  "navigation",
  "navBarConfig.links",
];

function constantsIn(folder: Folder, file: string): Data<Mapping> {
  const text = folder.readConfig(file);
  if (/\.(json|ya?ml)$/.test(file)) {
    const { value, problems } = parseSettings(file, text);
    return { value: { config: value }, problems };
  }
  const { constants, exported, problems } = readConfigScript(file, text);
  return { value: { config: exported, ...constants }, problems };
}

const quotedName = String.raw`["'\x60]([^"'\x60{}\n]{1,100})["'\x60]`;
/** Patterns for the files that may spell out the site's name, each with the pattern that finds the name in it. */
const namings: readonly [file: RegExp, name: RegExp][] = [
  [
    /(layout|head|seo|meta)[^/]*\.(astro|[jt]sx)$/i,
    new RegExp(String.raw`(?:\bsiteName\s*[:=]\s*|og:site_name["']\s+content=)${quotedName}`),
  ],
  [/(^|\/)(rss|feed|atom)[^/]*(\/route)?\.[jt]s$/, new RegExp(String.raw`\btitle:\s*${quotedName}`)],
];

function nameInCode(folder: Folder): Derived | undefined {
  const code = folder.files.filter((file) => /^(src|app|pages|components)\//.test(file));
  for (const [files, name] of namings)
    for (const from of code.filter((file) => files.test(file))) {
      const value = name.exec(folder.readConfig(from) ?? "")?.[1];
      if (value) return { value, from };
    }
  return undefined;
}

interface SiteConstants {
  /** Looks each key up as `SITE_TITLE`, `SITE.title` and the like, and then tries `others`, which are whole paths. */
  find(keys: readonly string[], ...others: string[]): Derived;
  readonly settings: Omit<EngineSettings, "articleDir">;
  readonly problems: readonly Problem[];
}

/** Reads the constants in `files`. A setting that none of them has is looked for in `last`. */
export function readSiteConstants(folder: Folder, files: readonly string[], last: Derived): SiteConstants {
  const read = files.map((from) => ({ from, ...constantsIn(folder, from) }));
  const sources: Derived[] = [...read, last];

  const find: SiteConstants["find"] = (keys, ...others) => {
    const paths = [...keys.flatMap((key) => [`SITE_${key}`, ...siteNames.map((name) => `${name}.${key}`)]), ...others];
    for (const { from, value: constants } of sources) {
      const value = paths.map((path) => valueAt(constants, path)).find((one) => one && typeof one !== "object");
      if (value) return { value, from };
    }
    return { value: undefined, from: last.from };
  };

  const sections = sources.flatMap(({ value, from }) => [
    { value, from },
    ...[...siteNames, "profileConfig"].map((name) => ({ value: valueAt(value, name), from })),
    { value: { social: valueAt(value, "profileConfig.links") ?? null }, from },
  ]);
  const menu = sections
    .flatMap(({ value, from }) => menuNames.map((name) => ({ value: menuLinksIn(listAt(value, name)), from })))
    .find(({ value }) => value.length > 0);
  const [title, language] = [
    find(["title", "name"], "metadata.title"),
    find(["lang", "locale", "language"], "LOCALE.lang"),
  ];
  const settings = {
    ...themeSettingsIn(sections, folder),
    ...(menu && { menu }),
    title: title.value ? title : (nameInCode(folder) ?? title),
    description: find(["description", "desc", "subtitle"], "metadata.description"),
    author: find(["author", "author.name"], "profileConfig.name", "AUTHOR", "AUTHOR.name", "metadata.creator"),
    culture: { ...language, value: language.value?.toString().replace("_", "-") },
    timezone: find(["timezone"]),
    perPage: find(["postPerPage", "postsPerPage", "pageSize"], "PAGE_SIZE", "POSTS_PER_PAGE"),
  };
  return { find, settings, problems: asWarnings(read.flatMap(({ problems }) => problems)) };
}
