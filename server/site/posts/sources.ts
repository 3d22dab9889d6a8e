import { hasCode } from "../../base/errors.js";
import type { Config } from "../../content/config.js";
import { type Document, oversizedDocument, readDocument, withheldDocument } from "../../content/document.js";
import { limits } from "../../content/limits.js";
import { errorAt } from "../../content/problem.js";
import type { Description } from "../../engines/engine.js";
import type { PostKind } from "../../files/layout.js";
import type { FileInfo, Tree } from "../../files/tree.js";
import { type Naming, nameFile } from "./name-from-file.js";

/** A markdown file, read. */
export interface Source {
  readonly file: string;
  readonly kind: PostKind;
  readonly info: FileInfo;
  readonly document: Document;

  // A format gives the rest only where its path and its own metadata do not tell.
  /** With the defaults of the engine's config, which must not reach the JSON. */
  readonly withDefaults?: Document;
  readonly naming?: Naming;
  readonly path?: Description["path"];
  /** The id that another engine's feed gave it. */
  readonly id?: string | undefined;
  /** The address of its picture. */
  readonly image?: string | undefined;
  /** A date, as written, from which it is no longer published. */
  readonly expires?: string | undefined;
}

export const nameSource = ({ file, kind, document, naming }: Source, config: Config): Naming =>
  naming ?? nameFile(file, kind, document.slug, config);

export type Sources = ReadonlyMap<string, Source>;

export function readFrom(tree: Tree, file: string, info: FileInfo, culture: string): Document | undefined {
  // An editor that saves in place empties the file first, which must not unveil a draft.
  if (info.size === 0) return undefined;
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
