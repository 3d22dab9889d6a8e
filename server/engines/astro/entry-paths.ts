// Where a route puts an entry of its collection.
import { slug } from "github-slugger";
import type { DateTime } from "luxon";
import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import type { Mapping } from "../../content/metadata/values.js";
import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { textAt } from "../shared/mappings.js";
import { parameter, type Route } from "./routes.js";

/** `entry` is its path below its collection's folder. */
export function idOf(entry: string, meta: Mapping): string {
  const parts = withoutExtension(entry).split("/");
  return (
    textAt(meta, "slug") ??
    parts
      .map((part) => slug(part))
      .join("/")
      .replace(/\/index$/, "")
  );
}

/** A filter's test of one key: `!data.wip`, `data.wip !== true`, `data.status === "done"` or `=> data.ready`. */
const filterTest =
  /(!|=>\s*|return\s+|&&\s*)?(?:\w+\.)?\bdata\.(\w+)\b(?:\s*([!=])==?\s*(?:(true|false)|["']([^"']*)["']))?(?![.?\w]|\s*[!=<>]=?)/g;
const filterCall = /(?:\bgetCollection\(\s*["'`][\w-]+["'`]\s*,|\.filter\()((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/g;

/** Whether the plain tests in a route's filters let an entry through. Tests that are alternatives are not followed. */
export function passesFilters({ code }: Route, meta: Mapping): boolean {
  const filters = [...code.matchAll(filterCall)].map(([, filter = ""]) =>
    filter.replace(/import\.meta\.env\.DEV\s*\|\||\|\|\s*import\.meta\.env\.DEV/g, ""),
  );
  const tests = filters.flatMap((filter) => (filter.includes("||") ? [] : [...filter.matchAll(filterTest)]));
  return tests.every(([, before, key = "", comparison, flag, word]) => {
    const value = textOf(meta[key]);
    if (comparison) return (value === (flag ?? word)) === (comparison === "=") || (flag === "false" && value === "");
    return before === undefined || (yesOrNo(value) ?? value !== "") === (before !== "!");
  });
}

const dateFormats: Readonly<Record<string, string>> = {
  year: "yyyy",
  yyyy: "yyyy",
  month: "MM",
  mm: "MM",
  day: "dd",
  dd: "dd",
};
const languageFolder = /^[a-z]{2}(?:-[a-z]{2,4})?(?=\/)/i;

export const needsDate = ({ pattern }: Route): boolean =>
  Object.keys(dateFormats).some((name) => pattern.includes(`[${name}]`));

/** Without a slash at either end. */
export function entryPath({ pattern, code }: Route, entry: string, meta: Mapping, date?: DateTime): string {
  const id = idOf(entry, meta);
  const hasLanguage = /\[(?:\.\.\.)?(?:lang|locale|language)\]/.test(pattern);
  const last = [...pattern.matchAll(parameter)].at(-1)?.[2];
  return pattern.replace(parameter, (_, rest: string | undefined, name: string) => {
    const expression = expressionFor(name, code);
    if (date && Object.hasOwn(dateFormats, name)) {
      const format = dateFormats[name] ?? "";
      const isUnpadded = /get(?:UTC)?(?:Month|Date)\(/.test(code) && !/padStart|slice\(-2|2-digit/.test(code);
      return date.toFormat(isUnpadded && format.length === 2 ? format.slice(1) : format);
    }
    if (/^(lang|locale|language)$/.test(name)) return textAt(meta, name) ?? languageFolder.exec(id)?.[0] ?? "";
    const keys = [...expression.matchAll(/\bdata\??\.(\w+)/g)].map(([, key = ""]) => key);
    const stated = textAt(meta, ...keys, ...(name === last ? [] : [name]));
    const isSlugified = /slug\w*\(|kebab|toLowerCase/i.test(expression);
    if (stated && !expression.includes("${")) return isSlugified || name !== last ? slug(stated) : stated;
    if (name !== last) return id.split("/")[0] ?? "";
    // AstroPaper's rules: its first versions go by the title, and its later ones leave out folders that start with `_`.
    if (/\bslugify\(\w+\.data\)/.test(expression)) return slug(textAt(meta, "postSlug", "title") ?? id);
    if (expression.includes("filePath")) {
      const folders = parentOf(entry)
        .split("/")
        .filter((one) => !one.startsWith("_"));
      return joinPath(...folders.map((one) => slug(one)), lastPartOf(id));
    }
    const named = hasLanguage ? id.replace(languageFolder, "") : id;
    const own = !rest || /\.pop\(\)|\.at\(-1\)/.test(expression) ? lastPartOf(named) : named;
    return /\.replace\(\s*\/\^?\(?\\d\{4\}/.test(code) ? own.replace(/\d{4}-\d\d-\d\d[-_]/, "") : own;
  });
}

/** What `params: { name: … }` is given, or the variable that it is short for. */
function expressionFor(name: string, code: string): string {
  const parameters = /\bparams:\s*\{((?:[^{}]|\{[^{}]*\})*)\}/.exec(code)?.[1] ?? "";
  const given = new RegExp(`\\b${name}:((?:[^,()]|\\([^()]*\\))*)`).exec(parameters)?.[1]?.trim() ?? name;
  return /^\w+$/.test(given) ? (new RegExp(`\\b(?:const|let) ${given} =([^;\\n]*)`).exec(code)?.[1] ?? "") : given;
}
