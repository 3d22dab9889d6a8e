import { textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import type { Derived, EngineBlog, Folder } from "../../engine.js";
import { asWarnings, parseSettings } from "../../kit/data-files.js";
import { flagAt, numberAt, textAt, valueAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { firstText, themeSettingsIn } from "../../kit/theme-settings.js";
import { configFile, type HexoConfig } from "./config.js";

export function readSettings(folder: Folder, config: HexoConfig): Pick<EngineBlog, "settings" | "problems"> {
  const from = (value: Value | undefined): Derived => ({ value, from: configFile });
  const { values } = config;
  const name = config.folder("theme");
  // A theme's settings can be in any of these, and the first wins. Nothing private depends on them.
  const files = [`_config.${name}.yml`, fromTop(config.source, `_data/${name}.yml`), `${config.theme}/_config.yml`];
  const themes = files.map((file) => ({ ...parseSettings(file, folder.readConfig(file)), from: file }));
  const menu = [from(values.theme_config), ...themes]
    .map(({ value, from }) => ({ value: menuItems(valueAt(value, "menu") ?? valueAt(value, "navbar.menu"), ""), from }))
    .find(({ value }) => value.length > 0);
  // Only the first source that has settings counts. The theme's own file comes last, since it is usually a sample.
  const sources = [from(values.theme_config), ...themes]
    .filter(({ value }) => Object.keys(value ?? {}).length > 0)
    .slice(0, 1);
  const [title, author] = [textAt(values, "title"), textAt(values, "author")];
  // `hexo init` writes the title "Hexo" and the author "John Doe", so neither is taken for the writer's choice.
  const byTheme =
    firstText(sources, "navbar.blog_title title logo.text") ?? from(author === "John Doe" ? title : (author ?? title));
  const settings = {
    ...themeSettingsIn([...sources, from(values)], folder),
    articleDir: from(config.posts),
    title: title && title !== "Hexo" ? from(title) : byTheme,
    description: from(textAt(values, "description", "subtitle")),
    author: from(author),
    // Hexo has checked its address since version 5.
    url: { ...from(addressOf(config)), isRefused: (config.version ?? 5) >= 5 && !URL.canParse(config.text("url")) },
    culture: from(config.list("language").find((tag) => tag !== "default")),
    timezone: from(textAt(values, "timezone")),
    perPage: from(numberAt(values, "index_generator.per_page", "per_page")),
    markdown: from(markdownOptions(config)),
    ...(menu && { menu }),
  };
  return { settings, problems: asWarnings(themes.flatMap(({ problems }) => problems)) };
}

/** The address that `hexo init` writes is nobody's. */
const placeholderHost = /^(www\.)?(example|yoursite)\.com$/;

function addressOf(config: HexoConfig): string | undefined {
  if (!URL.canParse(config.text("url"))) return config.text("url");
  const url = new URL(config.text("url"));
  if (placeholderHost.test(url.hostname)) return undefined;
  if (config.text("root")) url.pathname = config.folder("root");
  return url.href;
}

function markdownOptions({ packages, values }: HexoConfig): Mapping {
  const uses = (renderer: string): boolean => packages.some((name) => name.endsWith(`hexo-renderer-${renderer}`));
  const options = (section: string, quotesKey: string, curlsQuotes = true): Mapping => ({
    breaks: flagAt(values, `${section}.breaks`) ?? true,
    typographer: flagAt(values, `${section}.${quotesKey}`) ?? curlsQuotes,
  });
  if (uses("pandoc"))
    return { breaks: JSON.stringify(values.pandoc ?? "").includes("+hard_line_breaks"), typographer: true };
  if (uses("markdown-it-plus")) return options("markdown_it_plus", "typographer", false);
  if (uses("markdown-it") || uses("multi-markdown-it")) return options("markdown.render", "typographer");
  return options(uses("kramed") ? "kramed" : "marked", "smartypants");
}

/** Themes write `Title: /url/ || icon`, `Title: {url}` or a list of `{name, link}`, and nest any of them. */
function menuItems(value: Value | undefined, label: string): Mapping[] {
  if (isList(value)) return value.flatMap((item) => menuItems(item, ""));
  if (isMapping(value)) {
    const url = textAt(value, "link", "url", "path");
    const children = value.submenu ?? value.children ?? value.rows;
    const title = textAt(value, "name", "title", "text", "key") ?? label;
    if (url || children) return [...menuItems(url, title), ...menuItems(children, "")];
    return Object.entries(value).flatMap(([key, item]) => menuItems(item, key === "default" ? label : key));
  }
  const [title = "", url = ""] = [label, textOf(value)].map((text) => text.split("||")[0]?.trim());
  if (!title || !/^(\/|https?:|mailto:)|^[\w-]+\/?$/.test(url) || typeof value !== "string") return [];
  return [{ title: title.charAt(0).toUpperCase() + title.slice(1), url: /^\/|:/.test(url) ? url : `/${url}` }];
}
