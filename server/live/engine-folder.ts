// The blog's folder as an engine sees it.
import { reasonOf } from "../base/errors.js";
import type { Document } from "../content/document.js";
import { decode, withUnixLineEnds } from "../content/encoding.js";
import { errorAt, inFile, type Problem, ProblemsError } from "../content/problem.js";
import type { Folder, Probe } from "../engines/engine.js";
import { hasDotPart } from "../files/file-paths.js";
import type { FileInfo, Files, Tree } from "../files/tree.js";
import { readFrom } from "../site/posts/sources.js";

/** `texts` collects what it has read, and `problems` each encoding that it had to guess. */
export function probeOf(tree: Tree, texts = new Map<string, string | undefined>(), problems: Problem[] = []): Probe {
  return {
    has: (path) => tree.has(path),
    readConfig(path) {
      try {
        const bytes = texts.has(path) ? undefined : tree.readConfig(path);
        const decoded = bytes && decode(bytes);
        if (!texts.has(path)) texts.set(path, decoded && withUnixLineEnds(decoded.text));
        problems.push(...inFile(path, decoded?.faults ?? []));
        return texts.get(path);
      } catch (error) {
        const message = `this config cannot be read (${reasonOf(error)}); make it a plain, readable file`;
        throw new ProblemsError([{ file: path, ...errorAt(1, message) }]);
      }
    },
  };
}

const documents = new WeakMap<FileInfo, { culture: string; document: Document | undefined }>();

export function folderOf(tree: Tree, files: Files, probe: Probe, culture: string): Folder {
  return {
    ...probe,
    files: [...files.keys()].filter((file) => !hasDotPart(file)).sort(),
    isListed: (file) => files.has(file),
    document(file) {
      const info = files.get(file);
      if (!info) return undefined;
      if (documents.get(info)?.culture !== culture)
        documents.set(info, { culture, document: readFrom(tree, file, info, culture) });
      return documents.get(info)?.document;
    },
  };
}
