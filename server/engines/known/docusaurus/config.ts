import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem, warningAt } from "../../../content/problem.js";
import { asFolder } from "../../../files/file-paths.js";
import type { Probe } from "../../engine.js";
import { parseData } from "../../kit/data-files.js";
import { globMatcher } from "../../kit/globs.js";
import { readConfigScript } from "../../kit/javascript-literals.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../syntax/mdx/paths.js";

export const configFiles = ["ts", "mts", "cts", "js", "mjs", "cjs"].map((ending) => `docusaurus.config.${ending}`);

const kinds = ["blog", "docs", "pages"] as const;
type PluginKind = (typeof kinds)[number];

/** One instance of a content plugin, or one version of its docs. */
export interface Section {
  readonly kind: PluginKind;
  readonly folder: string;
  readonly route: string;
  /** Where its translations lie, below `i18n/LOCALE`. */
  readonly translations: string;
  readonly options: Mapping;
  /** By its path below `folder`. */
  includes(name: string): boolean;
}

export interface DocusaurusConfig {
  readonly file: string;
  readonly site: Mapping;
  readonly sections: readonly Section[];
  readonly problems: readonly Problem[];
}

const defaults = {
  blog: { path: "blog", route: "blog" },
  docs: { path: "docs", route: "docs" },
  pages: { path: "src/pages", route: "" },
};
const usuallyExcluded = ["**/_*.{md,mdx}", "**/_*/**"];
/** By these, a site's own wrapper round the blog plugin is known, whatever its name. */
const blogKeys = ["blogTitle", "blogDescription", "blogSidebarCount", "postsPerPage", "showReadingTime"];

export function readDocusaurusConfig(folder: Probe, articleDir: string | undefined): DocusaurusConfig {
  const file = configFiles.find((one) => folder.has(one)) ?? "docusaurus.config.js";
  const text = folder.readConfig(file) ?? "";
  const { exported: site, ...script } = readConfigScript(file, text);
  const problems = [...script.problems];
  const lineOf = (key: string): number => lineAt(text, text.indexOf(`${key}:`));

  function section([kind, given]: Instance, isMainBlog: boolean): Section[] {
    const options = isMapping(given) ? given : {};
    if (given === null && problems.length === 0) {
      const message = `the options for ${kind} are code, which donabe does not run, so Docusaurus's defaults are used; write them out here`;
      problems.push({ file, ...warningAt(lineOf(kind), message) });
    }
    const patterns = (key: string, usual: string[]): string[] => {
      const list = key in options ? options[key] : usual;
      if (isList(list) && list.every((one) => typeof one === "string")) return [...list];
      const message = `${key} is not a plain list, so nobody can tell what is private; write it out, like ["${usual[0]}"]`;
      problems.push({ file, ...errorAt(lineOf(key), message) });
      return ["**"];
    };
    const isIncluded = globMatcher(patterns("include", ["**/*.{md,mdx}"]));
    const isExcluded = globMatcher(patterns("exclude", usuallyExcluded));
    const id = textAt(options, "id") ?? "default";
    const whole: Section = {
      kind,
      folder: isMainBlog && articleDir ? asFolder(articleDir) : fromTop(textAt(options, "path") ?? defaults[kind].path),
      route: typeof options.routeBasePath === "string" ? options.routeBasePath : defaults[kind].route,
      translations: `docusaurus-plugin-content-${kind}${id === "default" ? "" : `-${id}`}`,
      options,
      includes: (name) => isIncluded(name) && !isExcluded(name),
    };
    return kind === "docs" ? versionsOf(whole, id === "default" ? "" : `${id}_`, folder, problems) : [whole];
  }

  const instances = instancesIn(site);
  const mainBlog = instances.find(([kind]) => kind === "blog");
  const sections = instances.flatMap((one) => section(one, one === mainBlog));
  const manifest = parseData("package.json", folder.readConfig("package.json") ?? "");
  return { file, site, sections, problems: [...problems, ...manifest.problems] };
}

/** Options that are code are null. */
type Instance = readonly [kind: PluginKind, options: Value | undefined];

function instancesIn(site: Mapping): Instance[] {
  const entriesOf = (key: string): (readonly Value[])[] => listAt(site, key).map((one) => (isList(one) ? one : [one]));
  const isUnreadable = Object.keys(site).length === 0 || site.presets === null;
  const fromPresets = (isUnreadable ? [[null, null]] : entriesOf("presets"))
    .filter(([name]) => name === null || /classic/.test(String(name)))
    .flatMap(([, options]) => kinds.map((kind): Instance => [kind, isMapping(options) ? options[kind] : options]));
  const fromPlugins = entriesOf("plugins").flatMap(([name, options]): Instance[] => {
    const isBlog = isMapping(options) && blogKeys.some((key) => key in options);
    const kind = isBlog ? "blog" : kinds.find((one) => String(name).includes(`content-${one}`));
    return kind ? [[kind, options]] : [];
  });
  return [...fromPresets, ...fromPlugins].filter(([, options]) => options !== false);
}

/** The last version has the plain URLs, and the docs that are being written lie under `next`. */
function versionsOf(current: Section, prefix: string, folder: Probe, problems: Problem[]): Section[] {
  const { options } = current;
  const file = `${prefix}versions.json`;
  const { value, problems: slips } = parseData(file, folder.readConfig(file) ?? "");
  problems.push(...slips);
  const released = isList(value) && options.disableVersioning !== true ? value.map(String) : [];
  const only = options.onlyIncludeVersions;
  const versions = [...(options.includeCurrentVersion === false ? [] : ["current"]), ...released].filter(
    (version) => only === undefined || (isList(only) && only.includes(version)),
  );
  const last = textAt(options, "lastVersion") ?? versions.find((version) => version !== "current") ?? "current";
  return versions.map((version) => {
    const stated = isMapping(options.versions) ? textAt(options.versions[version], "path") : undefined;
    const isCurrent = version === "current";
    return {
      ...current,
      folder: isCurrent ? current.folder : `${prefix}versioned_docs/version-${version}`,
      route: fromTop(current.route, stated ?? (version === last ? "" : isCurrent ? "next" : version)),
      translations: `${current.translations}/${isCurrent ? version : `version-${version}`}`,
    };
  });
}
