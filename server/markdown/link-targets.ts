import { decodeLeniently } from "../base/percent-encoding.js";
import { quoted } from "../content/problem.js";
import { escapeHtml } from "./html/escape.js";
import { imagesInGalleries, sizesOf } from "./html/pictures.js";
import {
  type Attributes,
  addressesIn,
  type Markup,
  mapAddresses,
  type Reference,
  rewriteReferences,
  scanHtml,
} from "./html/scan.js";
import { isExternal, isSafeAddress } from "./html/schemes.js";
import type { LinkTarget, Rendered, RenderOptions } from "./types.js";
import type { Warnings } from "./warnings.js";
import { ordinaryAddress } from "./wiki-address.js";

type LinkTargets = ReadonlyMap<string, LinkTarget>;

/** Resolves every address once, and warns of those that lead nowhere or are unsafe. */
export async function findTargets(
  references: readonly Reference[],
  ids: ReadonlySet<string>,
  options: RenderOptions,
  warnings: Warnings,
): Promise<{ targets: LinkTargets; internalLinks: Rendered["internalLinks"] }> {
  const targets = new Map<string, LinkTarget>();
  const internalLinks: Rendered["internalLinks"][number][] = [];
  const embedded = new Set(
    references.flatMap(({ tag, attributes }) => (tag === "a" || tag === "iframe" ? [] : addressesIn(attributes))),
  );
  for (const { tag, attributes } of references) {
    for (const inMarkup of addressesIn(attributes)) {
      const address = await ordinaryAddress(inMarkup, options.links);
      if (address === undefined) {
        targets.set(inMarkup, { url: null, isMissing: true });
        continue;
      }
      const written = decodeLeniently(address);
      if (options.html !== "allow" && !isSafeAddress(address, tag)) {
        warnings.add(address, `the address ${quoted(written)} was removed as unsafe; to keep it, set html: allow`);
      }
      if (isExternal(address) || attributes.class === "anchor") continue;
      const isLocal = address === "" || address.startsWith("#");
      const target = isLocal
        ? respelled(written.slice(1), ids)
        : (targets.get(inMarkup) ?? (await options.links.resolve(address, embedded.has(inMarkup))));
      if (target || address !== inMarkup) targets.set(inMarkup, target ?? { url: address });
      if (!target?.isMissing) {
        internalLinks.push({ url: target?.url ?? address, written, line: () => warnings.lineOf(address) });
      } else if (tag === "a") {
        warnings.add(address, `the link ${quoted(written)} leads to nothing that is published; correct or remove it`);
      } else {
        warnings.add(address, `the file ${quoted(written)} is missing; add it or correct the path`);
      }
    }
  }
  return { targets, internalLinks };
}

/** Other engines punctuate ids differently, so `#what-s-next` is taken to mean this page's `#whats-next`. */
function respelled(fragment: string, ids: ReadonlySet<string>): LinkTarget | undefined {
  if (fragment === "" || ids.has(fragment) || ids.size > 1000) return undefined;
  const letters = (id: string): string => id.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const [meant, ...others] = [...ids].filter((id) => letters(id) === letters(fragment));
  return meant && others.length === 0 ? { url: `#${meant}` } : undefined;
}

/** `page` goes before each `#part`, for markup that is shown away from its own page. */
export function applyTargets(markup: Markup, targets: LinkTargets, options: RenderOptions, page = ""): string {
  const { html, references } = withoutLostPictures(markup, targets, options.words);
  let inGalleries: ReadonlySet<number> | undefined;
  return rewriteReferences(html, references, ({ tag, attributes, start }) => {
    const resolved = mapAddresses(attributes, (address) => {
      if (options.html !== "allow" && !isSafeAddress(address, tag)) return null;
      const { url } = targets.get(address) ?? { url: address };
      return url?.startsWith("#") ? page + url : url;
    });
    const target = tag === "img" ? targets.get(attributes.src ?? "") : undefined;
    if (!target || target.isMissing) return resolved;
    const image: Attributes = { ...resolved, ...dimensions(attributes, target), loading: attributes.loading ?? "lazy" };
    if (!target.srcset || attributes.srcset) return image;
    inGalleries ??= imagesInGalleries(html);
    const sizes = attributes.sizes ?? sizesOf(Number(image.width) || Infinity, inGalleries.has(start));
    return { ...image, srcset: target.srcset, sizes };
  });
}

/** Whatever the author left out, in the image's own proportions. */
function dimensions({ width, height }: Attributes, { size }: LinkTarget): Attributes {
  if (!size || (width && height)) return {};
  const scale = width ? Number(width) / size.width : height ? Number(height) / size.height : 1;
  if (Number.isNaN(scale)) return {};
  return { width: String(Math.round(size.width * scale)), height: String(Math.round(size.height * scale)) };
}

/** Puts a note in the place of each lost picture, and takes its address out of every other tag. */
function withoutLostPictures(markup: Markup, targets: LinkTargets, words: RenderOptions["words"]): Markup {
  const isLost = (address: string): boolean => targets.get(address)?.lost !== undefined;
  const affected = markup.references.filter(({ attributes }) => addressesIn(attributes).some(isLost));
  if (affected.length === 0) return markup;

  function standInFor(reference: Reference): string {
    const { tag, attributes, start, end } = reference;
    const { url, lost } = targets.get(attributes.src ?? "") ?? {};
    if (tag === "img" && lost) {
      const note = escapeHtml(words[lost === "removed" ? "pictureRemoved" : "pictureReplaced"] ?? "");
      const alt = attributes.alt ? `[${escapeHtml(attributes.alt)}] ` : "";
      // By the address, a diff tells one lost picture from another.
      const address = `<span data-picture="${escapeHtml(url ?? "")}"></span>`;
      return `<span class="lost-picture">${alt}${note}${address}</span>`;
    }
    // A link that only enlarges a picture is hidden from screen readers, and would hide the note with it.
    if (tag === "a") return "<a>";
    const kept = Object.entries(attributes).filter(([name, value]) => !addressesIn({ [name]: value }).some(isLost));
    const alone = { ...reference, start: 0, end: end - start };
    return rewriteReferences(markup.html.slice(start, end), [alone], () => Object.fromEntries(kept));
  }

  const html = affected.reduceRight(
    (text, reference) => text.slice(0, reference.start) + standInFor(reference) + text.slice(reference.end),
    markup.html,
  );
  return { html, references: scanHtml(html).references };
}
