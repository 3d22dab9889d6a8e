// Astro and Docusaurus publish a file that lies among the sources only if something published uses it.

import { memo } from "../../../base/memo.js";
import type { Document } from "../../../content/document.js";
import { imagesIn } from "../../../content/metadata/images.js";
import { addressOfFile } from "../../../files/url-spelling.js";
import type { Folder } from "../../engine.js";
import type { PostInfo } from "../../post-info.js";
import { localAddresses, proseOf } from "../link-addresses.js";
import { isAudio, isImage, isVideo } from "../shortcodes/arguments.js";
import { isMarkdown, type MdxSite } from "./mdx.js";

const comment = /\{\s{0,99}\/\*[\s\S]*?(?:\*\/|$)/g;
/** A path in an import, a `require` or an attribute. */
const quotedPath = /(?:\bfrom\s*|\b(?:require|import)\(\s*|[=:] ?\{?)["']([^"'\n?]+\.\w+)(?:\?url)?["']/g;

export const isMedia = (path: string): boolean =>
  isImage(path) || isVideo(path) || isAudio(path) || /\.pdf$/i.test(path);

/** The files that the posts link to or show, by themselves or through the texts that they import. */
export function usedFiles(
  posts: readonly PostInfo[],
  folder: Folder,
  site: MdxSite,
  isOpen: (partial: Document) => boolean,
): Set<string> {
  const used = new Set<string>();
  const texts = new Map(posts.map(({ file, document }) => [file, document]));
  for (const [from, document] of texts) {
    const { linked, imported } = pathsIn(site.prepare)(document.bodyBytes);
    const filesAt = (paths: readonly string[]): string[] => paths.flatMap((path) => site.fileAt(path, from) ?? []);
    for (const file of filesAt([...linked, ...imported.filter(isMedia), ...imagesIn(document.meta).filter(isMedia)]))
      if (!isMarkdown(file)) used.add(file);
    for (const file of filesAt(imported.filter(isMarkdown))) {
      const partial = texts.has(file) ? undefined : folder.document(file);
      if (partial && isOpen(partial)) texts.set(file, partial);
    }
  }
  return used;
}

/** The paths that a body links to or imports. They are cached by the body's buffer, which outlives a reload. */
const pathsIn = memo((prepare: MdxSite["prepare"]) =>
  memo((body: Buffer) => {
    const prose = proseOf(prepare(body.toString())).replace(comment, "");
    return {
      linked: localAddresses(prose).map(({ path }) => path),
      imported: [...prose.matchAll(quotedPath)].map(([, path = ""]) => path),
    };
  }),
);

export function pictureOf(file: string, { meta }: Document, site: MdxSite): string | undefined {
  const [path] = imagesIn(meta);
  const picture = path && site.fileAt(path, file);
  return picture && addressOfFile(picture, file);
}
