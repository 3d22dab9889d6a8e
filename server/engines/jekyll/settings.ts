import { itemsOf } from "../../content/metadata/text-of.js";
import { isList, type Value } from "../../content/metadata/values.js";
import { joinPath } from "../../files/file-paths.js";
import type { Derived, Folder, Settings } from "../engine.js";
import { parseData } from "../shared/data-files.js";
import { flagAt, listAt, mappingAt, textAt } from "../shared/mappings.js";
import { folderAt, type JekyllConfig } from "./config.js";
import { pagePath } from "./permalinks.js";

export const navigationFile = ({ source, values }: JekyllConfig): string =>
  joinPath(source, folderAt(values, "data_dir", "_data"), "navigation.yml");

export function settingsOf(config: JekyllConfig, folder: Folder, navigation: string | undefined): Settings {
  const { values, file } = config;
  const setting = (value: Value | undefined): Derived => ({ value, from: file });
  const text = (...paths: string[]): Derived => setting(textAt(values, ...paths));
  const perPage = textAt(values, "paginate", "pagination.per_page");
  return {
    articleDir: { value: joinPath(config.source, config.collectionsDir, "_posts"), from: "Jekyll's default" },
    title: text("title", "name"),
    description: text("description", "tagline", "subtitle"),
    author: text("author", "owner", "social.name"),
    url: addressOf(config, folder),
    culture: text("lang", "locale", "language"),
    timezone: text("timezone"),
    perPage: setting(perPage === undefined ? undefined : Number(perPage)),
    menu: menuOf(config, folder, navigation),
    markdown: setting({ breaks: flagAt(values, "kramdown.hard_wrap") ?? false, typographer: config.isKramdown }),
  };
}

function addressOf({ values, file, source }: JekyllConfig, folder: Folder): Derived {
  const stated = textAt(values, "url")?.replace(/^\/\//, "https://");
  const domain = stated ? undefined : folder.readConfig(joinPath(source, "CNAME"))?.trim();
  const origin = (stated ?? (domain && `https://${domain}`))?.replace(/\/$/, "");
  const base = folderAt(values, "baseurl");
  // Some sites put the whole address under `baseurl`, or its path under both keys.
  if (base.includes(":")) return { value: textAt(values, "baseurl"), from: file };
  const value = origin && (origin.endsWith(`/${base}`) ? `${origin}/` : `${joinPath(origin, base)}/`);
  return { value, from: domain ? "CNAME" : file };
}

/** Jekyll has no menu of its own. These are Minimal Mistakes', Beautiful Jekyll's and Minima's. */
function menuOf(config: JekyllConfig, folder: Folder, navigation: string | undefined): Derived {
  const { values } = config;
  const data = parseData(navigationFile(config), navigation ?? "").value;
  const linksIn = (items: readonly Value[]): Value[] =>
    items.flatMap((item) => {
      const [title, url] = [textAt(item, "title", "name", "text"), textAt(item, "url", "link", "href")];
      return title && url ? [{ title, url: url.replace(/^(?!\/|\w+:)/, "/") }] : [];
    });
  const listed = linksIn(isList(data) ? data : [...listAt(data, "main"), ...listAt(data, "header")]);
  if (listed.length > 0) return { value: listed, from: navigationFile(config) };
  const pages = itemsOf(values.header_pages ?? mappingAt(values, "minima").nav_pages).map((path) => {
    const file = joinPath(config.source, path);
    const document = folder.isListed(file) ? folder.document(file) : undefined;
    if (!document || document.draft) return null;
    return { title: document.title ?? null, url: pagePath(config, path, textAt(document.meta, "permalink")) };
  });
  const bar = Object.entries(mappingAt(values, "navbar-links")).map(([title, url]) => ({ title, url }));
  const links = linksIn([...pages, ...bar, ...listAt(values, "navigation"), ...listAt(values, "menu")]);
  return { value: links.length > 0 ? links : undefined, from: config.file };
}
