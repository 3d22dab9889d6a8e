import { decodeText } from "../content/encoding.js";
import type { Fault, Problem } from "../content/problem.js";
import { inFile, isError, ProblemsError } from "../content/problem.js";
import { lastPartOf } from "../files/file-paths.js";
import { conflictIn } from "../site/posts/conflict-markers.js";
import type { Source, Sources } from "../site/posts/sources.js";
import { isPublic, markedStateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import type { Changes } from "./read-changes.js";

function errorsIn({ breakages, problems, sources, format }: Site, written: Changes): Problem[] {
  const inConfigs = problems.filter((problem) => isError(problem) && format.configTexts.has(problem.file));
  const inPosts = [...written.keys()].flatMap((file) =>
    inFile(file, sources.get(file)?.document.faults.filter(isError) ?? []),
  );
  return [...new Set([...breakages, ...inConfigs]), ...inPosts];
}

/** The markers of an unfinished merge in the written posts that readers get, now or when they come due. */
function conflictsIn(sources: Sources, written: Changes, conflictOf: (source: Source) => Fault | undefined): Problem[] {
  return [...written.keys()].flatMap((file) => {
    const source = sources.get(file);
    const conflict = source && isPublic(markedStateOf(file, source.document)) ? conflictOf(source) : undefined;
    return conflict ? inFile(file, [{ ...conflict, severity: "error" }]) : [];
  });
}

/**
 * Throws a `ProblemsError` if a write breaks the config or the theme, or brings a post that cannot be read or holds a
 * conflict. What was wrong before blocks nothing.
 */
export function refuseNewFaults(before: Site, after: Site, written: Changes): void {
  const asWritten = (file: string): string =>
    decodeText(written.get(file)?.bytes ?? Buffer.alloc(0), after.format.culture);
  const old = [
    ...errorsIn(before, written),
    ...conflictsIn(before.sources, written, (source) => conflictIn(before, source)),
  ];
  const found = [
    ...errorsIn(after, written),
    ...conflictsIn(after.sources, written, (source) => conflictIn(after, source, asWritten(source.file))),
  ];
  // Lines shift and files move without making a problem new.
  const identity = ({ file, message }: Problem): string => `${lastPartOf(file)} ${message}`;
  const known = new Set(old.map(identity));
  const added = found.filter((problem) => !known.has(identity(problem)));
  if (added.length > 0) throw new ProblemsError(added);
}
