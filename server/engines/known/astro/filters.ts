import { memo } from "../../../base/memo.js";
import { itemsOf, textOf, yesOrNo } from "../../../content/metadata/text-of.js";
import { isList, type Mapping } from "../../../content/metadata/values.js";
import { definitionOf, type Route } from "./routes.js";

/** A filter's test of one key: `!data.wip`, `data.wip !== true`, `data.status === "done"` or `=> data.ready`. */
const filterTest =
  /(!|=>\s*|return\s+|&&\s*)?(?:\w+\.)?\bdata\.(\w+)\b(?:\s*([!=])==?\s*(?:(true|false)|["']([^"']*)["']))?(?![.?\w]|\s*[!=<>]=?)/g;
/** `!data.tags.includes("secret")`. */
const itemTest = /!(?:\w+\.)?data\.(\w+)\??\.includes\(\s*["']([^"']*)["']\s*\)/g;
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

const testsOf = memo((route: Route) => {
  const required = filtersOf(route).filter((filter) => !filter.includes("||"));
  return {
    ofKeys: required.flatMap((filter) => [...filter.matchAll(filterTest)]),
    ofItems: required.flatMap((filter) => [...filter.matchAll(itemTest)]),
  };
});

/** For each elaborate filter, the keys that it and its helpers name. */
const elaborateKeysOf = memo((route: Route) =>
  filtersOf(route).flatMap((whole) => {
    const filter = whole.includes("||") ? whole : whole.replace(itemTest, "");
    if (!elaborate.test(filter)) return [];
    const helpers = (filter.match(/\w+(?=\()|^\s*\w+\s*$/g) ?? []).map((name) => definitionOf(name.trim(), route.code));
    const named = [...[filter, ...helpers].join("\n").matchAll(/\bdata\??\.(\w+)/g)].map(([, key = ""]) => key);
    const keys = [...new Set(named)].filter((key) => !settledKey.test(key));
    const isLost = /^\s*(?!Boolean)\w+\s*$/.test(filter) && !helpers[0];
    return keys.length > 0 || isLost ? [keys] : [];
  }),
);

function isSet(meta: Mapping, key: string): boolean {
  const value = meta[key];
  return isList(value) ? value.length > 0 : (yesOrNo(textOf(value)) ?? textOf(value) !== "");
}

/** Whether the route has a filter that cannot be followed, and the key for which that may keep the entry out. */
export function doubtAbout(route: Route, meta: Mapping): { key: string | undefined } | undefined {
  const keys = elaborateKeysOf(route);
  return keys[0] && { key: keys.flat().find((key) => isSet(meta, key) !== keyForPublishing.test(key)) };
}

/** The key for which the plain tests in a route's filters keep an entry out, if they do. */
export function failedKey(route: Route, meta: Mapping): string | undefined {
  const { ofKeys, ofItems } = testsOf(route);
  const refused = ofItems.find(([, key = "", item = ""]) => itemsOf(meta[key]).includes(item));
  if (refused) return refused[1];
  return ofKeys.find(([, before, key = "", comparison, flag, word]) => {
    const value = textOf(meta[key]);
    if (comparison) return (value === (flag ?? word)) !== (comparison === "=") && !(flag === "false" && value === "");
    return before === "!" ? isSet(meta, key) : before !== undefined && keyForPublishing.test(key) && !isSet(meta, key);
  })?.[2];
}
