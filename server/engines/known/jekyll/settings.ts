import type { Value } from "../../../content/metadata/values.js";
import { joinPath } from "../../../files/file-paths.js";
import type { Derived, EngineSettings } from "../../engine.js";
import { flagAt, numberAt, textAt } from "../../kit/mappings.js";
import { folderAt, type JekyllConfig } from "./config.js";

export function settingsOf(config: JekyllConfig): EngineSettings {
  const { values, file } = config;
  const setting = (value: Value | undefined): Derived => ({ value, from: file });
  const text = (...paths: string[]): Derived => setting(textAt(values, ...paths));
  return {
    articleDir: { value: joinPath(config.source, config.collectionsDir, "_posts"), from: "Jekyll's default" },
    title: text("title", "name"),
    description: text("description", "tagline", "subtitle"),
    author: text("author", "owner", "social.name"),
    url: addressOf(config),
    culture: text("lang", "locale", "language"),
    // Jekyll builds with any text, in UTC if that names no zone.
    timezone: { ...text("timezone"), isRefused: typeof values.timezone !== "string" },
    perPage: setting(numberAt(values, "paginate", "pagination.per_page")),
    markdown: setting({ breaks: flagAt(values, "kramdown.hard_wrap") ?? false, typographer: config.isKramdown }),
  };
}

function addressOf({ values, file, source, folder }: JekyllConfig): Derived {
  const stated = textAt(values, "url")?.replace(/^\/\//, "https://");
  const domain = stated ? undefined : folder.readConfig(joinPath(source, "CNAME"))?.trim();
  const origin = (stated ?? (domain && `https://${domain}`))?.replace(/\/$/, "");
  const base = folderAt(values, "baseurl");
  // Some sites put the whole address under `baseurl`, or its path under both keys.
  if (base.includes(":")) return { value: textAt(values, "baseurl"), from: file };
  const value = origin && (origin.endsWith(`/${base}`) ? `${origin}/` : `${joinPath(origin, base)}/`);
  return { value, from: domain ? "CNAME" : file };
}
