// Which posts the filters of a site's own collections keep out of every list that its templates show.

import { memoByText } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { bodyOf } from "../../../content/document.js";
import { isWithin } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import type { ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import { callValue, isArray, isObject, isUnknown, memberOf, partlyKnown } from "../../kit/javascript/values.js";
import { textAt } from "../../kit/mappings.js";
import type { EleventyConfig } from "./config.js";
import { withScriptFrontMatter } from "./script-data.js";

/** A use without a name, as in `collections[tag]`, may be of any. The navigation plugin makes a menu, which is no list. */
const uses = /\bcollections(?:\.([\w-]+)|\[ *["']([^"']+)["'] *\]|\[)(?![\w-]*\s*\|\s*eleventyNavigation)/g;

function shownCollections({ input, layoutFolders, script }: EleventyConfig, folder: Folder): Set<string | undefined> {
  const inTemplates = folder.files
    .filter((file) => [input, ...layoutFolders].some((top) => isWithin(top, file)))
    .filter((file) => /\.(md|njk|html|liquid|webc|11ty\.\w+)$/.test(file))
    .flatMap((file) => {
      const written = folder.document(file);
      return written ? withScriptFrontMatter(file, written).document : [];
    })
    .flatMap((document) => [...`${textAt(document.meta, "pagination.data")} ${bodyOf(document)}`.matchAll(uses)])
    .map(([, key, quoted]) => key ?? quoted);
  const inFeeds = script.callsOf("addPlugin").flatMap(([, options]) => textAt(options, "collection.name") ?? []);
  return new Set([...inTemplates, ...inFeeds]);
}

/** The evaluator does not sort, but a list of one post has only one order. */
function unsorted(list: ScriptValue): ScriptValue {
  const { name = "", owner, given = [] } = (isUnknown(list) && list.call) || {};
  if (/^(sort|reverse|toSorted|toReversed)$/.test(name)) return unsorted(owner);
  return /^(filter|slice)$/.test(name) ? callValue(memberOf(unsorted(owner), name), ...given) : list;
}

export function readCollections(config: EleventyConfig, folder: Folder): (file: string, data: ScriptObject) => boolean {
  const own = new Map(config.setup.callsOf("addCollection").map(({ given: [name, gather] }) => [name, gather]));
  const matcherOf = memoByText((glob) => globMatcher([glob]));
  let shown: Set<string | undefined> | undefined;
  return (file, data) => {
    const { page } = data;
    const post = partlyKnown({ ...(isObject(page) && page), inputPath: `./${file}`, page, data });
    const tags = ["all", ...[data.tags ?? []].flat()];
    const mayHave = (tag: ScriptValue): boolean => [tag, ...tags].some(isUnknown) || tags.includes(tag);
    const mayMatch = (glob: ScriptValue): boolean => typeof glob !== "string" || matcherOf(glob)(file);
    function fateIn(name: ScriptValue): "listed" | "dropped" | "absent" {
      if (!own.has(name)) return mayHave(name) ? "listed" : "absent";
      let isGiven = false;
      const given = (isAmong: boolean): ScriptValue => {
        isGiven ||= isAmong;
        return isAmong ? [post] : [];
      };
      const api = partlyKnown({
        getAll: () => given(true),
        getAllSorted: () => given(true),
        getFilteredByTag: (tag) => given(mayHave(tag)),
        getFilteredByGlob: (globs) => given([globs].flat().some(mayMatch)),
      });
      const list = unsorted(callValue(own.get(name), api));
      return !isArray(list) || list.length > 0 ? "listed" : isGiven ? "dropped" : "absent";
    }
    // Every template has to be read to tell what is shown, which few sites need.
    if (![...own.keys()].some((name) => fateIn(name) === "dropped")) return false;
    shown ??= shownCollections(config, folder);
    const fates = [...shown].flatMap((name) => name ?? [...own.keys(), ...tags.slice(1)]).map(fateIn);
    return fates.includes("dropped") && !fates.includes("listed") && ![...own.keys()].some(isUnknown);
  };
}

/** Which collections are shown decides which posts are listed. */
export const usesCollections = (document: Document): boolean => document.bodyBytes.includes("collections");
