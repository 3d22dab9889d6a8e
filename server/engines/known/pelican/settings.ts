import { textOf } from "../../../content/metadata/text-of.js";
import type { Derived, EngineSettings, Folder } from "../../engine.js";
import { themeSettingsIn } from "../../kit/theme-settings.js";
import type { PelicanConfig } from "./config.js";
import { withoutMarkup } from "./slugs.js";

/** `translatedInto` is the further languages that posts have translations in. */
export function settingsOf(config: PelicanConfig, translatedInto: readonly string[], folder: Folder): EngineSettings {
  const derived = (name: string, value = config.value(name)): Derived => ({
    value,
    from: config.placeOf(name)?.file ?? "Pelican's default",
  });
  const description = ["SITEDESCRIPTION", "SITE_DESCRIPTION", "SITESUBTITLE"].find(config.text);
  const languages = [config.language, ...translatedInto];
  const items = config.rows("MENUITEMS").map((row) => row.map(textOf));
  const menu = items.flatMap(([title, url = ""]) => (title ? { title, url: menuAddress(url) } : []));
  // A menu of donabe's replaces the list of pages, which Pelican shows beside MENUITEMS unless told not to.
  const isWholeMenu = items.length > 0 && config.value("DISPLAY_PAGES_ON_MENU") === false;
  const isLocal = /^(https?:\/\/(localhost|127\.0\.0\.1)\b|\.?\/(?!\/))/.test(config.text("SITEURL"));
  const address = config.text("SITEURL").replace(/^\/\//, "https://");
  const themeKeys = {
    social: "SOCIAL",
    bio: "BIO",
    avatar: "AVATAR",
    logo: "SITELOGO",
    disqus_sitename: "DISQUS_SITENAME",
  };
  const sources = Object.entries(themeKeys).map(([key, name]) => ({
    ...derived(name),
    value: { [key]: config.value(name) ?? null },
  }));
  return {
    ...themeSettingsIn(sources, folder),
    articleDir: derived("PATH", config.content || "."),
    title: derived("SITENAME", withoutMarkup(config.text("SITENAME")) || null),
    author: derived("AUTHOR"),
    culture: derived("DEFAULT_LANG"),
    timezone: derived("TIMEZONE"),
    perPage: { ...derived("DEFAULT_PAGINATION"), isRefused: config.text("DEFAULT_PAGINATION") !== "" },
    markdown: derived("MARKDOWN", {
      breaks: usesExtension(config, "nl2br"),
      typographer: usesExtension(config, "smarty") || config.value("TYPOGRIFY") === true,
    }),
    dateOrder: { value: "mdy", from: "Pelican's default" },
    ...(!isLocal && { url: { ...derived("SITEURL", address || undefined), isRefused: address === "" } }),
    ...(description && { description: derived(description, withoutMarkup(config.text(description))) }),
    ...(isWholeMenu && { menu: derived("MENUITEMS", menu) }),
    ...(languages.length > 1 && { languages: derived("DEFAULT_LANG", languages) }),
  };
}

const menuAddress = (url: string): string => (/^(\/|[a-z]+:)/i.test(url) ? url : `/${url}`);

const usesExtension = (config: PelicanConfig, name: string): boolean =>
  JSON.stringify([config.value("MARKDOWN"), config.value("MD_EXTENSIONS")]).includes(name);
