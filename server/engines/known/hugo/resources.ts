// The files that Hugo publishes beside its pages, and how a page names them.

import { bodyOf, readDocument } from "../../../content/document.js";
import { imagesIn } from "../../../content/metadata/images.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { below, foldersUpFrom, isHtml, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import type { PublishedFile } from "../../engine.js";
import { listAt, mappingAt, textAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import { isImage } from "../../syntax/shortcodes/arguments.js";
import { withoutPrivateBlocks } from "../../syntax/shortcodes/built-ins.js";
import type { HugoFile } from "./content-tree.js";
import { readDates } from "./dates.js";
import { buildOptions, withCascades } from "./front-matter.js";
import { branchPath, folderOf } from "./permalinks.js";
import { shortcodeTemplates, whatItPrints } from "./shortcode-templates.js";
import type { HugoSite } from "./site.js";
import { heldAsUnbuilt } from "./unbuilt.js";

/** Stylesheets and scripts in `assets` are sources, even where a post names one. */
const media = /\.(png|jpe?g|gif|webp|avif|svg|mp4|webm|mov|mp3|ogg|wav|m4a|pdf)$/i;

export function* builtFiles(site: HugoSite, posts: readonly PostInfo[]): Generator<PublishedFile> {
  const assets = [...site.assets].filter(([path]) => media.test(path));
  const open = new Set(
    posts.flatMap(({ file, document }) => (buildOptions(document.meta).publishesResources ? file : [])),
  );
  const silent = [...shortcodeTemplates(site)].flatMap(([name, template]) =>
    whatItPrints(template).body === true ? [] : name,
  );
  const namedAssets = new Map<string, string>();
  for (const { file, path, document } of posts) {
    const page = site.tree.pageAt(file);
    if (!page) continue;
    const resources = site.tree.resourcesOf(page);
    const text =
      assets.length + resources.size > 0
        ? JSON.stringify(document.meta) + withoutPrivateBlocks(bodyOf(document), silent)
        : "";
    for (const [name, resource] of resources) {
      if (!(open.has(file) && isShared(site, page, resource, open)) && !isNamedIn(text, name)) continue;
      yield [folderOf(path) + name, resource.file];
      // Before Hugo 0.123, the resources of a page whose `url` names a file lay beside that file.
      if (!path.endsWith("/") && textAt(document.meta, "url")) yield [`${parentOf(path)}/${name}`, resource.file];
    }
    for (const [name, asset] of assets) if (isNamedIn(text, name)) namedAssets.set(`/${name}`, asset);
  }
  for (const resource of site.tree.sectionFiles) yield* sectionFile(site, resource);
  for (const [path, file] of site.staticFiles) yield [`/${path}`, file];
  yield* namedAssets;
}

/**
 * Whether Hugo publishes a bundle's file. It never does so for HTML that counts as content, and for any other file only
 * if the page in that file's language is in `open`.
 */
function isShared(site: HugoSite, page: HugoFile, { file, language }: HugoFile, open: ReadonlySet<string>): boolean {
  const types = Object.keys(mappingAt(language.config, "contenttypes"));
  if (isHtml(file) && (types.length === 0 || types.includes("text/html"))) return false;
  const owners = site.tree.pagesAt(page.path, language);
  return owners.length > 0 ? owners.some((owner) => open.has(owner.file)) : language === site.languages[0];
}

/** `pot.png` is not named by `teapot.png`. */
const isNamedIn = (text: string, name: string): boolean =>
  [name, encodePath(name)].some((spelling) =>
    text.split(spelling).some((before, index, parts) => index < parts.length - 1 && !/[\w-]/.test(before.slice(-1))),
  );

/** A file outside any leaf bundle keeps its path, and also follows its section's URL in each language. */
function* sectionFile(site: HugoSite, resource: HugoFile): Generator<PublishedFile> {
  const { file, path } = resource;
  const folders = foldersUpFrom(parentOf(path));
  const branches = site.liveLanguages.flatMap((language) =>
    folders.flatMap((one) => site.tree.branchAt(one, language) ?? []),
  );
  // A top folder is a section even without an `_index.md`, and since 0.123 any HTML is a page.
  const top: HugoFile = { ...resource, file: "", path: folders.at(-1) ?? "", form: "branch" };
  const page: HugoFile = { ...resource, path: withoutExtension(path) };
  const owners = [...(branches.length > 0 ? branches : [top]), ...(isHtml(file) ? [page] : [])];
  if (!owners.every((owner) => releasesFiles(site, owner))) return;
  yield [`/${path}`, file];
  for (const language of site.liveLanguages) {
    const section = folders.find((one) => site.tree.branchAt(one, language)) ?? folders.at(-1) ?? "";
    const moved = folderOf(branchPath(site, section, language)) + below(section, path);
    if (moved !== `/${path}`) yield [moved, file];
  }
}

const noText = readDocument(Buffer.alloc(0));

function releasesFiles(site: HugoSite, owner: HugoFile): boolean {
  const written = site.folder.document(owner.file) ?? noText;
  const document = withCascades(site, owner, written);
  const { publishDate, expiryDate } = readDates(owner, document);
  const isOutOfTime =
    (publishDate && isScheduled({ dates: [publishDate] })) || Date.parse(expiryDate?.text ?? "") < Date.now();
  const { isRendered, publishesResources } = buildOptions(document.meta);
  const isOff = document.draft || document.unreadable || !(owner.form === "branch" ? publishesResources : isRendered);
  return !isOff && !isOutOfTime && !heldAsUnbuilt(site, owner, written);
}

/**
 * The address from the site's top of a file in `assets` or `static`. Themes look for a relative address in the page's
 * bundle first, so this is undefined if the bundle has the file.
 */
export function siteWideAddress(site: HugoSite, from: string, address: string): string | undefined {
  const name = address.replace(/^\.\//, "");
  const isSiteWide = site.assets.has(name) || site.staticFiles.has(name);
  return isSiteWide && !site.folder.isListed(`${parentOf(from)}/${name}`) ? `/${name}` : undefined;
}

/** The file that front matter gives this name under `resources`. */
export const resourceNamed = (meta: Mapping, name: string): string | undefined =>
  textAt(
    listAt(meta, "resources").find((resource) => textAt(resource, "name") === name),
    "src",
  );

/** A page's cover picture. If the front matter names none, Hugo's own templates pick one in the bundle by name. */
export function coverOf(site: HugoSite, page: HugoFile, meta: Mapping): string | undefined {
  const [written] = imagesIn(meta);
  if (written) return siteWideAddress(site, page.file, written);
  const pictures = [...site.tree.resourcesOf(page).keys()].filter(isImage);
  const found = [/feature/i, /cover|thumbnail/i].flatMap((name) => pictures.filter((picture) => name.test(picture)));
  return resourceNamed(meta, "featured-image") ?? found[0];
}
