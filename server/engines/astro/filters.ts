import { memo } from "../../base/memo.js";
import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { isList, type Mapping } from "../../content/metadata/values.js";
import { type Entry, idOf } from "./entry-paths.js";
import { followFor, formulaIn } from "./route-formulas.js";
import { definitionOf, type Route } from "./routes.js";

/** A filter's test of one key: `!data.wip`, `data.wip !== true`, `data.status === "done"` or `=> data.ready`. */
const filterTest =
  /(!|=>\s*|return\s+|&&\s*)?(?:\w+\.)?\bdata\.(\w+)\b(?:\s*([!=])==?\s*(?:(true|false)|["']([^"']*)["']))?(?![.?\w]|\s*[!=<>]=?)/g;
const filterCall = /(?:\bgetCollection\(\s*["'`][\w-]+["'`]\s*,|\.filter\()((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/g;

const inDevelopment = /import\.meta\.env\.DEV\s*\|\||\|\|\s*import\.meta\.env\.DEV/g;
/** A filter that only asks for any other key, such as `series`, picks entries for a part of the page. */
const keyForPublishing = /publi|live|visible|ready|show|listed|enabled|active/i;

/** Donabe goes by drafts and dates itself, and a filter on the language only shares entries out between routes. */
const settledKey = /^(draft|lang|locale|language)$|date|time|At$/i;
/** What the plain tests cannot tell: alternatives, methods and functions. */
const elaborate = /\|\||\?[^.]|\w\(|^\s*\w+\s*$/;

const filtersOf = memo(({ code }: Route) =>
  [...code.matchAll(filterCall)].map(([, filter = ""]) => filter.replace(inDevelopment, "")),
);

const testsOf = memo((route: Route) =>
  filtersOf(route).flatMap((filter) => (filter.includes("||") ? [] : [...filter.matchAll(filterTest)])),
);

/** The elaborate filters, each with the keys that it and its helpers name. */
const formulasOf = memo((route: Route) =>
  filtersOf(route).flatMap((filter) => {
    if (!elaborate.test(filter)) return [];
    const helpers = (filter.match(/\w+(?=\()|^\s*\w+\s*$/g) ?? []).map((name) => definitionOf(name.trim(), route.code));
    const named = [...[filter, ...helpers].join("\n").matchAll(/\bdata\??\.(\w+)/g)].map(([, key = ""]) => key);
    const keys = [...new Set(named)].filter((key) => !settledKey.test(key));
    const isLost = /^\s*(?!Boolean)\w+\s*$/.test(filter) && !helpers[0];
    return keys.length > 0 || isLost ? [{ keys, formula: formulaIn(route, filter) }] : [];
  }),
);

function isSet(meta: Mapping, key: string): boolean {
  const value = meta[key];
  return isList(value) ? value.length > 0 : (yesOrNo(textOf(value)) ?? textOf(value) !== "");
}

/** The key for which a route's filters keep an entry out, if they do. */
export function failedKey(route: Route, entry: Entry): string | undefined {
  const failed = formulasOf(route).find(({ keys, formula }) => {
    const followed = keys.length > 0 ? followFor(idOf(entry), entry.meta, formula) : undefined;
    return followed && !followed.result;
  });
  return failed?.keys.join(" or ") ?? failedPlainTest(route, entry.meta);
}

/** Whether one of the route's filters cannot be followed for the entry, and the key for which it may keep it out. */
export function doubtAbout(route: Route, entry: Entry): { key: string | undefined } | undefined {
  const unfollowed = formulasOf(route).filter(({ formula }) => !followFor(idOf(entry), entry.meta, formula));
  const keys = unfollowed.flatMap((one) => one.keys);
  return unfollowed[0] && { key: keys.find((key) => isSet(entry.meta, key) !== keyForPublishing.test(key)) };
}

function failedPlainTest(route: Route, meta: Mapping): string | undefined {
  return testsOf(route).find(([, before, key = "", comparison, flag, word]) => {
    const value = textOf(meta[key]);
    if (comparison) return (value === (flag ?? word)) !== (comparison === "=") && !(flag === "false" && value === "");
    return before === "!" ? isSet(meta, key) : before !== undefined && keyForPublishing.test(key) && !isSet(meta, key);
  })?.[2];
}
