import { hasCode } from "../../base/errors.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { type Document, oversizedDocument, readDocument, withheldDocument } from "../../content/document.js";
import { limits } from "../../content/limits.js";
import { errorAt } from "../../content/problem.js";
import type { Description } from "../../engines/engine.js";
import type { Layout, PostKind } from "../../files/layout.js";
import type { FileInfo, Files, Tree } from "../../files/tree.js";

/** A markdown file, read. */
export interface Source {
  readonly file: string;
  readonly kind: PostKind;
  readonly info: FileInfo;
  readonly document: Document;
  /** What another engine makes of it, if one reads the blog. */
  readonly description?: Description;
}

export type Sources = ReadonlyMap<string, Source>;

/** Reads only the files that differ from `previous`, which must come from the same layout. */
export async function readSources(
  tree: Tree,
  files: Files,
  layout: Layout,
  previous: Sources | undefined,
): Promise<Sources> {
  const sources = new Map<string, Source>();
  await forEachInSlices(files, ([file, info]) => {
    const known = previous?.get(file);
    if (known?.info === info) return void sources.set(file, known);
    const kind = layout.kindOf(file);
    // An editor that saves in place empties the file first, which must not unveil a draft.
    const document = kind && info.size > 0 ? readFrom(tree, file, info, layout.culture) : undefined;
    if (kind && document && !isFolderNote(file, document)) sources.set(file, { file, kind, info, document });
  });
  return sources;
}

/** `README.md` is never a post; `readme.md` is one if it has metadata. */
function isFolderNote(file: string, document: Document): boolean {
  return /(^|\/)readme\.\w+$/i.test(file) && Object.keys(document.meta).length === 0;
}

export function readFrom(tree: Tree, file: string, info: FileInfo, culture: string): Document | undefined {
  if (info.size > limits.postBytes) return oversizedDocument();
  try {
    const bytes = tree.read(file, info.size);
    return bytes.length > 0 ? readDocument(bytes, culture) : undefined;
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    if (!hasCode(error, "EACCES", "EPERM")) throw error;
    return withheldDocument(errorAt(1, "the server may not read this file; correct its permissions"));
  }
}
