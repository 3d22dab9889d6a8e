import { textOf } from "../../../content/metadata/text-of.js";
import type { Mapping, Value } from "../../../content/metadata/values.js";
import type { EngineSettings } from "../../engine.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { siteAddress, urlPath } from "../../syntax/mdx/paths.js";
import type { DocusaurusConfig } from "./config.js";

/** The default one first. */
export function localesOf(site: Mapping): string[] {
  const others = listAt(site, "i18n.locales").map(textOf).filter(Boolean);
  return [...new Set([textAt(site, "i18n.defaultLocale") ?? "en", ...others])];
}

/** `answers` says whether anything is at a path, since a page that is code is not carried over. */
export function settingsOf(
  { file: from, site, sections }: DocusaurusConfig,
  answers: (path: string) => boolean,
): EngineSettings {
  const blog = sections.find(({ kind }) => kind === "blog");
  const locales = localesOf(site);
  const menuOf = (item: Value): Mapping[] => {
    const [title, address] = [textAt(item, "label"), textAt(item, "to", "href")];
    const url = address && (URL.canParse(address) ? address : urlPath([address], false));
    const isLive = url && (!url.startsWith("/") || answers(url));
    return title && isLive ? [{ title, url }] : listAt(item, "items").flatMap(menuOf);
  };
  const menu = listAt(site, "themeConfig.navbar.items").flatMap(menuOf);
  const perPage = valueAt(blog?.options, "postsPerPage") ?? 10;
  return {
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
