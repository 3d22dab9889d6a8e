// A route is code, so what it shows is told from its path and from the usual ways of writing one.

import { type Problem, warningAt } from "../../../content/problem.js";
import { withoutExtension } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { mounted } from "../../kit/published-files.js";
import { lineOfSetting } from "../../kit/setting-lines.js";
import { fromTop } from "../../syntax/mdx/paths.js";
import { type AstroModules, importedFile } from "./code.js";
import { isUnderscored } from "./collections.js";
import type { AstroConfig } from "./config.js";
import { type Selection, selectionsOf } from "./selections.js";

export interface Route {
  /** Such as `blog/[...slug]`. */
  readonly pattern: string;
  /** The collection whose entries it shows in full. */
  readonly collection: string | undefined;
  /** The id of the only entry that it shows, if its path has no parameter. */
  readonly entry: string | undefined;
  /** The code that picks its entries and gives them their parameters. */
  readonly code: string;
  /** The ways by which entries of its collection reach it. There is none if they could not be followed. */
  readonly selections: readonly Selection[];
  /** What its last parameter is made from, where the config gives a pattern such as `/%year%/%slug%`, as in AstroWind. */
  readonly permalink?: string | undefined;
}

export const parameter = /\[(\.\.\.)?(\w+)\]/g;
export const termParameter = /\[(?:\.\.\.)?(?:tags?|category|categories|topic)\]/i;
/** A last part that counts pages. */
export const pageParameter = /(?:^|\/)(?:page\/)?\[(?:\.\.\.)?(?:page|num|pageNum|pageNumber)\]$/i;

const listRoute = new RegExp(`${pageParameter.source}|(^|/)(tags?|categor(y|ies)|authors?|series)/`, "i");
/** Of any call, since themes wrap `getCollection` in functions of their own. */
const firstArgument = /[\w>]\(\s*["'`]([\w-]+)["'`]/g;
const readsCollection = /\bgetCollection\s*(?:<[^<>()]*>)?\(\s*["'`]([\w-]+)["'`]/;
const namesCollection = /\bCollectionEntry<\s*["']([\w-]+)["']/;
const readsEntry =
  /\bgetEntry(?:BySlug)?\(\s*(?:\{\s*collection:\s*)?["']([\w-]+)["'],\s*(?:(?:id|slug):\s*)?["']([^"']+)["']/;
const rendersEntry = /\brender(?:Entry)?\(|<(?:\w+\.)?Content\b/;
const importStatement = /\bimport\s+(?!type\b)([\w\s,{}*]+?)\s*from\s*["']([^"']+)["']/g;
const scriptComment = /^[ \t]*(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S])))/gm;

const themeConfigFiles = ({ srcDir }: AstroConfig): string[] =>
  ["yaml", "mjs", "js", "ts"].map((ending) => fromTop(srcDir, `config.${ending}`));

const placeholderNames = ["slug", "id", "category", "year", "month", "day", "hour", "minute", "second"];

/** Of the `permalink` in a theme's config. Astro builds with any, since only the theme reads it. */
export function permalinkFaults(folder: Folder, config: AstroConfig, routes: readonly Route[]): Problem[] {
  const pattern = routes.find(({ permalink }) => permalink)?.permalink ?? "";
  return [...pattern.matchAll(/%(\w+)%/g)].flatMap(([written, name = ""]) => {
    if (placeholderNames.includes(name)) return [];
    const texts = new Map(themeConfigFiles(config).map((file) => [file, folder.readConfig(file)]));
    const { file, line } = lineOfSetting(texts, config.file, /permalink/, written);
    return {
      file,
      ...warningAt(
        line,
        unknownPlaceholder(name, placeholderNames, (one) => `%${one}%`),
      ),
    };
  });
}

export function readRoutes(
  folder: Folder,
  config: AstroConfig,
  collections: readonly string[],
  modules: AstroModules,
): Route[] {
  const isCollection = (name: string): boolean => collections.includes(name);
  const textOf = (file: string): string => (folder.readConfig(file) ?? "").replace(scriptComment, "");

  function importsOf(file: string): { names: string[]; file: string }[] {
    return [...textOf(file).matchAll(importStatement)].flatMap(([, names = "", path = ""]) => {
      const found = importedFile(folder, config, path, file);
      return found ? { names: names.match(/\w+/g) ?? [], file: found } : [];
    });
  }

  /** `code` with the functions that it calls, of its own file or of one that it imports from. */
  function withCalled(code: string, file: string, seen = new Set<string>()): string {
    const imports = importsOf(file);
    const called = [...code.matchAll(/\b(\w+)\(|\.filter\((\w+)\)/g)].flatMap(([, call, filter]) => {
      const name = call ?? filter ?? "";
      const home = imports.find(({ names }) => names.includes(name))?.file ?? file;
      if (seen.has(`${home} ${name}`) || seen.size > 60) return [];
      const definition = definitionOf(name, textOf(home));
      return definition ? withCalled(definition, home, seen.add(`${home} ${name}`)) : [];
    });
    return [code, ...called].join("\n");
  }

  /** Whether a component, or one that it is made of, shows an entry's text. */
  function rendersWithin(top: string): boolean {
    const components = new Set([top]);
    for (const file of components) {
      if (rendersEntry.test(textOf(file))) return true;
      for (const one of importsOf(file)) if (one.file.endsWith(".astro")) components.add(one.file);
    }
    return false;
  }

  function configuredPermalink(): string | undefined {
    const texts = themeConfigFiles(config).map(textOf);
    return /^\s*permalink:\s*["']?([^\s"']*%[^\s"']*)/m.exec(texts.join("\n"))?.[1];
  }

  function routeOf(pattern: string, file: string): Route | Route[] {
    const list = { pattern, collection: undefined, entry: undefined, code: "", selections: [] };
    if (!file.endsWith(".astro") || termParameter.test(pattern.split("/").at(-1) ?? "")) return list;
    const text = textOf(file);
    if (!pattern.includes("[")) {
      const [, collection, entry] = (rendersEntry.test(text) && readsEntry.exec(text)) || [];
      return { ...list, collection, entry };
    }
    // A route that is rendered on demand has no list of its paths.
    const listing = definitionOf("getStaticPaths", text) ?? text.split(/^---/m)[1] ?? "";
    const code = withCalled(listing, file, new Set([`${file} getStaticPaths`]));
    const isList = listRoute.test(pattern) && (/\b(tags?|categor)/.test(listing) || code.includes("paginate("));
    const isShown = !isList && (rendersEntry.test(code) || rendersWithin(file));
    if (!isShown) return list;
    const module = modules(file);
    const selections = module ? selectionsOf(module) : [];
    const given = [...listing.matchAll(firstArgument)].map(([, name = ""]) => name).find(isCollection);
    const guessed =
      given ??
      [readsCollection.exec(code), namesCollection.exec(text)].map((match) => match?.[1]).find(Boolean) ??
      (/\bgetCollection\(/.test(code) ? pattern.split("/").find(isCollection) : undefined) ??
      selections[0]?.collection;
    const found = new Set(selections.flatMap(({ collection, isStray }) => (isStray ? [] : (collection ?? guessed))));
    return (found.size > 0 ? [...found] : [guessed]).map((collection) => ({
      ...list,
      collection,
      code,
      selections: selections.filter((one) => (one.collection ?? guessed) === collection),
      permalink: code.includes("%slug%") ? configuredPermalink() : undefined,
    }));
  }

  const routes = [...mounted(folder.files, fromTop(config.srcDir, "pages"))]
    .filter(([path]) => /\.(astro|[jt]s)$/.test(path) && !isUnderscored(path))
    .flatMap(([path, file]) => routeOf(fromTop(withoutExtension(path).replace(/\/index$/, "")), file));
  return config.starlight
    ? [...routes, { pattern: "[...slug]", collection: "docs", entry: undefined, code: "", selections: [] }]
    : routes;
}

/** From where a function is defined to the next statement that starts a line. */
function definitionOf(name: string, text: string): string | undefined {
  const start = text.search(
    new RegExp(`^[ \\t]*(?:export )?(?:default )?(?:async )?(?:function|const) ${name}\\b`, "m"),
  );
  return start < 0
    ? undefined
    : text.slice(start).split(/\n(?=(?:export|const|function|async|interface|type) |---)/)[0];
}
