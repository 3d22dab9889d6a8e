// Which collection each route shows, from its path and its syntax tree.

import { lineAt, type Problem, warningAt } from "../../../content/problem.js";
import { lastPartOf, withoutExtension } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { sourceOf } from "../../kit/javascript/modules.js";
import { importsIn, nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { Code } from "../../kit/javascript/values.js";
import { isObject, memberOf } from "../../kit/javascript/values.js";
import { fromTop } from "../../kit/paths.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { mounted } from "../../kit/published-files.js";
import { type AstroModule, callsIn, codeOf, componentsOf, isCallOf, reachedFrom } from "./code.js";
import { isUnderscored } from "./collections.js";
import type { AstroConfig } from "./config.js";
import { selectionsListedBy } from "./list-filters.js";
import { everyEntryOf, guarded, handedTo, type Selection, selectionsOf } from "./selections.js";

export interface Route {
  /** Such as `blog/[...slug]`. */
  readonly pattern: string;
  /** The collection whose entries it shows in full. */
  readonly collection: string | undefined;
  /** The id of the only entry that it shows, if its path has no parameter. */
  readonly entry?: string;
  /** The text of the code that lists its paths, by which a URL is guessed if it cannot be worked out. */
  readonly code: string;
  /**
   * The ways by which entries of its collection reach the route. If the route is a list, these are the ways by which
   * entries of any collection get into that list.
   */
  readonly selections: readonly Selection[];
  /** What its last parameter is made from, where the config gives a pattern such as `/%year%/%slug%`, as in AstroWind. */
  readonly permalink?: { readonly pattern: string; readonly problems: readonly Problem[] } | undefined;
}

export const parameter = /\[(\.\.\.)?(\w+)\]/g;
export const termParameter = /\[(?:\.\.\.)?(?:tags?|category|categories|topic)\]/i;
/** A last part that counts pages. */
export const pageParameter = /(?:^|\/)(?:page\/)?\[(?:\.\.\.)?(?:page|num|pageNum|pageNumber)\]$/i;

const listRoute = new RegExp(`${pageParameter.source}|(^|/)(tags?|categor(y|ies)|authors?|series)/`, "i");

/** A route of which only the path and the collection are known. */
export const plainRoute = (pattern: string, collection?: string): Route => ({
  pattern,
  collection,
  code: "",
  selections: [],
});

const placeholderNames = ["slug", "id", "category", "year", "month", "day", "hour", "minute", "second"];

/** The `permalink` in a theme's config. Astro builds with any, since only the theme reads it. */
function configuredPermalink(folder: Folder, { srcDir }: AstroConfig): Route["permalink"] {
  for (const file of ["yaml", "mjs", "js", "ts"].map((ending) => fromTop(srcDir, `config.${ending}`))) {
    const found = /^[ \t]*permalink:\s*["']?([^\s"']*%[^\s"']*)/m.exec(folder.readConfig(file) ?? "");
    if (!found?.[1]) continue;
    const problems = (found[1].match(/%\w+%/g) ?? [])
      .map((written) => written.slice(1, -1))
      .filter((name) => !placeholderNames.includes(name))
      .map((name) => unknownPlaceholder(name, placeholderNames, (one) => `%${one}%`))
      .map((message) => ({ file, ...warningAt(lineAt(found.input, found.index), message) }));
    return { pattern: found[1], problems };
  }
  return undefined;
}

const rendersEntry = isCallOf(/^render(Entry)?$/);

/** Whether a component, or one that it is made of, shows an entry's text. */
const rendersWithin = (top: AstroModule): boolean =>
  componentsOf(top).some((one) => /<(?:\w+\.)?Content\b/.test(one.template) || callsIn(one).some(rendersEntry));

const scriptsImportedBy = ({ node, moduleAt }: AstroModule): Code[] =>
  importsIn(node).flatMap(([, { path }]) => (!path.endsWith(".astro") && moduleAt(path)) || []);

/** The route of a page without parameters that shows the one entry which it fetches with `getEntry`. */
function routeForEntry(pattern: string, module: AstroModule): Route | undefined {
  const call = callsIn(module).find(isCallOf(/^getEntry(BySlug)?$/));
  const [first, second] = call?.node.arguments.map((node) => evaluate(node, module.scope)) ?? [];
  const [collection, entry] = isObject(first) ? [first.collection, first.id ?? first.slug] : [first, second];
  return typeof collection === "string" && typeof entry === "string" && rendersWithin(module)
    ? { ...plainRoute(pattern, collection), entry }
    : undefined;
}

export function readRoutes(folder: Folder, config: AstroConfig, collections: readonly string[]): Route[] {
  /** Themes wrap `getCollection` in functions of their own, so any argument may name one, and so may a type. */
  const collectionIn = (codes: readonly Code[]): string | undefined =>
    codes
      .flatMap(({ node }) => nodesIn(node))
      .flatMap((node) =>
        node.type === "CallExpression" ? node.arguments.slice(0, 1) : node.type === "TSLiteralType" ? node.literal : [],
      )
      .flatMap((node) => (node.type === "StringLiteral" && collections.includes(node.value) ? node.value : []))[0];

  function routeOf(pattern: string, file: string): Route | Route[] {
    const module = file.endsWith(".astro") && !termParameter.test(lastPartOf(pattern)) && config.modules(file);
    if (!module) return plainRoute(pattern);
    // The page of a tag or another term lists only some posts, so it says nothing about which posts are unlisted.
    const list = (): Route => ({
      ...plainRoute(pattern),
      selections: termParameter.test(pattern) ? [] : selectionsListedBy(module),
    });
    if (!pattern.includes("[")) return routeForEntry(pattern, module) ?? list();
    // A route that is rendered on demand has no list of its paths.
    const listing = codeOf(memberOf(module.exports, "getStaticPaths")) ?? module;
    const reached = reachedFrom(listing);
    const calls = reached.flatMap(callsIn);
    const namesTerms = nodesIn(listing.node).some((node) => /^(tag|categor)/.test(nameOf(node) ?? ""));
    const isList = listRoute.test(pattern) && (namesTerms || calls.some(isCallOf(/^paginate$/)));
    if (isList || !(calls.some(rendersEntry) || rendersWithin(module))) return list();

    const code = reached.map(sourceOf).join("\n");
    const selections = selectionsOf(module);
    // Tracing the route's entries back may fail before it reaches a collection, as it does in a class. The collection
    // is then looked for in the scripts that the route imports.
    const imported = selections.length > 0 || collectionIn(reached) ? [] : scriptsImportedBy(module);
    const inPath = calls.some(isCallOf(/^getCollection$/))
      ? pattern.split("/").find((part) => collections.includes(part))
      : undefined;
    const guessed = collectionIn([...reached, module, ...imported]) ?? inPath ?? selections[0]?.collection;
    const found = new Set(selections.map(({ collection }) => collection ?? guessed));
    // If the route's paths cannot be traced back to a collection, any filter in its code may be one that applies.
    const filters = [...calls, ...imported.flatMap(callsIn)].flatMap(({ node, scope }) => {
      const name = nameOf(node.callee) ?? "";
      if (/^(map|flatMap|forEach|then|catch)$|sort/i.test(name)) return [];
      const given = node.arguments.map((node) => ({ node, scope }));
      if (name === "filter" || name === "getCollection") return given.slice(name === "filter" ? 0 : 1);
      return given.filter(({ node }) => codeOf(evaluate(node, scope)));
    });
    return (found.size > 0 ? [...found] : [guessed]).map((collection) => {
      const own = selections.filter((one) => (one.collection ?? guessed) === collection);
      return {
        ...plainRoute(pattern, collection),
        code,
        selections: guarded(own.length > 0 ? own : handedTo(filters, [everyEntryOf(collection)]), module),
        permalink: code.includes("%slug%") ? configuredPermalink(folder, config) : undefined,
      };
    });
  }

  const routes = [...mounted(folder.files, fromTop(config.srcDir, "pages"))]
    .filter(([path]) => /\.(astro|[jt]s)$/.test(path) && !isUnderscored(path))
    .flatMap(([path, file]) => routeOf(fromTop(withoutExtension(path).replace(/\/index$/, "")), file));
  return config.starlight ? [...routes, plainRoute("[...slug]", "docs")] : routes;
}
