import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { compareText } from "../../../files/file-paths.js";
import { flagAt, mappingAt, merged, textAt } from "../../kit/mappings.js";

export interface HugoLanguage {
  /** As in file names and URLs, such as `zh-cn`. */
  readonly key: string;
  /** What its URLs start with: `/fr`, or "". */
  readonly prefix: string;
  readonly isDisabled: boolean;
  /** The site's settings, with this language's on top. */
  readonly config: Mapping;
}

/** The default one first. */
export type Languages = readonly [HugoLanguage, ...HugoLanguage[]];

/** The `weight` of the first of `owners` that has one. Without a weight, the result sorts after every other. */
export const weightOf = (...owners: readonly (Value | undefined)[]): number =>
  owners.map((owner) => Number(textAt(owner, "weight"))).find(Boolean) ?? Number.MAX_SAFE_INTEGER;

export const keysByWeight = (declared: Mapping, compare = compareText): string[] =>
  Object.keys(declared).sort((a, b) => weightOf(declared[a]) - weightOf(declared[b]) || compare(a, b));

export function readLanguages(config: Mapping): Languages {
  const declared = mappingAt(config, "languages");
  const keys = keysByWeight(declared);
  const first =
    textAt(config, "defaultcontentlanguage")?.toLowerCase() ?? (keys.includes("en") ? "en" : (keys[0] ?? "en"));
  const disabled = itemsOf(config.disablelanguages, /\s+/).map((key) => key.toLowerCase());

  function language(key: string): HugoLanguage {
    const own = isMapping(declared[key]) ? declared[key] : {};
    const hasMenus = own.menu !== undefined || own.menus !== undefined;
    return {
      key,
      prefix: key !== first || flagAt(config, "defaultcontentlanguageinsubdir") ? `/${key}` : "",
      isDisabled: key !== first && (disabled.includes(key) || flagAt(own, "disabled") === true),
      config: merged(hasMenus ? { ...config, menu: null, menus: null } : config, own),
    };
  }
  return [language(first), ...keys.filter((key) => key !== first).map(language)];
}

/** The site's taxonomies, by the plural that names them in front matter and in URLs. */
export function taxonomiesOf({ config }: HugoLanguage): string[] {
  if (config.taxonomies === undefined) return ["tags", "categories"];
  return itemsOf(Object.values(mappingAt(config, "taxonomies")));
}
