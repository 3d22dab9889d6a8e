import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lineAt, type Problem, warningAt } from "../../../content/problem.js";
import type { Probe } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { mappingAt, merged, textAt, valueAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";

export const configFile = "_config.yml";

const defaults: Mapping = {
  permalink: ":year/:month/:day/:title/",
  new_post_name: ":title.md",
  source_dir: "source",
  tag_dir: "tags",
  archive_dir: "archives",
  category_dir: "categories",
  code_dir: "downloads/code",
  pagination_dir: "page",
  default_category: "uncategorized",
  theme: "landscape",
};

export interface HexoConfig {
  /** The config's settings, with Hexo's defaults for those that it leaves out. */
  readonly values: Mapping;
  /** The folder of everything that is published. */
  readonly source: string;
  readonly posts: string;
  /** The folder of the theme, if the repository holds it. */
  readonly theme: string;
  /** The names of the plugins, renderers and themes in package.json. */
  readonly packages: readonly string[];
  /** Hexo's major version, if package.json gives it. */
  readonly version: number | undefined;
  readonly problems: readonly Problem[];
  lineOf(key: string): number;
  text(key: string): string;
  /** A setting that names a folder, without slashes at its ends. */
  folder(key: string): string;
  list(key: string): string[];
}

function readPackage(probe: Probe): Pick<HexoConfig, "packages" | "version" | "problems"> {
  const { value, problems } = parseSettings("package.json", probe.readConfig("package.json"));
  const needs = { ...mappingAt(value, "devDependencies"), ...mappingAt(value, "dependencies") };
  const major = /\d+/.exec(textOf(needs.hexo) || (textAt(value, "hexo.version") ?? ""))?.[0];
  return { packages: Object.keys(needs), version: major === undefined ? undefined : Number(major), problems };
}

const keysOfHexoAlone = /^(source_dir|public_dir|new_post_name|post_asset_folder|skip_render|default_layout)\s*:/m;

/** Jekyll's config has the same name. Its posts lie in source/_posts only if the config says `source`. */
export function isHexoBlog(probe: Probe): boolean {
  const text = probe.readConfig(configFile);
  if (text === undefined) return false;
  if (keysOfHexoAlone.test(text) || (probe.has("source/_posts") && !/^source\s*:/m.test(text))) return true;
  return !probe.has("_posts") && probe.has("scaffolds") && readPackage(probe).packages.includes("hexo");
}

export function readHexoConfig(probe: Probe, articleDir: string | undefined): HexoConfig {
  const written = probe.readConfig(configFile) ?? "";
  const { value, problems } = parseSettings(configFile, written);
  const values = merged(defaults, Object.fromEntries(Object.entries(value).filter(([, one]) => one !== null)));
  const text = (key: string): string => textOf(valueAt(values, key));
  const folder = (key: string): string => fromTop(text(key));
  const lineOf = (key: string): number => lineAt(written, written.search(new RegExp(`^${key}\\b`, "m")));
  const source = folder("source_dir");
  const manifest = readPackage(probe);
  const draftsAreHeld = "drafts are held back in spite of render_drafts; move one to _posts to publish it";
  const warnings =
    values.render_drafts === true ? [{ file: configFile, ...warningAt(lineOf("render_drafts"), draftsAreHeld) }] : [];
  return {
    values,
    source,
    posts: fromTop(articleDir ?? `${source}/_posts`),
    theme: `themes/${folder("theme")}`,
    ...manifest,
    problems: [...problems, ...manifest.problems, ...warnings],
    lineOf,
    text,
    folder,
    list: (key) => itemsOf(valueAt(values, key)),
  };
}
