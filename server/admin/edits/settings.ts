import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { orUndefined } from "../../base/errors.js";
import { type Config, type ConfigFile, readConfig } from "../../content/config.js";
import { decodeText } from "../../content/encoding.js";
import { lenientSettingsOf, misshapenSettings } from "../../content/lenient-settings.js";
import { quoted } from "../../content/problem.js";
import { insideBlog, statOf } from "../../files/blog-folder.js";
import { asFolder, below, isWithin, joinPath } from "../../files/file-paths.js";
import { isIgnored } from "../../git/repository.js";
import { servedFiles } from "../../site/addresses/served-files.js";
import { readWhole } from "../../site/file-content.js";
import type { Site } from "../../site/site.js";
import { builtInThemeNames } from "../../theme/theme-files.js";
import { pictureOf } from "../../views/pages/pictures.js";
import type { EditableSettings, Requests } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { withYamlEmptied, withYamlValue } from "../metadata/in-yaml.js";
import { withYamlItems } from "../metadata/in-yaml-list.js";
import type { KeyPath } from "../metadata/written-value.js";
import { acceptUpload, kindOfFile } from "./attachments.js";
import { type MergedLink, mergeLinks } from "./link-settings.js";
import { freePathFor } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { inFormOf } from "./saved-form.js";

export function settingsOf(config: Config): EditableSettings {
  const { logo = "", menu = [], social = [] } = lenientSettingsOf(config);
  const { title, description = "", theme, culture, timezone } = config;
  return { title, description, logo, menu, social, theme, culture, timezone };
}

/** Lists the built-in themes, the theme in use, and the blog's own themes that are written for donabe. */
export function themesOf({ config, place }: Pick<Site, "config" | "place">): string[] {
  const folder = join(place.dir, asFolder(config.themeDir));
  const isOurs = (name: string): boolean =>
    statOf(join(folder, name, "templates"))?.isDirectory() === true &&
    readdirSync(join(folder, name, "templates")).some((file) => file.endsWith(".liquid"));
  const own = statOf(folder)?.isDirectory() ? readdirSync(folder).filter(isOurs) : [];
  return [...new Set([...builtInThemeNames(), config.theme, ...own])].sort();
}

/** One commit to donabe's own config, with the logo if there is a new one. Another engine's files are left alone. */
export async function planSettings(site: Site, { changed, base = {}, logo }: Requests["settings"]): Promise<PostEdit> {
  const { place, format } = site;
  const file = place.configFile;
  const original = await readOwnConfig(site);
  const files = new Map<string, Buffer>();
  const intent = { may: "configure" } as const;
  if (Object.keys(changed).length === 0 && !logo) return { file, files, message: "", intent };
  const { menu: typedMenu, social: typedSocial, ...texts } = changed;
  const menu = typedMenu?.map(({ title, url }) => ({ title, url: asAddress(site, url) }));
  const social = typedSocial?.map((url) => asAddress(site, url));
  await refuseUnusable(site, logo ? { ...texts, logo: "" } : texts);
  const keys = Object.keys(changed);
  let text = original ? decodeText(original, format.culture) : "";
  // Once donabe.yml exists, the engine is no longer recognised from the blog's files, so the config must name it.
  if (format.recognisedBy) text = withText(file, text, ["engine"], lenientSettingsOf(site.config).engine);
  for (const [key, value] of Object.entries(texts)) text = withText(file, text, [key], value);
  // Where the config has no list of its own, the screen showed the engine's.
  const [own, shown] = [lenientSettingsOf(givenIn(text)), settingsOf(site.config)];
  if (menu) text = withList(file, text, "menu", mergeLinks(menu, own.menu ?? shown.menu, base.menu, base.menuOrigins));
  if (social) text = withList(file, text, "social", mergeLinks(social, own.social ?? shown.social, base.social));
  if (logo) {
    const upload = acceptUpload(site, logo.name, Buffer.from(logo.base64, "base64"));
    // If the format serves no folder at a known path, the logo goes into `donabe/`, which is added to `static`. Each
    // engine has its own rules for the other folders.
    const mount = format.mounts.find(([, mounted]) => mounted !== "");
    const [prefix, folder] = mount ?? ["donabe", "donabe"];
    const path = await freePathFor(site, joinPath(folder, `logo.${upload.extension}`), upload.bytes, readWhole);
    if (kindOfFile(path) !== "image") throw new EditError("unsupported", "A logo must be an image", { field: "logo" });
    files.set(path, upload.bytes);
    if (!mount) text = withText(file, text, ["static", `/${prefix}`], folder);
    text = withText(file, text, ["logo"], `/${joinPath(prefix, below(folder, path) ?? "")}`);
    keys.push("logo", ...(mount ? [] : ["static"]));
  }
  const bytes = inFormOf(original, text, format.culture);
  refuseMistakes(bytes, keys);
  return { file, files: files.set(file, bytes), message: "Change the settings", intent };
}

/** `example.com/shop` is another site, unless the blog has something of that name. */
function asAddress(site: Site, url: string): string {
  const isHost = /^[\p{L}\d-]+(\.[\p{L}\d-]+)*\.\p{L}{2,}(:\d+)?([/?#]|$)/u.test(url);
  const isFile = /^[^/]*\.(html?|xml|json|txt|pdf|md)([?#]|$)/.test(url) || servedFiles(site).has(`/${url}`);
  return isHost && !isFile ? `https://${url}` : url;
}

/** Refuses values that the config would accept but the blog could not use, such as an unknown language. */
async function refuseUnusable(site: Site, { title, culture, logo }: Requests["settings"]["changed"]): Promise<void> {
  const refuse = (field: string, message: string): never => {
    throw new EditError("invalid", `Not saved: ${message}`, { field });
  };
  if (title === "") refuse("title", "the blog needs a title; type one");
  const names = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  if (culture !== undefined && !orUndefined(() => names.of(new Intl.Locale(culture.replace("_", "-")).language)))
    refuse("culture", `the language ${quoted(culture)} is not known; write it like en or pt-BR`);
  if (logo && !(await pictureOf(site, logo)))
    refuse("logo", `the blog has no picture at ${quoted(logo)}; correct the address, or choose a new picture`);
}

async function readOwnConfig({ place, repository }: Pick<Site, "place" | "repository">): Promise<Buffer | undefined> {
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

const givenIn = (text: string): ConfigFile["given"] => readConfig(Buffer.from(text), "").given;

const withText = (file: string, text: string, path: KeyPath, value: string | undefined): string =>
  checked(file, path[0], text, value ? withYamlValue(text, path, value) : withYamlEmptied(text, path[0]));

function withList(file: string, text: string, key: "menu" | "social", items: readonly MergedLink[]): string {
  const value = items.map((item) => item.value);
  if (value.length === 0) return checked(file, key, text, withYamlEmptied(text, key));
  const hasItems = lenientSettingsOf(givenIn(text))[key]?.length;
  const result = hasItems ? withYamlItems(text, key, items) : withYamlValue(text, [key], value);
  const given = givenIn(result ?? "");
  // A list with a mistake in it is refused later, with the reason.
  const isAsMeant = isDeepStrictEqual(lenientSettingsOf(given)[key] ?? given[key], value);
  return checked(file, key, text, isAsMeant ? result : undefined);
}

/** The text after a change to `key`, provided that nothing else changed with it. */
function checked(file: string, key: string, text: string, result: string | undefined): string {
  // The screen cannot show a setting that has the wrong form, so the writer cannot have meant to replace it.
  if (misshapenSettings(givenIn(text)).some((setting) => setting.key === key))
    throw new EditError(
      "invalid",
      `Not saved: ${key} in ${file} has a form that this screen cannot show, and would be lost; change it there by hand`,
    );
  const others = (source: string): string =>
    JSON.stringify(Object.entries(givenIn(source)).filter(([other]) => other !== key));
  if (result !== undefined && others(result) === others(text)) return result;
  throw new EditError(
    "invalid",
    `${file} is written in a way that cannot be changed automatically; set ${key} in it by hand`,
  );
}

/** A setting that would only be ignored is as much a mistake here as one that the check refuses. */
function refuseMistakes(bytes: Buffer, keys: readonly string[]): void {
  const mistake = readConfig(bytes, "").faults.find((fault) => keys.some((key) => fault.message.startsWith(key)));
  if (!mistake) return;
  const message = mistake.message
    .replace("is only passed on to the theme, because it is not", "must be")
    .replace(/^culture/, "the language")
    .replace(/^timezone/, "the time zone");
  throw new EditError("invalid", `Not saved: ${message}`, {
    field: keys.find((key) => mistake.message.startsWith(key)),
  });
}
