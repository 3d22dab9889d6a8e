// Where a route puts an entry of its collection. Where that cannot be worked out, it is guessed from the look of the code.

import { slug } from "github-slugger";
import type { DateTime } from "luxon";
import type { Document } from "../../../content/document.js";
import { bodyOf } from "../../../content/document.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { sourceOf } from "../../kit/javascript/modules.js";
import type { ScriptValue } from "../../kit/javascript/values.js";
import { memberOf } from "../../kit/javascript/values.js";
import { textAt } from "../../kit/mappings.js";
import { codeOf } from "./code.js";
import { type Collection, defaultsOf, generatedId } from "./collections.js";
import { parameter, type Route } from "./routes.js";

export interface CollectionEntry {
  /** Below its collection's folder. */
  readonly path: string;
  readonly meta: Mapping;
  readonly id: string;
  readonly body: string;
  /** The text of the `generateId` by which its id was guessed, or "". */
  readonly idCode: string;
}

const slugOfPath = (path: string): string => path.replace(/[^/]+/g, (part) => slug(part));

export function entryOf(collection: Collection, path: string, written: Document | undefined): CollectionEntry {
  const meta = { ...defaultsOf(collection), ...written?.meta };
  const id = generatedId(collection.loader, path, meta);
  const unread = !id && codeOf(memberOf(collection.loader, "generateId"));
  const idCode = unread ? sourceOf(unread) : "";
  return { path, meta, body: written ? bodyOf(written) : "", id: id || usualId(path, meta, idCode), idCode };
}

function usualId(path: string, meta: Mapping, idCode: string): string {
  const name = withoutExtension(path);
  const stated = idCode === "" || idCode.includes("data.slug") ? textAt(meta, "slug") : undefined;
  const isSlugified = idCode === "" || /slug\w*\(|toLowerCase/i.test(idCode);
  return stated ?? (isSlugified ? slugOfPath(name) : name).replace(/\/index$/, "");
}

/** How code names each part of a date, with that part's format. */
const dateParts = [
  [/year|yyyy/i, "yyyy"],
  [/month|\bmm\b/i, "MM"],
  [/\bday\b|\bdd\b|get(UTC)?Date/i, "dd"],
] as const;
const formatFor = (code: string): string | undefined => dateParts.find(([name]) => name.test(code))?.[1];
/** A template literal that starts with a year, such as `${year}/${month}/${slug}`. */
const datedTemplate = /`(\$\{[^{}`]*(?:year|yyyy)[^{}`]*\}\/[^`]*)`/i;
const dateInName = /\d{4}-\d\d-\d\d[-_]/;
const languageParameter = /\[(?:\.\.\.)?(?:lang|locale|language)\]/;
const languageFolder = /^[a-z]{2}(?:-[a-z]{2,4})?(?=\/)/i;

export const needsDate = ({ pattern, code, permalink }: Route, { idCode }: CollectionEntry): boolean =>
  /\[(year|yyyy)\]/.test(pattern) ||
  /%(year|month|day)%/.test(permalink?.pattern ?? "") ||
  datedTemplate.test(code + idCode);

/** The path, if all of the route's `parameters` could be worked out from an id that is no guess. */
export function statedPath(
  { pattern }: Route,
  { idCode }: CollectionEntry,
  parameters: ScriptValue,
): string | undefined {
  const values = [...pattern.matchAll(parameter)].map(([, rest, name]) => {
    const value = memberOf(parameters, name);
    const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
    // An id with its file's ending is a sign that the collection has a loader which was not found.
    return /\.mdx?$|(^|\/)\.\.?(\/|$)/.test(text) || (!rest && text.includes("/")) ? "" : text;
  });
  return idCode || values.includes("") ? undefined : pattern.replace(parameter, () => values.shift() ?? "");
}

/** The path by the usual ways of writing a route, without a slash at either end. */
export function entryPath(route: Route, entry: CollectionEntry, date?: DateTime): string {
  const { pattern } = route;
  const code = route.code + entry.idCode;
  const { id } = entry;
  const isUnpadded = /get(?:UTC)?(?:Month|Date)\(/.test(code) && !/padStart|slice\(-2|2-digit/.test(code);
  function datePart(name: string): string | undefined {
    const format = formatFor(name);
    return format && date?.toFormat(isUnpadded && format.length === 2 ? format.slice(1) : format);
  }

  const last = [...pattern.matchAll(parameter)].at(-1)?.[2];
  return pattern.replace(parameter, (whole, rest: string | undefined, name: string) => {
    if (languageParameter.test(whole)) return textAt(entry.meta, name) ?? languageFolder.exec(id)?.[0] ?? "";
    const expression = expressionFor(name, route.code);
    if (name !== last)
      return datePart(name) ?? slug(textAt(entry.meta, ...keysIn(expression), name) ?? id.split("/")[0] ?? "");
    const own = ownPart(route, entry, expression);
    if (route.permalink)
      return route.permalink.pattern.replace(/%(\w+)%/g, (_, key: string) =>
        /^(slug|id)$/.test(key) ? own : (datePart(key) ?? slug(textAt(entry.meta, key) ?? "")),
      );
    const [, template] = (rest && datedTemplate.exec(code)) || [];
    if (!template) return rest ? own : lastPartOf(own);
    return template.replace(/\$\{[^{}]*\}/g, (part) => datePart(part) ?? lastPartOf(own).replace(dateInName, ""));
  });
}

const keysIn = (expression: string): string[] =>
  expression.includes("${") ? [] : [...expression.matchAll(/\bdata\??\.(\w+)/g)].map(([, key = ""]) => key);

/** What the route's last parameter, which is given `expression`, makes of the entry's id or metadata. */
function ownPart({ pattern, code }: Route, entry: CollectionEntry, expression: string): string {
  const { id } = entry;
  const stated = textAt(entry.meta, ...keysIn(expression));
  if (stated) return /slug\w*\(|kebab|toLowerCase/i.test(expression) ? slug(stated) : stated;
  // AstroPaper's rules: its first versions go by the title, and its later ones leave out folders that start with `_`.
  if (/\bslugify\(\w+\.data\)/.test(expression)) return slug(textAt(entry.meta, "postSlug", "title") ?? id);
  if (expression.includes("filePath"))
    return joinPath(slugOfPath(parentOf(entry.path.replace(/(?<=^|\/)_[^/]*\//g, ""))), lastPartOf(id));
  const named = languageParameter.test(pattern) ? id.replace(languageFolder, "") : id;
  // A theme may work the slug out beforehand, and give the route an object of its own.
  const earlier = expression.endsWith(".permalink") ? (/\bslug =.*/.exec(code)?.[0] ?? "") : "";
  const own = /\.pop\(\)|\.at\(-1\)/.test(expression + earlier + entry.idCode) ? lastPartOf(named) : named;
  return /\.replace\(\s*\/\^?\(?\\d\{4\}/.test(code + entry.idCode) ? own.replace(dateInName, "") : own;
}

/** What `params: { name: … }` is given, or the variable that it is short for. */
function expressionFor(name: string, code: string): string {
  const parameters = /\bparams:\s*\{((?:[^{}]|\{[^{}]*\})*)\}/.exec(code)?.[1] ?? "";
  const given =
    new RegExp(`\\b${name}:((?:[^,()]|\\((?:[^()]|\\([^()]*\\))*\\))*)`).exec(parameters)?.[1]?.trim() ?? name;
  return /^\w+$/.test(given) ? (new RegExp(`\\b(?:const|let) ${given} =([^;\\n]*)`).exec(code)?.[1] ?? "") : given;
}
