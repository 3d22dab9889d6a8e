import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasCode } from "../../base/errors.js";
import { type ExportStep, filesOfStep } from "../../views/export.js";
import type { ViewContext } from "../../views/view-context.js";

// Posts that are rendered together share the cost of a deadline.
const batchSize = 16;

/** Writes one thread's share of an export. Gives the files that the file system would not take. */
export async function writeShare(
  context: ViewContext,
  out: string,
  steps: readonly ExportStep[],
  onProgress: (steps: number) => void,
): Promise<string[]> {
  const folders = new Set<string>();
  const refused: string[] = [];
  for (let done = 0; done < steps.length; done += batchSize) {
    const batch = steps.slice(done, done + batchSize);
    for (const file of (await Promise.all(batch.map((step) => filesOfStep(context, step)))).flat()) {
      const target = join(out, file.path);
      try {
        if (!folders.has(dirname(target))) mkdirSync(dirname(target), { recursive: true });
        folders.add(dirname(target));
        if ("content" in file) writeFileSync(target, file.content);
        else copyFileSync(join(context.site.place.dir, file.copyOf), target);
      } catch (error) {
        if (!hasCode(error, "EEXIST", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE")) throw error;
        refused.push(file.path);
      }
    }
    onProgress(batch.length);
  }
  return refused;
}
