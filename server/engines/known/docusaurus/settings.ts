import type { Mapping, Value } from "../../../content/metadata/values.js";
import type { EngineSettings, Folder } from "../../engine.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { siteAddress, urlPath } from "../../kit/paths.js";
import { themeSettingsIn } from "../../kit/theme-settings.js";
import type { DocusaurusConfig } from "./config.js";

/** `answers` says whether anything is at a path, since a page that is code is not carried over. */
export function settingsOf(
  { file: from, site, locales, mainBlog: blog }: DocusaurusConfig,
  answers: (path: string) => boolean,
  folder: Folder,
): EngineSettings {
  const menuOf = (item: Value): Mapping[] => {
    const [title, address] = [textAt(item, "label"), textAt(item, "to", "href")];
    const url = address && (URL.canParse(address) ? address : urlPath([address], false));
    const isLive = url && (!url.startsWith("/") || answers(url));
    return title && isLive ? [{ title, url }] : listAt(item, "items").flatMap(menuOf);
  };
  const menu = listAt(site, "themeConfig.navbar.items").flatMap(menuOf);
  const perPage = valueAt(blog?.options, "postsPerPage") ?? 10;
  return {
    ...themeSettingsIn([{ value: valueAt(site, "themeConfig"), from }], folder),
    articleDir: { value: (blog?.folder ?? "blog") || ".", from },
    title: { value: textAt(site, "title"), from },
    description: { value: textAt(site, "tagline") ?? textAt(blog?.options, "blogDescription"), from },
    url: {
      value: siteAddress(textAt(site, "url"), textAt(site, "baseUrl")),
      from,
      isRefused: !URL.canParse(textAt(site, "url") ?? ""),
    },
    culture: { value: locales[0], from },
    languages: { value: locales.length > 1 ? locales : undefined, from },
    timezone: { value: "UTC", from: "Docusaurus's default" },
    perPage: { value: perPage === "ALL" ? undefined : perPage, from },
    menu: { value: menu.length > 0 ? menu : undefined, from },
  };
}
