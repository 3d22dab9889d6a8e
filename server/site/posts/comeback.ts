import { isComeback } from "../../git/history/likeness.js";
import type { Version } from "../../git/history/version-graph.js";
import type { PastVersions } from "./past-versions.js";
import type { Source } from "./sources.js";

/** Whether a file that is not committed yet is the post that was deleted at its path, and so may show its history. */
export async function bringsBack({ document }: Source, deletion: Version, past: PastVersions): Promise<boolean> {
  const deleted = await Promise.all(deletion.parents.flatMap(({ blob }) => (blob ? past.read(blob) : [])));
  return deleted.some(({ bodyBytes }) => isComeback(bodyBytes, document.bodyBytes));
}
