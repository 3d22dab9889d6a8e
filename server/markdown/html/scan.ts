import { Parser } from "htmlparser2";
import { inLines, ReaderText } from "../../content/reader-text.js";
import { escapeHtml } from "./escape.js";
import { absoluteUrl } from "./schemes.js";

export type Attributes = Readonly<Record<string, string>>;

/** An opening tag that holds an address, and where it stands. */
export interface Reference {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly start: number;
  readonly end: number;
  readonly isHidden: boolean;
}

/** HTML, and the tags in it whose addresses are still to be resolved. */
export interface Markup {
  readonly html: string;
  readonly references: readonly Reference[];
}

interface HtmlScan {
  readonly references: readonly Reference[];
  readonly ids: ReadonlyMap<string, { readonly isHidden: boolean }>;
  /** With one line for each block. */
  readonly text: string;
  /** End tags for whatever is still open at the end. */
  readonly unclosed: string;
}

const addressAttributes = ["href", "src", "poster", "srcset", "data"];
const srcsetAddress = /(?=[^\s,])(?<=(?:^|,)\s*)([^\s,]\S*[^\s,]|[^\s,])/;

/** `textFor` can supply the text of an element that stands in for something else. */
export function scanHtml(
  html: string,
  textFor?: (tag: string, attributes: Attributes) => string | undefined,
  reader = new ReaderText(),
): HtmlScan {
  const references: Reference[] = [];
  const ids = new Map<string, { isHidden: boolean }>();
  let unclosed = "";
  let hasEnded = false;
  const parser: Parser = new Parser({
    onopentag(tag, attributes) {
      reader.open(tag, attributes);
      const isHidden = reader.isUnread;
      if (attributes.id) ids.set(attributes.id, { isHidden });
      if (tag === "a" && attributes.name) ids.set(attributes.name, { isHidden });
      if (addressAttributes.some((name) => name in attributes))
        references.push({ tag, attributes, start: parser.startIndex, end: parser.endIndex + 1, isHidden });
      reader.add(textFor?.(tag, attributes) ?? "");
    },
    ontext: (part) => reader.add(part),
    onclosetag(tag) {
      reader.close();
      if (hasEnded) unclosed += `</${tag}>`;
    },
  });
  parser.write(html);
  hasEnded = true;
  parser.end();
  return { references, ids, text: inLines(reader.take()), unclosed };
}

/** An attribute's value in parts, of which every second one is an address. */
const partsOf = (name: string, value: string | undefined): string[] =>
  value === undefined ? [] : name === "srcset" ? value.split(srcsetAddress) : ["", value];

/** The addresses in a tag, with each candidate of a `srcset` on its own. */
export const addressesIn = (attributes: Attributes): string[] =>
  addressAttributes.flatMap((name) => partsOf(name, attributes[name]).filter((_part, at) => at % 2 === 1));

/** A null from `change` removes the attribute. */
export function mapAddresses(attributes: Attributes, change: (address: string) => string | null): Attributes {
  const changed = { ...attributes };
  for (const name of addressAttributes) {
    const results = partsOf(name, attributes[name]).map((part, at) => (at % 2 === 1 ? change(part) : part));
    // The sizes in a `srcset` mean nothing without their addresses, so it goes whole.
    if (results.includes(null)) delete changed[name];
    else if (results.length > 0) changed[name] = results.join("");
  }
  return changed;
}

/** Rewrites the tags whose attributes change, and leaves every other byte alone. A string takes the tag's place. */
export function rewriteReferences(
  html: string,
  references: readonly Reference[],
  change: (reference: Reference) => Attributes | string,
): string {
  let result = "";
  let at = 0;
  for (const reference of references) {
    const { tag, attributes, start, end } = reference;
    const changed = change(reference);
    if (typeof changed !== "string" && isSame(changed, attributes)) continue;
    const ending = html.startsWith("/>", end - 2) ? " />" : ">";
    result += html.slice(at, start) + (typeof changed === "string" ? changed : openingTag(tag, changed, ending));
    at = end;
  }
  return result + html.slice(at);
}

const isSame = (one: Attributes, other: Attributes): boolean =>
  Object.keys({ ...one, ...other }).every((name) => one[name] === other[name]);

export function openingTag(tag: string, attributes: Attributes, ending = ">"): string {
  const written = Object.entries(attributes).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
  return `<${tag}${written.join("")}${ending}`;
}

export function withAbsoluteUrls(html: string, pageUrl: string): string {
  const absolute = (address: string): string =>
    URL.canParse(address) ? address : (absoluteUrl(address, pageUrl) ?? address);
  return rewriteReferences(html, scanHtml(html).references, ({ tag, attributes }) =>
    // A part of a drawing can be used only from within its own page.
    tag !== "a" && attributes.href?.startsWith("#") ? attributes : mapAddresses(attributes, absolute),
  );
}
