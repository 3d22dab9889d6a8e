import { decodeText } from "../content/encoding.js";
import { errorAt, inFile, isError, type Problem, ProblemsError } from "../content/problem.js";
import { lastPartOf } from "../files/file-paths.js";
import { conflictIn } from "../site/posts/conflict-markers.js";
import { isPublic, markedStateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import type { Changes } from "./read-changes.js";

/**
 * The errors in the configs, the theme with its data, and the posts that are written. `textOf` gives a post's whole
 * file.
 */
async function errorsIn(site: Site, written: Changes, textOf?: (file: string) => string): Promise<Problem[]> {
  const { breakages, problems, sources, format } = site;
  const inConfigs = problems.filter((problem) => isError(problem) && format.configTexts.has(problem.file));
  const inPosts: Problem[] = [];
  for (const file of written.keys()) {
    const source = sources.get(file);
    if (!source) continue;
    const errors = source.document.faults.filter(isError);
    // The markers of an unfinished merge count only in a post that readers get, now or when it comes due.
    const conflict = isPublic(markedStateOf(file, source.document)) && (await conflictIn(site, source, textOf?.(file)));
    inPosts.push(...inFile(file, conflict ? [...errors, errorAt(conflict.line, conflict.message)] : errors));
  }
  return [...new Set([...breakages, ...inConfigs, ...inPosts])];
}

/**
 * Throws a `ProblemsError` if a write breaks the config or the theme, or brings a post that cannot be read or holds a
 * conflict. What was wrong before blocks nothing.
 */
export async function refuseNewFaults(before: Site, after: Site, written: Changes): Promise<void> {
  const asWritten = (file: string): string =>
    decodeText(written.get(file)?.bytes ?? Buffer.alloc(0), after.format.culture);
  // Lines shift and files move without making a problem new.
  const identity = ({ file, message }: Problem): string => `${lastPartOf(file)} ${message}`;
  const known = new Set((await errorsIn(before, written)).map(identity));
  const added = (await errorsIn(after, written, asWritten)).filter((problem) => !known.has(identity(problem)));
  if (added.length > 0) throw new ProblemsError(added);
}
