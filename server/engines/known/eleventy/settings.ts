// Eleventy has no settings for a site's title and the like. Its starters keep them in a global data file.

import type { Problem } from "../../../content/problem.js";
import { joinPath } from "../../../files/file-paths.js";
import type { Derived, EngineSettings, Folder } from "../../engine.js";
import { asWarnings, parseSettings } from "../../kit/data-files.js";
import { readConfigScript } from "../../kit/javascript/literals.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { themeSettingsIn } from "../../kit/theme-settings.js";
import type { EleventyConfig } from "./config.js";

const names = ["metadata", "site", "meta", "siteconfig", "siteConfig", "config", "settings", "author"];

/** The texts of the data files that describe the site, by file. */
export function readSiteData(config: EleventyConfig, folder: Folder): Map<string, string> {
  const files = names.flatMap((name) =>
    ["json", "js", "mjs", "cjs", "yml", "yaml"].map((end) => joinPath(config.data, `${name}.${end}`)),
  );
  return new Map(files.filter((file) => folder.isListed(file)).map((file) => [file, folder.readConfig(file) ?? ""]));
}

export function settingsOf(
  config: EleventyConfig,
  siteData: ReadonlyMap<string, string>,
  folder: Folder,
): { settings: Omit<EngineSettings, "articleDir">; problems: Problem[] } {
  const sources = [...siteData].map(([from, text]) => {
    const data = /js$/.test(from) ? readConfigScript(from, text) : parseSettings(from, text);
    const values = "exported" in data ? data.exported : data.value;
    return { from, problems: data.problems, values: /(^|\/)author\.\w+$/.test(from) ? { author: values } : values };
  });
  function text(...paths: string[]): Derived {
    const { values, from = config.file } = sources.find(({ values }) => textAt(values, ...paths)) ?? {};
    return { value: textAt(values, ...paths), from };
  }
  const url = text("url", "siteUrl", "baseUrl");
  const origin =
    typeof url.value === "string" && !/\/\/localhost\b|^\/(?!\/)/.test(url.value) ? url.value.replace(/\/$/, "") : "";
  const prefix = origin.endsWith(`/${config.pathPrefix}`) ? "" : config.pathPrefix;
  const options = ["markdownIt", "MarkdownIt", "markdownit", "set"].flatMap((name) =>
    config.script.callsOf(name).flat(),
  );
  const isOn = (key: string): boolean => options.some((option) => flagAt(option, key));
  const settings = {
    ...themeSettingsIn(
      sources.map(({ values, from }) => ({ value: values, from })),
      folder,
    ),
    title: text("title", "siteName", "siteTitle", "name"),
    description: text("description", "siteDescription", "subtitle"),
    author: text("author", "authorName"),
    url: { ...url, value: origin ? `${joinPath(origin, prefix)}/` : undefined },
    culture: text("language", "lang", "locale"),
    markdown: { value: { breaks: isOn("breaks"), typographer: isOn("typographer") }, from: config.file },
  };
  return { settings, problems: asWarnings(sources.flatMap(({ problems }) => problems)) };
}
