import { capitalised } from "../../base/capitalised.js";
import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { textOf } from "../../content/metadata/text-of.js";
import { valueUnder } from "../../content/metadata/values.js";
import type { ListTarget } from "../../engines/engine.js";
import { lastPartOf } from "../../files/file-paths.js";
import { isExternal, isSafeAddress } from "../../markdown/html/schemes.js";
import { editionNamed } from "../../site/addresses/language-prefix.js";
import { projectsOf } from "../../site/addresses/projects.js";
import { findView, pathOfView } from "../../site/addresses/routes.js";
import { editionOf, prefixOf, translationIn, wholeOf } from "../../site/editions.js";
import { withoutFinalSlash } from "../../site/posts/name-from-file.js";
import type { Site } from "../../site/site.js";
import type { Link } from "../models.js";
import { metadataOf } from "./post-extras.js";

export const themePageTitle = ({ theme }: Pick<Site, "theme">, name: string): string =>
  textOf(valueUnder(theme.metadataOf(name), "title")) || capitalised(lastPartOf(name).replace(/[-_]/g, " "));

/** Other engines' themes name these items in English, and show them in the blog's language. */
const menuWords: ReadonlyMap<string, string> = new Map([
  ...["home", "about", "links", "archives", "categories", "tags"].map((word) => [word, word] as const),
  ...Object.entries({ archive: "archives", category: "categories", tag: "tags" }),
]);

function partsOf(site: Site, url: string): { path: string; rest: string } {
  const [, written = "", rest = ""] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
  return { path: wholeOf(site).urls.pathOf(`/${written.replace(/^\//, "")}`) ?? written, rest };
}

/** An engine makes its menu of the pages that it would publish, and donabe may hold some of those back. */
export const withoutHiddenItems = memo((site: Site): Config => {
  const { config, configFile, catalog } = site;
  const { menu } = lenientSettingsOf(config);
  if (!menu || "menu" in configFile.given) return config;
  const isEmpty = ({ view, key = "", language }: ListTarget): boolean =>
    view === "category" &&
    !editionOf(site, editionNamed(wholeOf(site).config, language)).catalog.groups.category.has(key);
  const emptySections = [...site.format.listPages.values()].flatMap((page) => (page && isEmpty(page.to) ? page : []));
  const isHidden = (path: string): boolean =>
    !findView(wholeOf(site), path) &&
    [...emptySections, ...catalog.everything].some((page) => withoutFinalSlash(page.path) === path);
  const shown = menu.filter(({ url }) => isExternal(url) || !isHidden(withoutFinalSlash(partsOf(site, url).path)));
  return shown.length === menu.length ? config : { ...config, menu: shown };
});

/** The search is left out, since a theme links to it wherever there is one. */
export function ownMenu(site: Site): Link[] | undefined {
  const whole = wholeOf(site);
  const isTranslated = site.format.origins.has("menu") && !site.config.culture.startsWith("en");
  return lenientSettingsOf(withoutHiddenItems(site)).menu?.flatMap(({ title: given, url }) => {
    const title = (isTranslated && site.theme.words[menuWords.get(given.toLowerCase()) ?? ""]) || given;
    if (isExternal(url)) return isSafeAddress(url, "a") ? { title, url } : [];
    const { path, rest } = partsOf(site, url);
    const found = findView(whole, withoutFinalSlash(path));
    const isInFirstLanguage = found?.type === "post" && found.post.edition === "";
    const language = prefixOf(site);
    const view = isInFirstLanguage ? { ...found, post: translationIn(site, found.post, language) } : found;
    return view?.type === "search" ? [] : { title, url: site.urls.of(view ? pathOfView(view) : path) + rest };
  });
}

/** The pages, then the theme's pages and the projects. Those that give a position come first, and a page in a folder is listed only if it gives one. */
export function automaticMenu(site: Site): Link[] {
  const { urls, catalog, theme, config } = site;
  const others = [...new Set([...theme.pages, ...projectsOf(config).map(({ name }) => name)])];
  const candidates = [
    ...catalog.pages.map((page) => ({
      title: page.title,
      path: page.path,
      given: metadataOf(page, "menu"),
      isInFolder: page.category !== "",
    })),
    ...others
      .filter((name) => !catalog.byPath.has(`/${name}`))
      .map((name) => ({
        title: theme.pages.includes(name) ? themePageTitle(site, name) : name,
        path: `/${name}`,
        given: valueUnder(theme.metadataOf(name), "menu"),
        isInFolder: name.includes("/"),
      })),
  ];
  const placed = candidates.flatMap(({ given, isInFolder, ...link }) => {
    if (typeof given === "number") return { ...link, position: given };
    return given === false || isInFolder ? [] : { ...link, position: Number.MAX_VALUE };
  });
  return placed.sort((a, b) => a.position - b.position).map(({ title, path }) => ({ title, url: urls.of(path) }));
}
