// What Docusaurus calls a text, its authors and its tags. The section's authors.yml and tags.yml fill in the last two.
import kebabCase from "lodash/kebabCase.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import type { Section } from "./config.js";

/** The last date in a path, with what is before and after it. */
const datedName = /^(.*)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?(.*)$/;
/** `02-tea`, but not a date or a version such as `2021-11-tea`. */
const orderingNumber = /^(?!\d+[-_.]\d)\d+\s*[-_.]+\s*(?=[^-_.\s])/;

interface DocusaurusNaming {
  /** Below the section's route. */
  readonly slug: string;
  /** The title if the text gives none. */
  readonly title: string;
  readonly date?: string;
}

/** `name` is the file's path below its section's folder. */
export function namingOf({ kind, options }: Section, name: string, meta: Mapping): DocusaurusNaming {
  const stated = textAt(meta, "slug");
  const bare = withoutExtension(name);
  if (kind === "docs") return docNaming(bare, meta, options.numberPrefixParser !== false);
  const plain = bare.replace(kind === "blog" ? /\/index$/ : /(^|\/)index$/, "");
  const [, before, year, month = "", day = "", words = ""] = (kind === "blog" && datedName.exec(plain)) || [];
  if (!year) return { slug: stated ?? plain, title: lastPartOf(plain) };
  return {
    slug: stated ?? `${year}/${month}/${day}/${before}${words}`,
    title: words,
    date: `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`,
  };
}

function docNaming(name: string, meta: Mapping, hasNumbers: boolean): DocusaurusNaming {
  const parts = name.split("/");
  const isNumbered = hasNumbers && meta.parse_number_prefixes !== false;
  const plain = isNumbered ? parts.map((part) => part.replace(orderingNumber, "")).join("/") : name;
  const id = textAt(meta, "id") ?? lastPartOf(plain);
  const isIndex = ["index", "readme", parts.at(-2)?.toLowerCase()].includes(parts.at(-1)?.toLowerCase());
  const slug = textAt(meta, "slug") ?? (isIndex ? "" : id);
  return { slug: slug.startsWith("/") ? slug : fromTop(parentOf(plain), slug), title: id };
}

export function bylineOf({ authors }: Section, meta: Mapping): string | undefined {
  const names = listAt(meta, "authors").map((one) => {
    const key = isMapping(one) ? textOf(one.key) : textOf(one);
    return textAt(one, "name") ?? textAt(authors[key], "name") ?? key;
  });
  return names.filter(Boolean).join(", ") || textAt(meta, "author");
}

export function tagsOf({ tags }: Section, meta: Mapping): { label: string; permalink: string }[] {
  return listAt(meta, "tags").flatMap((one) => {
    const key = textOf(one);
    const known = isMapping(one) ? one : tags[key];
    const label = textAt(known, "label") ?? key;
    return label ? { label, permalink: textAt(known, "permalink") ?? kebabCase(key) } : [];
  });
}
