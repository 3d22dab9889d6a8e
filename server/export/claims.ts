import { foldersUpFrom, parentOf } from "../files/file-paths.js";
import { isSafePath } from "./manifest.js";
import type { ExportStep } from "./plan.js";

/** The steps, each with only the files that no earlier one has taken or stands in the way of. */
export function claimFiles(planned: readonly ExportStep[]): { steps: ExportStep[]; skipped: string[] } {
  const files = new Set<string>();
  const folders = new Set<string>();
  const skipped: string[] = [];
  const take = (path: string): boolean => {
    const file = path.slice(1);
    if (files.has(file)) return false;
    const above = foldersUpFrom(parentOf(file));
    if (folders.has(file) || above.some((folder) => files.has(folder)) || !isSafePath(file)) {
      skipped.push(path);
      return false;
    }
    files.add(file);
    for (const folder of above) folders.add(folder);
    return true;
  };
  const steps = planned.map((step) => ({ ...step, files: step.files.filter(take) }));
  return { steps: steps.filter(({ files }) => files.length > 0), skipped };
}
