// Astro's own config has no title. Themes keep it, and the like, in a file of constants.
import type { Mapping } from "../../../content/metadata/values.js";
import type { Derived, EngineBlog, Folder } from "../../engine.js";
import { asWarnings, type Data, parseSettings } from "../../kit/data-files.js";
import { readConfigScript } from "../../kit/javascript/literals.js";
import { flagAt, textAt, valueAt } from "../../kit/mappings.js";
import { fromTop, siteAddress } from "../../kit/paths.js";
import type { AstroConfig } from "./config.js";

const usualFiles =
  /^(consts?|constants|config|site[.-]?config|site|settings|(config|data|consts)\/(index|site|site[.-]?config|config))\.(m?[jt]s|json|ya?ml)$/i;
const siteNames = ["site", "siteConfig", "SITE_CONFIG", "siteMetadata", "config.site", "config", "themeConfig.site"];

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
  const read = files.map((file) => ({ file, ...constantsIn(folder, file) }));
  const sources = [...read, { file: from, value: { site: starlight } }];

  /** As `SITE.title`, `SITE_TITLE` and the like. */
  function find(keys: readonly string[], ...others: string[]): Derived {
    const paths = [...keys.flatMap((key) => [`SITE_${key}`, ...siteNames.map((name) => `${name}.${key}`)]), ...others];
    for (const { file, value: constants } of sources) {
      const value = paths.map((path) => valueAt(constants, path)).find((one) => one && typeof one !== "object");
      if (value) return { value, from: file };
    }
    return { value: undefined, from };
  }

  const site = textAt(options, "site") ? { value: options.site, from } : find(["website", "url", "site", "href"]);
  const language = find(["lang", "locale", "language"], "LOCALE.lang");
  const culture = textAt(options, "i18n.defaultLocale") ?? language.value?.toString().replace("_", "-");
  const settings = {
    articleDir: { value: articleDir || ".", from: "Astro's collections" },
    title: find(["title", "name"]),
    description: find(["description", "desc", "subtitle"]),
    author: find(["author", "author.name"], "profileConfig.name", "AUTHOR", "AUTHOR.name"),
    url: {
      ...site,
      value: siteAddress(site.value?.toString(), textAt(options, "base")),
      isRefused: site.value === options.site && !URL.canParse(String(options.site)),
    },
    culture: { ...language, value: culture },
    timezone: find(["timezone"]),
    perPage: find(["postPerPage", "postsPerPage", "pageSize"], "PAGE_SIZE", "POSTS_PER_PAGE"),
    dateOrder: { value: "mdy", from: "Astro's default" },
    markdown: { value: { typographer: flagAt(options, "markdown.smartypants") ?? true }, from },
  };
  return { settings, problems: asWarnings(read.flatMap(({ problems }) => problems)) };
}

function constantsIn(folder: Folder, file: string): Data<Mapping> {
  const text = folder.readConfig(file);
  if (/\.(json|ya?ml)$/.test(file)) {
    const { value, problems } = parseSettings(file, text);
    return { value: { config: value }, problems };
  }
  const { constants, exported, problems } = readConfigScript(file, text);
  return { value: { config: exported, ...constants }, problems };
}
