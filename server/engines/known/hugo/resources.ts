// The files that Hugo publishes beside its pages, and how a page names them.

import { bodyOf } from "../../../content/document.js";
import { imagesIn } from "../../../content/metadata/images.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { below, foldersUpFrom, parentOf } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import type { PublishedFile } from "../../engine.js";
import { listAt, textAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { isImage } from "../../syntax/shortcodes/arguments.js";
import { branchPath } from "./addresses.js";
import type { HugoFile, Resource } from "./content-tree.js";
import { buildOptions, withCascades } from "./front-matter.js";
import { heldAsUnbuilt } from "./partial-builds.js";
import { folderOf } from "./permalinks.js";
import type { HugoSite } from "./site.js";

/** Stylesheets and scripts in `assets` are sources, even where a post names one. */
const media = /\.(png|jpe?g|gif|webp|avif|svg|mp4|webm|mov|mp3|ogg|wav|m4a|pdf)$/i;

export function* publishedFiles(site: HugoSite, posts: readonly PostInfo[]): Generator<PublishedFile> {
  const assets = [...site.assets].filter(([path]) => media.test(path));
  const namedAssets = new Map<string, string>();
  for (const { file, path, document } of posts) {
    const page = site.tree.pageAt(file);
    if (!page) continue;
    const { publishesResources } = buildOptions(document.meta);
    const text = assets.length > 0 || !publishesResources ? JSON.stringify(document.meta) + bodyOf(document) : "";
    for (const [name, resource] of site.tree.resourcesOf(page)) {
      if (!publishesResources && !isNamedIn(text, name)) continue;
      yield [folderOf(path) + name, resource];
      // Before 0.123, they lay beside a page whose `url` names a file.
      if (!path.endsWith("/") && textAt(document.meta, "url")) yield [`${parentOf(path)}/${name}`, resource];
    }
    for (const [name, asset] of assets) if (isNamedIn(text, name)) namedAssets.set(`/${name}`, asset);
  }
  for (const resource of site.tree.resources) if (resource.bundle === undefined) yield* sectionFile(site, resource);
  for (const [path, file] of site.staticFiles) yield [`/${path}`, file];
  yield* namedAssets;
}

/** `pot.png` is not named by `teapot.png`. */
const isNamedIn = (text: string, name: string): boolean =>
  [name, encodePath(name)].some(
    (spelling) =>
      text.includes(spelling) &&
      text
        .split(spelling)
        .slice(0, -1)
        .some((before) => !/[\w-]/.test(before.at(-1) ?? "")),
  );

/** A file outside any leaf bundle keeps its path, and also follows its section's URL in each language. */
function* sectionFile(site: HugoSite, { file, path }: Resource): Generator<PublishedFile> {
  const languages = site.languages.filter(({ isDisabled }) => !isDisabled);
  const folders = foldersUpFrom(parentOf(path));
  for (const branch of languages.flatMap((language) =>
    folders.flatMap((one) => site.tree.branchAt(one, language) ?? []),
  )) {
    const written = site.folder.document(branch.file);
    const index = written && withCascades(site.folder, site.tree, branch, written);
    if (!index || index.draft || index.unreadable || !buildOptions(index.meta).publishesResources) return;
    if (written && heldAsUnbuilt(site, branch, written)) return;
  }
  yield [`/${path}`, file];
  for (const language of languages) {
    const section = folders.find((one) => site.tree.branchAt(one, language)) ?? folders.at(-1) ?? "";
    const moved = folderOf(branchPath(site, section, language)) + below(section, path);
    if (moved !== `/${path}`) yield [moved, file];
  }
}

/** Themes look for a relative address in the page's bundle, then in `assets` and `static`. This gives the latter. */
export function siteWideAddress(site: HugoSite, page: HugoFile, address: string): string | undefined {
  const name = address.replace(/^\.\//, "");
  const isSiteWide = site.assets.has(name) || site.staticFiles.has(name);
  return isSiteWide && !site.folder.isListed(`${parentOf(page.file)}/${name}`) ? `/${name}` : undefined;
}

/** The file that front matter gives this name under `resources`. */
export const resourceNamed = (meta: Mapping, name: string): string | undefined =>
  textAt(
    listAt(meta, "resources").find((resource) => textAt(resource, "name") === name),
    "src",
  );

/** Without one in front matter, Hugo's own templates take a picture in the bundle by its name. */
export function coverOf(site: HugoSite, page: HugoFile, meta: Mapping): string | undefined {
  const [written] = imagesIn(meta);
  if (written) return siteWideAddress(site, page, written);
  const pictures = [...site.tree.resourcesOf(page).keys()].filter(isImage);
  const found = [/feature/i, /cover|thumbnail/i].flatMap((name) => pictures.filter((picture) => name.test(picture)));
  return resourceNamed(meta, "featured-image") ?? found[0];
}
