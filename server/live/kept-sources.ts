// Under an engine any file may change how another is read. This finds the usual case in which none does: posts were
// edited, and either the engine has never looked at them for another's sake, or only their bodies have changed.

import type { EngineBlog, Folder } from "../engines/engine.js";
import type { Files } from "../files/tree.js";
import type { Sources } from "../site/posts/sources.js";
import type { Site } from "../site/site.js";
import { holdsAt } from "./schedule.js";

/** What an engine has asked of a blog's folder, besides its list of files and its configs. */
export interface EngineLooks {
  readonly documents: Set<string>;
  /** Each path that the engine asked about, and whether it was there. */
  readonly paths: Map<string, boolean>;
}

/** A description holds on to all that its engine had read, so every post is described again after so many edits. */
const mostEdits = 20;

/** By a site's files: each reading of the engine from which some of its descriptions come. */
const readings = new WeakMap<Files, readonly { readonly looks: EngineLooks; readonly folder: Folder }[]>();

export function notingLooks(folder: Folder, { documents, paths }: EngineLooks): Folder {
  return {
    ...folder,
    has: (path) => paths.set(path, folder.has(path)).get(path) === true,
    document(file) {
      documents.add(file);
      return folder.document(file);
    },
  };
}

interface PresentReading {
  readonly files: Files;
  readonly folder: Folder;
  readonly blog: EngineBlog;
  readonly looks: EngineLooks;
}

/** The sources of `previous`, which has the same settings, if they hold for every file that has not changed itself. */
export function keptSources(previous: Site | undefined, present: PresentReading): Sources {
  const earlier = (previous && readings.get(previous.files)) ?? [];
  const holds =
    previous && earlier.length > 0 && earlier.length < mostEdits && changesNoOther(previous, earlier, present);
  readings.set(present.files, [...(holds ? earlier : []), { looks: present.looks, folder: present.folder }]);
  return holds ? previous.sources : new Map();
}

function changesNoOther(
  previous: Site,
  earlier: readonly Pick<PresentReading, "looks" | "folder">[],
  { files, folder, blog, looks }: PresentReading,
): boolean {
  const changed: string[] = [];
  for (const [file, info] of files) if (previous.files.get(file) !== info) changed.push(file);
  // An engine's code may hide a post by the clock, so a reload that the clock has brought about describes them all.
  if (changed.length === 0 || files.size !== previous.files.size || !holdsAt(previous.catalog, Date.now()))
    return false;

  const allLooks = [looks, ...earlier.map(({ looks }) => looks)];
  const isHarmless = (file: string): boolean => {
    const isInPlace = previous.files.get(file)?.linkedTo === files.get(file)?.linkedTo;
    if (!previous.sources.has(file) || !previous.format.isMarkdown(file) || !isInPlace) return false;
    if (!allLooks.some(({ documents }) => documents.has(file))) return true;
    const versions = [earlier.at(-1)?.folder.document(file), folder.document(file)];
    const [before, after] = versions.map((document) =>
      document && !document.unreadable && !blog.hasRulesInBody?.(document)
        ? JSON.stringify({ ...document, bodyBytes: undefined })
        : undefined,
    );
    return before !== undefined && before === after;
  };
  return (
    changed.every(isHarmless) &&
    // Reading them also has them count as configs again, which are never served.
    [...previous.format.configTexts].every(([path, text]) => folder.readConfig(path) === text) &&
    allLooks.every(({ paths }) => [...paths].every(([path, wasThere]) => folder.has(path) === wasThere))
  );
}
