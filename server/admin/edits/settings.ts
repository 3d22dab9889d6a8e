import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { addedSettingsOf } from "../../content/added-settings.js";
import { readConfig } from "../../content/config.js";
import { decodeText } from "../../content/encoding.js";
import type { Value } from "../../content/metadata/values.js";
import { isError, quoted } from "../../content/problem.js";
import { insideBlog, statOf } from "../../files/blog-folder.js";
import { asFolder, below, isWithin, joinPath } from "../../files/file-paths.js";
import { isIgnored } from "../../git/repository.js";
import type { Edit } from "../../publish/edit.js";
import { readWhole } from "../../site/file-content.js";
import type { Site } from "../../site/site.js";
import { builtInThemeNames } from "../../theme/theme-files.js";
import type { Settings } from "../browser/messages.js";
import { EditError } from "../errors.js";
import { withYamlValue } from "../metadata/in-yaml.js";
import type { KeyPath } from "../metadata/written-value.js";
import { acceptUpload, kindOfFile, pathForUpload } from "./attachments.js";
import { inFormOf } from "./saved-form.js";

export function settingsOf({ config }: Site): Settings {
  const { logo = "", menu = [], social = [] } = addedSettingsOf(config);
  const { title, description = "", theme, culture, timezone } = config;
  return { title, description, logo, menu, social, theme, culture, timezone };
}

/** The built-in ones, and the blog's own that are written for donabe. */
export function themesOf({ config, place }: Site): string[] {
  const folder = join(place.dir, asFolder(config.themeDir));
  const isOurs = (name: string): boolean =>
    statOf(join(folder, name, "templates"))?.isDirectory() === true &&
    readdirSync(join(folder, name, "templates")).some((file) => file.endsWith(".liquid"));
  const own = statOf(folder)?.isDirectory() ? readdirSync(folder).filter(isOurs) : [];
  return [...new Set([...builtInThemeNames(), config.theme, ...own])].sort();
}

export interface SettingsRequest {
  /** Only those that the owner changed, so that someone else's change to another is kept. */
  readonly changed: Partial<Settings>;
  readonly logo: { readonly name: string; readonly bytes: Buffer } | undefined;
}

/** One commit to donabe's own config, with the logo if there is a new one. Another engine's files are left alone. */
export async function planSettings(site: Site, { changed, logo }: SettingsRequest): Promise<Edit> {
  const { place, engine, layout } = site;
  const file = place.configFile;
  const original = await readOwnConfig(site);
  const files = new Map<string, Buffer>();
  const values = Object.entries(changed).map(([key, value]): [KeyPath, Value | undefined] => [
    [key],
    value.length > 0 ? value : undefined,
  ]);
  if (logo) {
    const upload = acceptUpload(site, logo.name, logo.bytes);
    // Under an engine a folder of donabe's own is served, since each engine has its own rules for the others.
    const [prefix, folder] = layout.mounts.find(([, mounted]) => mounted !== "") ?? ["donabe", "donabe"];
    const path = await pathForUpload(site, joinPath(folder, "logo"), upload, readWhole);
    if (kindOfFile(path) !== "image") throw new EditError("unsupported", "A logo must be an image");
    files.set(path, upload.bytes);
    if (!layout.mounts.some(([, mounted]) => mounted === folder)) values.push([["static", `/${prefix}`], folder]);
    values.push([["logo"], `/${joinPath(prefix, below(folder, path) ?? "")}`]);
  }
  if (values.length === 0) return { files, message: "" };
  // Once donabe.yml is there, nothing is recognised any more.
  if (engine?.recognisedBy) values.unshift([["engine"], addedSettingsOf(site.config).engine]);

  let text = original ? decodeText(original, layout.culture) : "";
  for (const [path, value] of values) text = withSetting(file, text, path, value);
  const bytes = inFormOf(original, text, layout.culture);
  refuseMistakes(
    bytes,
    values.map(([[key]]) => key),
  );
  return { files: files.set(file, bytes), message: "Change the settings" };
}

async function readOwnConfig({ place, repository }: Site): Promise<Buffer | undefined> {
  const { dir, configFile } = place;
  const isThere = statOf(join(dir, configFile)) !== undefined;
  const isElsewhere = isWithin("..", configFile) || (isThere && insideBlog(dir, configFile) !== configFile);
  if (isElsewhere || (repository && (await isIgnored(dir, configFile))))
    throw new EditError(
      "invalid",
      `The config ${quoted(configFile)} is a link, or is not among the blog's own files; edit it on the server`,
    );
  return isThere ? readFileSync(join(dir, configFile)) : undefined;
}

function withSetting(file: string, text: string, path: KeyPath, value: Value | undefined): string {
  const result = withYamlValue(text, path, value);
  const others = (source: string): string => {
    const { given } = readConfig(Buffer.from(source), "");
    return JSON.stringify(Object.entries(given).filter(([key]) => key !== path[0]));
  };
  if (result !== undefined && others(result) === others(text)) return result;
  throw new EditError(
    "invalid",
    `${file} is written in a way that cannot be changed automatically; set ${path[0]} in it by hand`,
  );
}

/** A setting that would only be ignored is as much a mistake here as one that the check refuses. */
function refuseMistakes(bytes: Buffer, keys: readonly string[]): void {
  const mistake = readConfig(bytes, "").faults.find((fault) => keys.some((key) => fault.message.startsWith(key)));
  if (!mistake) return;
  const message = isError(mistake)
    ? mistake.message
    : mistake.message.replace("only reaches the theme, because it is not", "must be");
  throw new EditError(
    "invalid",
    `Not saved: ${message.replace(/^culture/, "the language").replace(/^timezone/, "the time zone")}`,
  );
}
