import { decodeLeniently } from "../base/percent-encoding.js";
import { quoted } from "../content/problem.js";
import { escapeHtml } from "./html/escape.js";
import { ownFrameSandbox } from "./html/frames.js";
import { isPhoto, picturesIn, sizesOf, wideShare, withGalleryRows } from "./html/pictures.js";
import { type Attributes, addressesIn, type Markup, mapAddresses, rewriteReferences } from "./html/scan.js";
import { isExternal, isSafeAddress } from "./html/schemes.js";
import type { Converted, LinkTarget, Rendered, RenderOptions } from "./types.js";
import { howToAllow, Warnings } from "./warnings.js";
import { ordinaryAddress } from "./wiki-address.js";

type LinkTargets = ReadonlyMap<string, LinkTarget>;

/** The second step of rendering. Resolves every address once, and warns of those that lead nowhere or are unsafe. */
export async function link(source: string, converted: Converted, options: RenderOptions): Promise<Rendered> {
  const { body, summary, ids: listed, assumed, faults, ...text } = converted;
  const ids = new Set(listed);
  const warnings = new Warnings(source, options.firstLine, faults);
  const targets = new Map<string, LinkTarget>();
  const internalLinks: Rendered["internalLinks"][number][] = [];
  const embedded = new Set(
    body.references.flatMap(({ tag, attributes }) => (tag === "a" || tag === "iframe" ? [] : addressesIn(attributes))),
  );
  for (const { tag, attributes, isHidden } of body.references) {
    for (const inMarkup of addressesIn(attributes)) {
      const address = await ordinaryAddress(inMarkup, options.links);
      if (address === undefined) {
        targets.set(inMarkup, { url: null, isMissing: true });
        continue;
      }
      const written = decodeLeniently(address);
      if (options.html !== "allow" && !isSafeAddress(address, tag)) {
        warnings.add(address, `the address ${quoted(written)} was removed as unsafe; ${howToAllow}`);
      }
      if (isExternal(address) || attributes.class === "anchor") continue;
      const isLocal = address === "" || address.startsWith("#");
      const target = isLocal
        ? respelled(written.slice(1), ids)
        : (targets.get(inMarkup) ?? (await options.links.resolve(address, embedded.has(inMarkup))));
      if (target || address !== inMarkup) targets.set(inMarkup, target ?? { url: address });
      if (target?.realName)
        warnings.add(
          address,
          `${quoted(written)} was taken to mean ${quoted(target.realName)}; write it with the same capitals, or other sites will not find it`,
        );
      if (!target?.isMissing) {
        internalLinks.push({ url: target?.url ?? address, written, isHidden, line: () => warnings.lineOf(address) });
      } else if (tag === "a") {
        warnings.add(address, `the link ${quoted(written)} leads to nothing that is published; correct or remove it`);
      } else {
        warnings.add(address, `the file ${quoted(written)} is missing; add it or correct the path`);
      }
    }
  }
  const html = withGalleryRows(applyTargets(body, targets, options));
  return {
    ...text,
    html,
    photo: picturesIn(html).find(isPhoto),
    summary: applyTargets(summary, targets, options, options.links.self),
    ids,
    internalLinks,
    faults: warnings.faults,
  };
}

/** Other engines punctuate ids differently, so `#what-s-next` is taken to mean this page's `#whats-next`. */
function respelled(fragment: string, ids: ReadonlySet<string>): LinkTarget | undefined {
  if (fragment === "" || ids.has(fragment) || ids.size > 1000) return undefined;
  const letters = (id: string): string => id.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const [meant, ...others] = [...ids].filter((id) => letters(id) === letters(fragment));
  return meant && others.length === 0 ? { url: `#${meant}` } : undefined;
}

/** `page` goes before each `#part`, for markup that is shown away from its own page. */
function applyTargets(markup: Markup, targets: LinkTargets, options: RenderOptions, page = ""): string {
  const isLost = (address: string): boolean => targets.get(address)?.lost !== undefined;
  return rewriteReferences(markup.html, markup.references, ({ tag, attributes }) => {
    const target = tag === "img" ? targets.get(attributes.src ?? "") : undefined;
    if (target?.lost) return noteInPlaceOf(target, attributes.alt, options.words);
    // A link that only enlarges a picture is hidden from screen readers, and would hide the lost picture's note too.
    if (tag === "a" && isLost(attributes.href ?? "")) return "<a>";
    const resolved = mapAddresses(attributes, (address) => {
      if (isLost(address) || (options.html !== "allow" && !isSafeAddress(address, tag))) return null;
      const { url } = targets.get(address) ?? { url: address };
      return url?.startsWith("#") ? page + url : url;
    });
    if (tag === "iframe" && options.html !== "allow" && isOnHost(resolved.src, options.links.host))
      return { ...resolved, sandbox: ownFrameSandbox };
    if (!target || target.isMissing) return resolved;
    const image: Attributes = { ...resolved, ...dimensions(attributes, target), loading: attributes.loading ?? "lazy" };
    if (!target.srcset || resolved.srcset) return image;
    const sizes =
      attributes.sizes ??
      sizesOf(Number(image.width) || Infinity, /\bwide\b/.test(attributes.class ?? "") ? wideShare : 1);
    return { ...image, srcset: target.srcset, sizes };
  });
}

const isOnHost = (address = "", host: string | undefined): boolean =>
  URL.canParse(address) && new URL(address).host === host;

/** The width or height that the author left out, in the image's own proportions. */
function dimensions({ width, height }: Attributes, { size }: LinkTarget): Attributes {
  if (!size || (width && height)) return {};
  const scale = width ? Number(width) / size.width : height ? Number(height) / size.height : 1;
  if (Number.isNaN(scale)) return {};
  return { width: String(Math.round(size.width * scale)), height: String(Math.round(size.height * scale)) };
}

function noteInPlaceOf({ url, lost }: LinkTarget, alt: string | undefined, words: RenderOptions["words"]): string {
  const note = words[lost === "removed" ? "pictureRemoved" : "pictureReplaced"] ?? "";
  // The address is kept in the markup so that a diff can tell one lost picture from another.
  const address = `<span data-picture="${escapeHtml(url ?? "")}"></span>`;
  return `<span class="lost-picture">${escapeHtml(alt ? `[${alt}] ${note}` : note)}${address}</span>`;
}
