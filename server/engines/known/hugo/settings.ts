import type { Mapping, Value } from "../../../content/metadata/values.js";
import { joinPath, parentOf, withoutExtension } from "../../../files/file-paths.js";
import type { Derived, EngineSettings } from "../../engine.js";
import { flagAt, numberAt, textAt } from "../../kit/mappings.js";
import { themeSettingsIn } from "../../kit/theme-settings.js";
import { usualZone } from "../../kit/usual-zone.js";
import type { HugoLanguage } from "./languages.js";
import { menuOf } from "./menu.js";
import type { HugoSite } from "./site.js";

/** The folder of the repository that holds the default language's first main section. */
export function postsFolder({ mounts, languages, mainSections }: HugoSite): string {
  const [section] = mainSections.names;
  const own = mounts.filter(({ language = languages[0].key }) => language === languages[0].key);
  const mounted = own.find(({ target }) => target === section && section !== "");
  return mounted?.source ?? joinPath(own.findLast(({ target }) => target === "")?.source ?? "content", section);
}

function wordsOf(site: HugoSite, language: HugoLanguage): Mapping {
  const { config, key } = language;
  const locale = textAt(config, `languages.${key}.locale`, `languages.${key}.languagecode`);
  const siteLocale = textAt(config, "locale", "languagecode");
  // The site-wide language code fits one language only, and many sites leave it at the `en-us` that Hugo wrote.
  const fits = siteLocale?.toLowerCase().startsWith(key.slice(0, 2)) || (key === "en" && site.languages.length === 1);
  const [title, menu] = [
    textAt(
      config,
      "title",
      "params.title",
      "params.header.title.name",
      "params.label.text",
      "params.profileMode.title",
    ),
    menuOf(site, language),
  ];
  const description = textAt(config, "params.description", "description", "params.subtitle");
  const culture = locale ?? (fits ? siteLocale : undefined) ?? key;
  const intro = themeSettingsIn([{ value: config.params, from: "" }], site.folder).intro?.value;
  return {
    ...(title && { title }),
    ...(description && { description }),
    culture,
    ...(menu && { menu }),
    ...(intro && { intro }),
  };
}

/** Hugo Blox keeps the owner's profile in a page, with the picture beside it. */
function ownerProfile({ folder, tree }: HugoSite): Derived[] {
  return tree.pages.flatMap(({ file, path }) => {
    const document = path.startsWith("authors/") ? folder.document(file) : undefined;
    if (!document || document.draft || !flagAt(document.meta, "superuser")) return [];
    const avatar = folder.files.find((one) => withoutExtension(one) === `${parentOf(file)}/avatar`) ?? null;
    return { value: { ...document.meta, avatar, bio: textAt(document.meta, "bio", "role") ?? null }, from: file };
  });
}

/** `Local` is the zone of whatever machine builds the site. */
export function timezoneOf(config: Mapping, from: string): Derived {
  const value = textAt(config, "timezone");
  return { value, from, isRefused: value !== "Local" };
}

/** Hugo takes nearly anything for an address, but not a scheme that is missing or is followed by no proper host. */
function addressOf(config: Mapping, from: string): Derived {
  const address = textAt(config, "baseurl")?.replace(/^\/\/(?=.)/, "https://") ?? "";
  const isUnset = /^(\.?\/|https?:\/\/localhost\b)/.test(address);
  const isRefused = /^:|^\w+:\/\/[^/]*( |:[^\d/@][^/@\]]*(\/|$))/.test(address);
  return { value: isUnset ? undefined : address, from, isRefused };
}

export function settingsOf(site: HugoSite): EngineSettings {
  const [first] = site.languages;
  const { config } = first;
  const from = (value: Value | undefined): Derived => ({ value, from: site.config.file });
  const words = wordsOf(site, first);
  const keys = site.liveLanguages.map(({ key }) => key);
  const typographer = "markup.goldmark.extensions.typographer";
  const timezone = timezoneOf(config, site.config.file);
  const pagerSize = numberAt(config, "pagination.pagersize");
  const sources = [from(config.params), from(config), ...ownerProfile(site)];
  return {
    ...themeSettingsIn(sources, site.folder),
    articleDir: from(postsFolder(site)),
    title: from(words.title),
    description: from(words.description),
    culture: from(words.culture),
    menu: from(words.menu),
    author: from(textAt(config, "params.author", "author")),
    url: addressOf(config, site.config.file),
    timezone: timezone.value ? timezone : usualZone(site.folder, site.tree.pages),
    perPage: { ...from(pagerSize ?? numberAt(config, "paginate")), isRefused: typeof pagerSize === "string" },
    languages: from(keys.length > 1 ? keys : undefined),
    markdown: from({
      breaks: flagAt(config, "markup.goldmark.renderer.hardwraps") ?? false,
      typographer: flagAt(config, typographer) ?? !flagAt(config, `${typographer}.disable`),
    }),
  };
}

export const languageSettingsOf = (site: HugoSite): Record<string, Mapping> =>
  Object.fromEntries(site.liveLanguages.slice(1).map((language) => [language.key, wordsOf(site, language)]));
