import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import { below, lastPartOf } from "../../../files/file-paths.js";
import type { Folder, Probe } from "../../engine.js";
import { parseData, parseSettings } from "../../kit/data-files.js";
import { merged, textAt, valueAt } from "../../kit/mappings.js";
import type { ConfigTexts } from "../../kit/setting-lines.js";
import { themeFolders } from "./mounts.js";

/** In the order in which Hugo looks for them. */
const configNames = ["hugo", "config"].flatMap((name) =>
  ["toml", "yaml", "yml", "json"].map((end) => `${name}.${end}`),
);

const keysOnlyHugoHas = new Set(
  `baseurl languagecode defaultcontentlanguage contentdir staticdir permalinks params markup module outputs paginate
  pagination uglyurls builddrafts enablerobotstxt disablekinds mainsections`.split(/\s+/),
);
const keysOnlyDonabeHas = new Set(["url", "permalink", "perpage", "culture", "static", "history"]);

/** A key or a TOML table at the start of a line. The text is not parsed, so that a broken config is still known. */
const topLevelKey = /^\[{0,2}["']?(\w+)["']?[ \t]*[:=.\]]/gm;
const anyKey = /(?:^|[{,])[ \t]*\[{0,2}["']?(\w+)["']?[ \t]*[:=.\]]/gm;

/** Zola and donabe use the name `config` too. */
function isHugos(file: string, folder: Probe): boolean {
  const text = folder.readConfig(file);
  if (text === undefined || file.startsWith("hugo.")) return text !== undefined;
  const keys = [...text.matchAll(/\.ya?ml$/.test(file) ? topLevelKey : anyKey)].map(([, key = ""]) =>
    key.toLowerCase(),
  );
  const hugos = keys.filter((key) => keysOnlyHugoHas.has(key));
  if (file === "config.yml") {
    if (/^(articleDir|themeDir|engine(?!: *["']?hugo\b)):/m.test(text)) return false;
    const hasContent = folder.has("content") || /^\s*(contentDir|mounts):/im.test(text);
    return hasContent && hugos.length > keys.filter((key) => keysOnlyDonabeHas.has(key)).length;
  }
  if (keys.includes("base_url") && !keys.includes("baseurl")) return false;
  return hugos.length > 0 || (folder.has("content") && ["archetypes", "layouts"].some((one) => folder.has(one)));
}

const findRootConfig = (folder: Probe): string | undefined =>
  configNames.find((file) => folder.has(file) && isHugos(file, folder));

export function findConfig(folder: Probe): string | undefined {
  return (
    findRootConfig(folder) ?? configNames.map((name) => `config/_default/${name}`).find((file) => folder.has(file))
  );
}

export interface HugoConfig {
  /** With every key in lower case, as Hugo holds them. */
  readonly values: Mapping;
  readonly file: string;
  readonly texts: ConfigTexts;
  readonly problems: readonly Problem[];
}

const hidingKeys = /^(cascade|ignorefiles|frontmatter|outputs|disablekinds)$/;

/** What a production build would use: the file at the top, under `config/_default`, under `config/production`. */
export function readHugoConfig(folder: Folder): HugoConfig {
  const root = findRootConfig(folder);
  const top = root ? parseSettings(root, folder.readConfig(root)) : { value: {}, problems: [] };
  let values = lowerKeys(top.value);
  const problems = [...top.problems];
  const files = root ? [root] : [];
  for (const environment of ["_default", "production"]) {
    const directory = `${textAt(values, "configdir") ?? "config"}/${environment}`;
    for (const file of folder.files.filter((one) => below(directory, one) && /\.(toml|ya?ml|json)$/.test(one))) {
      const data = parseData(file, folder.readConfig(file) ?? "");
      values = merged(values, placed(lastPartOf(file).toLowerCase(), withLowerKeys(data.value)));
      problems.push(...data.problems);
      files.push(file);
    }
  }
  const texts = new Map(files.map((file) => [file, folder.readConfig(file)]));
  // With `_merge`, a site takes settings from its themes. Only those that can hide a page are taken here.
  const themes = [...texts.values()].some((text) => text?.includes("_merge")) ? themeFolders(values) : [];
  for (const file of themes.flatMap((theme) => configNames.map((name) => `${theme}/${name}`))) {
    const settings = Object.entries(lowerKeys(parseSettings(file, folder.readConfig(file)).value));
    values = merged(Object.fromEntries(settings.filter(([key]) => hidingKeys.test(key))), values);
  }
  return { values, file: findConfig(folder) ?? "Hugo's default", texts, problems };
}

/** A value of a page's own, which may stand at the top or under `params`. */
export const paramAt = (meta: Mapping, key: string): Value | undefined =>
  valueAt(meta, key) ?? valueAt(meta, `params.${key}`);

/** A file's name says where its settings belong: `params.fr.toml` holds `languages.fr.params`. */
function placed(fileName: string, value: Value): Mapping {
  const [key = "", language] = fileName.split(".").slice(0, -1);
  if (value === null) return {};
  const whole = isMapping(value) ? value : {};
  const hasOwnKey = Object.keys(whole).join() === key;
  const isWhole = key === "hugo" || key === "config" || (key === "languages" && language) || hasOwnKey;
  const settings = isWhole ? whole : { [key]: value };
  return language ? { languages: { [language]: settings } } : settings;
}

const lowerKeys = (mapping: Mapping): Mapping =>
  Object.fromEntries(
    Object.entries(mapping).flatMap(([key, value]) =>
      key === "_merge" ? [] : [[key.toLowerCase(), withLowerKeys(value)]],
    ),
  );

function withLowerKeys(value: Value): Value {
  if (isList(value)) return value.map(withLowerKeys);
  return isMapping(value) ? lowerKeys(value) : value;
}
