import { forEachInSlices } from "../../base/time-slices.js";
import type { Files, Tree } from "../../files/tree.js";
import { withCascades, withoutCascade } from "../posts/cascade.js";
import { readFrom, type Source, type Sources } from "../posts/sources.js";
import type { BlogFormat } from "./format.js";

/** Reads only the files that differ from `previous`, which must come from the same format. */
export async function readSources(
  tree: Tree,
  files: Files,
  format: BlogFormat,
  previous: Sources | undefined,
): Promise<Sources> {
  const sources = new Map<string, Source>();
  await forEachInSlices(files, ([file, info]) => {
    const known = previous?.get(file);
    if (known?.info === info) return void sources.set(file, withoutCascade(known));
    const document = format.kindOf(file) && readFrom(tree, file, info, format.culture);
    const source = document && format.sourceAt(file, info, document);
    if (source) sources.set(file, source);
  });
  return format.isOwn ? withCascades(sources, files, previous) : sources;
}
