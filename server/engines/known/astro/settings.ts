// Astro's own config has no title. Themes keep it, and the like, in a file of constants.

import type { EngineBlog, Folder } from "../../engine.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { fromTop, siteAddress } from "../../kit/paths.js";
import { readSiteConstants } from "../../kit/site-constants.js";
import type { AstroConfig } from "./config.js";

const usualFiles =
  /^(consts?|constants|config|site[.-]?config|site|settings|(config|data|consts)\/(index|site|site[.-]?config|config))\.(m?[jt]s|json|ya?ml)$/i;

export function settingsOf(
  folder: Folder,
  config: AstroConfig,
  articleDir: string,
): Pick<EngineBlog, "settings" | "problems"> {
  const { file: from, options, srcDir, starlight = {} } = config;
  const files = folder.files.filter((file) =>
    file.includes("/")
      ? file.startsWith(srcDir) && usualFiles.test(fromTop(file.slice(srcDir.length)))
      : /^(site|theme|astro-\w+)\.config\.m?[jt]s$/.test(file),
  );
  const { find, settings: own, problems } = readSiteConstants(folder, files, { value: { site: starlight }, from });
  const site = textAt(options, "site") ? { value: options.site, from } : find(["website", "url", "site", "href"]);
  const locale = textAt(options, "i18n.defaultLocale");
  const settings = {
    ...own,
    ...(locale && { culture: { value: locale, from } }),
    articleDir: { value: articleDir || ".", from: "Astro's collections" },
    url: {
      ...site,
      value: siteAddress(site.value?.toString(), textAt(options, "base")),
      isRefused: site.value === options.site && !URL.canParse(String(options.site)),
    },
    dateOrder: { value: "mdy", from: "Astro's default" },
    markdown: { value: { typographer: flagAt(options, "markdown.smartypants") ?? true }, from },
  };
  return { settings, problems };
}
