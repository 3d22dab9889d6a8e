import { setImmediate } from "node:timers/promises";
import PQueue from "p-queue";
import { batchesOf } from "../base/batches.js";
import { poolSize } from "../base/worker-pool.js";
import type { ViewContext } from "../views/view-context.js";
import type { ExportFolder } from "./folder.js";
import { PageRecords } from "./page-records.js";
import type { ExportStep } from "./plan.js";
import type { ExportSearch } from "./search/search.js";
import { filesOfStep } from "./step-files.js";

// Handing a job to a thread costs about as much as a post does, so steps go in batches.
const batchSize = 16;

/** Makes the pages here, while the pool renders the posts for the next batches and writes the files of the last. */
export async function writeSteps(
  context: ViewContext,
  folder: ExportFolder,
  steps: readonly ExportStep[],
  search: ExportSearch | undefined,
  onProgress: (done: number) => void,
): Promise<void> {
  const records = new PageRecords(context);
  await records.restore();
  let done = 0;
  const write = async (batch: readonly ExportStep[]): Promise<void> => {
    // Pages that are skipped wait for nothing, and would leave Pagefind's messages unsent and unread until the end.
    await setImmediate();
    // A batch's steps are started together, so that their texts can share a job in the pool.
    await folder.write((await Promise.all(batch.map((step) => filesOfStep(context, records, step)))).flat());
    for (const writePart of batch.flatMap(({ path }) => search?.parts.get(path) ?? [])) await writePart(records);
    done += batch.length;
    onProgress(done);
  };
  const queue = new PQueue({ concurrency: poolSize + 2 });
  await queue.addAll(Array.from(batchesOf(steps, batchSize), (batch) => () => write(batch))).finally(() => {
    queue.clear();
    // Nothing may still be being written when a failure is cleared up.
    return queue.onIdle();
  });
  await records.save();
}
