import { textOf } from "../../../content/metadata/text-of.js";
import { isList, isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem, warningAt } from "../../../content/problem.js";
import { asFolder, below } from "../../../files/file-paths.js";
import type { Probe } from "../../engine.js";
import { type Data, parseData, parseSettings } from "../../kit/data-files.js";
import { globbyIgnores, globMatcher, isNegated } from "../../kit/globs.js";
import { readConfigScript, type Script } from "../../kit/javascript/literals.js";
import { listAt, mappingAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";

export const configFiles = ["ts", "mts", "cts", "js", "mjs", "cjs"].map((ending) => `docusaurus.config.${ending}`);

const kinds = ["blog", "docs", "pages"] as const;
type PluginKind = (typeof kinds)[number];

/** One instance of a content plugin, or one version of its docs, in one language. */
export interface Section {
  readonly kind: PluginKind;
  /** Where its texts lie in the default language. */
  readonly folder: string;
  /** The folder of its texts in the section's own language. */
  readonly top: string;
  /** Empty for the default language. */
  readonly locale: string;
  readonly route: string;
  /** Where its translations lie, below `i18n/LOCALE`. */
  readonly translations: string;
  readonly options: Mapping;
  /** What its authors.yml and tags.yml hold. */
  readonly authors: Mapping;
  readonly tags: Mapping;
  /** Whether the section includes a file, given the file's path below `top`. */
  includes(name: string): boolean;
}

export interface DocusaurusConfig {
  readonly file: string;
  readonly site: Mapping;
  /** The default one first. */
  readonly locales: readonly string[];
  readonly isVersion2: boolean;
  /** The deepest come first, since one may lie in another. */
  readonly sections: readonly Section[];
  readonly mainBlog: Section | undefined;
  readonly script: Script;
  readonly problems: readonly Problem[];
}

export const sectionOf = ({ sections }: DocusaurusConfig, file: string): Section | undefined =>
  sections.find(({ top }) => below(top, file) !== undefined);

const defaults = {
  blog: { path: "blog", route: "blog" },
  docs: { path: "docs", route: "docs" },
  pages: { path: "src/pages", route: "" },
};
const usuallyExcluded = ["**/_*.{md,mdx}", "**/_*/**"];
/** The options that choose what is published, besides `include` and `exclude`. */
const choosingKeys = ["path", "onlyIncludeVersions", "disableVersioning"];
/** These options identify a site's own wrapper round the blog plugin, whatever the wrapper is called. */
const blogKeys = ["blogTitle", "blogDescription", "blogSidebarCount", "postsPerPage", "showReadingTime"];

export function readDocusaurusConfig(folder: Probe, articleDir: string | undefined): DocusaurusConfig {
  const file = configFiles.find((one) => folder.has(one)) ?? "docusaurus.config.js";
  const text = folder.readConfig(file) ?? "";
  const script = readConfigScript(file, text);
  const site = script.exported;
  const problems = [...script.problems];
  const lineOf = (key: string): number => lineAt(text, text.indexOf(`${key}:`));
  const warn = (key: string, what: string): unknown =>
    problems.push({ file, ...warningAt(lineOf(key), `${what}, which donabe does not run; write it out here`) });
  const isUnreadable = Object.keys(site).length === 0;
  if (isUnreadable && problems.length === 0)
    warn("presets", "Docusaurus's defaults are used, because the config is code");

  function read<Content>(parse: (file: string, text: string) => Data<Content>, file: string): Content {
    const { value, problems: slips } = parse(file, folder.readConfig(file) ?? "");
    problems.push(...slips);
    return value;
  }

  function sectionsOf([kind, given]: Instance, isMainBlog: boolean): Section[] {
    const options = isMapping(given) ? given : {};
    const unread = given === null ? kind : choosingKeys.find((key) => options[key] === null);
    if (unread && !isUnreadable && !(isMainBlog && articleDir)) {
      warn(unread, `the ${kind} plugin's texts are held back, because ${unread} is code`);
      return [];
    }
    if (options.includeCurrentVersion === null)
      warn("includeCurrentVersion", "the current docs are held back, because this is code");
    const patterns = (key: string, usual: string[]): string[] => {
      const list = key in options ? options[key] : usual;
      if (isList(list) && list.every((one) => typeof one === "string")) return [...list];
      const message = `${key} is not a plain list, so nobody can tell what is private; write it out, like ["${usual[0]}"]`;
      problems.push({ file, ...errorAt(lineOf(key), message) });
      return ["**"];
    };
    const included = patterns("include", ["**/*.{md,mdx}"]);
    const isIncluded = globMatcher(included);
    const isExcluded = globbyIgnores([...patterns("exclude", usuallyExcluded), ...included.filter(isNegated)]);
    const id = textAt(options, "id") ?? "default";
    const prefix = id === "default" ? "" : `${id}_`;
    const whole = {
      folder: isMainBlog && articleDir ? asFolder(articleDir) : fromTop(textAt(options, "path") ?? defaults[kind].path),
      route: typeof options.routeBasePath === "string" ? options.routeBasePath : defaults[kind].route,
      translations: `docusaurus-plugin-content-${kind}${id === "default" ? "" : `-${id}`}`,
    };
    const parts =
      kind === "docs" ? versionsOf(whole, options, prefix, read(parseData, `${prefix}versions.json`)) : [whole];
    return parts.map((part) => {
      const data = (option: string, usual: string): Mapping =>
        read(parseSettings, fromTop(part.folder, (typeof options[option] === "string" && options[option]) || usual));
      const [authors, tags] = [data("authorsMapPath", "authors.yml"), data("tags", "tags.yml")];
      const includes = (name: string): boolean => isIncluded(name) && !isExcluded(name);
      return { ...part, kind, top: part.folder, locale: "", options, authors, tags, includes };
    });
  }

  const instances = instancesIn(isUnreadable ? { presets: null } : site);
  const firstBlog = instances.find(([kind]) => kind === "blog");
  const originals = instances.flatMap((one) => sectionsOf(one, one === firstBlog));
  const stated = listAt(site, "i18n.locales").map(textOf).filter(Boolean);
  const locales = [...new Set([textAt(site, "i18n.defaultLocale") ?? "en", ...stated])];
  const sections = originals.flatMap((one) => [
    one,
    ...locales.slice(1).map((locale) => ({ ...one, locale, top: `i18n/${locale}/${one.translations}` })),
  ]);
  const version = mappingAt(read(parseSettings, "package.json"), "dependencies")["@docusaurus/core"];
  return {
    file,
    script,
    site,
    locales,
    isVersion2: /^\D*2\./.test(String(version)),
    sections: sections.sort((a, b) => b.top.length - a.top.length),
    mainBlog: originals.find(({ kind }) => kind === "blog"),
    problems,
  };
}

/** One use of a content plugin. Its options are null if only running code could tell them. */
type Instance = readonly [kind: PluginKind, options: Value | undefined];

function instancesIn(site: Mapping): Instance[] {
  const entriesOf = (key: string): (readonly Value[])[] => listAt(site, key).map((one) => (isList(one) ? one : [one]));
  const fromPresets = (site.presets === null ? [[null, null]] : entriesOf("presets"))
    .filter(([name]) => name === null || /classic/.test(String(name)))
    .flatMap(([, options]) => kinds.map((kind): Instance => [kind, isMapping(options) ? options[kind] : options]));
  const fromPlugins = entriesOf("plugins").flatMap(([name, options]): Instance[] => {
    const isBlog = isMapping(options) && blogKeys.some((key) => key in options);
    const kind = isBlog ? "blog" : kinds.find((one) => String(name).includes(`content-${one}`));
    return kind ? [[kind, options]] : [];
  });
  return [...fromPresets, ...fromPlugins].filter(([, options]) => options !== false);
}

type DocsVersion = Pick<Section, "folder" | "route" | "translations">;

/** The last version has the plain URLs, and the docs that are being written lie under `next`. */
function versionsOf(current: DocsVersion, options: Mapping, prefix: string, listed: Value): DocsVersion[] {
  const released = isList(listed) && options.disableVersioning !== true ? listed.map(String) : [];
  const only = options.onlyIncludeVersions;
  const versions = [
    ...(options.includeCurrentVersion === undefined || options.includeCurrentVersion ? ["current"] : []),
    ...released,
  ].filter((version) => only === undefined || (isList(only) && only.includes(version)));
  const last = textAt(options, "lastVersion") ?? versions.find((version) => version !== "current") ?? "current";
  return versions.map((version) => {
    const stated = isMapping(options.versions) ? textAt(options.versions[version], "path") : undefined;
    const isCurrent = version === "current";
    return {
      folder: isCurrent ? current.folder : `${prefix}versioned_docs/version-${version}`,
      route: fromTop(current.route, stated ?? (version === last ? "" : isCurrent ? "next" : version)),
      translations: `${current.translations}/${isCurrent ? version : `version-${version}`}`,
    };
  });
}
