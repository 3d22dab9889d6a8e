import { itemsOf } from "../../../content/metadata/text-of.js";
import { isList, type Value } from "../../../content/metadata/values.js";
import { joinPath } from "../../../files/file-paths.js";
import type { Derived, EngineSettings } from "../../engine.js";
import { parseData } from "../../kit/data-files.js";
import { flagAt, listAt, mappingAt, numberAt, textAt } from "../../kit/mappings.js";
import { firstText, menuLinksIn, themeSettingsIn } from "../../kit/theme-settings.js";
import { folderAt, type JekyllConfig } from "./config.js";
import type { JekyllPlace } from "./places.js";

export interface MenuPage {
  readonly place: JekyllPlace;
  readonly title: string;
  readonly url: string;
  readonly order: number;
}

function dataIn({ dataFolder, themeData }: JekyllConfig, name: string): Derived {
  const from = joinPath(dataFolder, `${name}.yml`);
  return { value: parseData(from, themeData.get(from) ?? "").value, from };
}

/** `pages` are the published ones, those of collections included. */
export function settingsOf(config: JekyllConfig, pages: readonly MenuPage[]): EngineSettings {
  const { values, file } = config;
  const setting = (value: Value | undefined): Derived => ({ value, from: file });
  const text = (...paths: string[]): Derived => setting(textAt(values, ...paths));
  const data = (name: string): Derived => dataIn(config, name);
  // Chirpy and al-folio keep their links in data files, and Millennial all of its settings.
  const links = ["contact", "social", "socials"]
    .map(data)
    .map(({ value = null, from }) => ({ value: { social: value }, from }));
  const sources = [setting(values), data("settings"), ...links];
  return {
    ...themeSettingsIn(sources, config.folder),
    articleDir: { value: joinPath(config.source, config.collectionsDir, "_posts"), from: "Jekyll's default" },
    title: textAt(values, "title", "name") ? text("title", "name") : (firstText(sources, "title") ?? text("author")),
    description: text("description", "tagline", "subtitle"),
    author: text("author", "owner", "social.name"),
    url: addressOf(config),
    culture: text("lang", "locale", "language"),
    // Jekyll builds with any text, in UTC if that names no zone.
    timezone: { ...text("timezone"), isRefused: typeof values.timezone !== "string" },
    perPage: setting(numberAt(values, "paginate", "pagination.per_page")),
    menu: menuOf(config, pages),
    markdown: setting({ breaks: flagAt(values, "kramdown.hard_wrap") ?? false, typographer: config.isKramdown }),
  };
}

function addressOf({ values, file, source, folder }: JekyllConfig): Derived {
  const stated = textAt(values, "url")?.replace(/^\/\//, "https://");
  const domain = stated ? undefined : folder.readConfig(joinPath(source, "CNAME"))?.trim();
  const origin = (stated ?? (domain && `https://${domain}`))?.replace(/\/$/, "");
  const base = folderAt(values, "baseurl");
  // Some sites put the whole address under `baseurl`, or its path under both keys.
  if (base.includes(":")) return { value: textAt(values, "baseurl"), from: file };
  const value = origin && (origin.endsWith(`/${base}`) ? `${origin}/` : `${joinPath(origin, base)}/`);
  return { value, from: domain ? "CNAME" : file };
}

/** Up to this many pages, donabe's own menu of them all will do. */
const mostPages = 8;

/** Jekyll has no menu of its own. These are the ones of Minimal Mistakes, Beautiful Jekyll, Minima and Chirpy. */
function menuOf(config: JekyllConfig, pages: readonly MenuPage[]): Derived {
  const { values, file } = config;
  const { value: data, from: navigation } = dataIn(config, "navigation");
  const linksTo = (some: readonly MenuPage[]): Value[] => some.map(({ title, url }) => ({ title, url }));
  const named = itemsOf(values.header_pages ?? mappingAt(values, "minima").nav_pages);
  const bar = Object.entries(mappingAt(values, "navbar-links")).map(([title, url]) => ({ title, url }));
  const tabs = pages.filter(({ place }) => place.type === "tabs").sort((a, b) => a.order - b.order);
  const top = pages.filter(({ place, url }) => place.type === "pages" && /^\/(?!404)[^/]+\/?$/.test(url));
  const menus: [from: string, links: Value[]][] = [
    [navigation, menuLinksIn(isList(data) ? data : [...listAt(data, "main"), ...listAt(data, "header")])],
    [file, linksTo(named.flatMap((path) => pages.filter(({ place }) => place.path === path)))],
    [file, menuLinksIn([...bar, ...listAt(values, "navigation"), ...listAt(values, "menu")])],
    ["_tabs", linksTo(tabs)],
    ["the pages at the top", pages.length > mostPages ? linksTo(top.slice(0, mostPages)) : []],
  ];
  const [from = file, value] = menus.find(([, links]) => links.length > 0) ?? [];
  return { value, from };
}
