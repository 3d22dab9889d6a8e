import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { joinPath } from "../../../files/file-paths.js";
import type { Derived, EngineSettings } from "../../engine.js";
import { flagAt, mappingAt, textAt } from "../../kit/mappings.js";
import { themeSettingsIn } from "../../kit/theme-settings.js";
import { usualZone } from "../../kit/usual-zone.js";
import { postSectionsOf, sectionAt } from "./sections.js";
import type { ZolaSite } from "./site.js";

/** Zola has no menu of its own. Themes keep a list of names and addresses under `[extra]`, by a name like these. */
const menuKey = /menu|nav|^sections$|^header_links$/;

function menuOf(site: ZolaSite, language: string): Mapping[] | undefined {
  const candidates = Object.entries(mappingAt(site.config, "extra"))
    .filter(([key]) => menuKey.test(key) && !/foot|social/.test(key))
    .flatMap(([, value]) => (isMapping(value) ? Object.values(value) : [value]));
  const menus = candidates.filter(isList).map((entries) =>
    entries.flatMap((entry) => {
      const title = textAt(entry, "name", "title", "text", "label");
      const written = textAt(entry, "url", "path", "href", "link");
      if (!title || !written) return [];
      const path = written.replace(/^(\$BASE_URL|@)?\/?(\$LANG\/?)?|(_?index)?\.md$/g, "");
      return { title, url: /^[a-z]+:/i.test(written) ? written : `${site.prefixOf(language)}/${path}` };
    }),
  );
  return menus.find((menu) => menu.length > 0);
}

export function settingsOf(site: ZolaSite): EngineSettings {
  const { config, languages } = site;
  const [first] = languages;
  const own = site.settingsIn(first);
  const { main } = postSectionsOf(site);
  const from = (value: Value | undefined): Derived => ({ value, from: site.configFile });
  const author = textAt(config, "author", "extra.author");
  const timezone = textAt(config, "extra.timezone");
  const address = textAt(config, "base_url");
  const pageSizeOf = (path: string): number => Number(textAt(sectionAt(site, path, first)?.meta, "paginate_by"));
  const paged = [main, ""].find(pageSizeOf);
  return {
    ...themeSettingsIn([from(config.extra)], site.folder),
    articleDir: from(joinPath("content", main)),
    title: from(textAt(own, "title")),
    description: from(textAt(own, "description")),
    // Sites write the author as `address (Name)` because RSS wants that form. Only the name is taken.
    author: from(/^\S+@\S+ \((.+)\)$/.exec(author ?? "")?.[1] ?? author),
    url: { ...from(address?.startsWith("/") ? undefined : address), isRefused: typeof config.base_url !== "string" },
    culture: from(first),
    timezone: timezone ? from(timezone) : usualZone(site.folder, site.pages),
    languages: from(languages.length > 1 ? languages : undefined),
    menu: from(menuOf(site, first)),
    markdown: from({ breaks: false, typographer: flagAt(config, "markdown.smart_punctuation") ?? false }),
    ...(paged !== undefined && { perPage: { value: pageSizeOf(paged), from: site.sectionFile(paged, first) } }),
  };
}

export function languageSettingsOf(site: ZolaSite): Record<string, Mapping> {
  return Object.fromEntries(
    site.languages.slice(1).map((language) => {
      const own = site.settingsIn(language);
      const [title, description, menu] = [textAt(own, "title"), textAt(own, "description"), menuOf(site, language)];
      return [language, { ...(title && { title }), ...(description && { description }), ...(menu && { menu }) }];
    }),
  );
}
