import { forEachInSlices } from "../../base/time-slices.js";
import { bodyOf, type Document } from "../../content/document.js";
import { limits } from "../../content/limits.js";
import type { Description, EngineBlog, Folder, ListPage } from "../../engines/engine.js";
import type { Layout } from "../../files/layout.js";
import type { FileInfo, Files } from "../../files/tree.js";
import { withoutLanguage } from "../addresses/language-prefix.js";
import { isOwnRoute } from "../addresses/url-claims.js";
import { withoutFinalSlash } from "./name-from-file.js";
import type { Source, Sources } from "./sources.js";

/** Another generator's reading of the blog, at one moment. */
export interface EngineReading {
  readonly title: string;
  /** The file that it was recognised by, if the config does not name it. */
  readonly recognisedBy: string | undefined;
  readonly blog: EngineBlog;
  /** Its config, as `Probe.readConfig` gave it. */
  readonly configTexts: ReadonlyMap<string, string | undefined>;
  /** Where each derived setting came from. */
  readonly origins: ReadonlyMap<string, string>;
  /** The pages that gave way, by file; null if donabe has its own at the same URL. */
  readonly listPages: ReadonlyMap<string, ListPage | null>;
}

export async function readEngineSources(
  blog: EngineBlog,
  folder: Folder,
  files: Files,
  layout: Layout,
  languages: readonly string[],
): Promise<{ sources: Sources; listPages: EngineReading["listPages"] }> {
  const sources = new Map<string, Source>();
  const listPages = new Map<string, ListPage | null>();
  await forEachInSlices(files, ([file, info]) => {
    // A page of HTML that is too large for a post is only a file.
    const isPlainFile = info.size > limits.postBytes && !layout.isMarkdown(file);
    const document = layout.kindOf(file) && !isPlainFile ? folder.document(file) : undefined;
    const found = document && engineSource(blog, file, info, document, languages);
    if (found && "file" in found) sources.set(file, found);
    else if (found !== undefined) listPages.set(file, document?.draft ? null : found);
  });
  return { sources, listPages };
}

/** Undefined if the engine makes no page of the file, and null if it makes one where donabe has its own. */
export function engineSource(
  blog: EngineBlog,
  file: string,
  info: FileInfo,
  own: Document,
  languages: readonly string[],
): Source | ListPage | null | undefined {
  const found = blog.describe(file, own);
  // An engine may know a form of metadata that donabe does not.
  const isRead = !own.unreadable || (found && (found.kind === "list" || !found.document.unreadable));
  // Where notes are private unless marked, as in a vault, one that bears no such mark is nobody's business.
  const optIn = blog.isOptIn ? blog.draftMark?.key : undefined;
  if (!isRead && optIn && !bodyOf(own).toLowerCase().includes(optIn)) return undefined;
  if (!isRead) return { file, kind: "article", info, document: own };
  if (!found || found.kind === "list") return found;
  const path =
    typeof found.path === "string"
      ? withoutLanguage(withoutFinalSlash(found.path.replace(/index\.html$/, "")), languages).path
      : undefined;
  const description: Description = path === "/" ? { ...found, kind: "introduction", category: "" } : found;
  if (description.kind === "page" && path && (isOwnRoute(path) || /^\/404(\.html)?$/.test(path))) return null;

  const { draft, unlisted, author } = found.document;
  const document: Document = {
    ...found.document,
    // Defaults come from the engine's config, which can hold secrets.
    meta: own.unreadable ? {} : own.meta,
    // An engine that finds the authors elsewhere gives them as one text.
    authors: author === own.author ? own.authors : (author?.split(", ") ?? []),
    draft: draft || own.draft,
    unlisted: unlisted || own.unlisted,
    ...(optIn && draft && !own.draft && { faults: [] }),
  };
  return { file, kind: description.kind, info, document, description };
}
