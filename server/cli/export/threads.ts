import { createHash } from "node:crypto";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../base/package-path.js";
import type { Site } from "../../site/site.js";
import type { ExportStep } from "../../views/export.js";
import type { ViewContext } from "../../views/view-context.js";
import { writeShare } from "./share.js";

/** What a thread is given. It loads the blog for itself, and answers null if that is no longer the same site. */
export interface Assignment {
  readonly dir: string;
  readonly config: string | undefined;
  readonly fingerprint: string;
  readonly out: string;
  readonly steps: readonly ExportStep[];
  /** The count of finished steps, which all threads share. */
  readonly progress: Int32Array;
}

// A smaller share is done before a thread has started. Each thread holds the whole blog in memory.
const leastPostsEach = 1000;
const mostThreads = 6;

export function fingerprintOf({ record, configFile, files, catalog }: Site): string {
  const hash = createHash("sha1").update(`${record?.history.head} ${catalog.expires}`).update(configFile.bytes);
  for (const [file, { size, modified, changed }] of files) hash.update(`${file} ${size} ${modified} ${changed}\n`);
  return hash.digest("hex");
}

/** Shares the steps out by the age of their posts, so that few posts are rendered twice. Gives the files left out. */
export async function writeInThreads(
  context: ViewContext,
  out: string,
  steps: readonly ExportStep[],
  onProgress: (done: number) => void,
): Promise<string[]> {
  const { site } = context;
  const { dir, configFile, isConfigChosen } = site.place;
  const count = Math.min(
    availableParallelism(),
    mostThreads,
    Math.floor(site.catalog.articles.length / leastPostsEach) || 1,
  );
  const [own = [], ...others] = Array.from({ length: count }, (_, share) =>
    steps.filter(({ age }) => Math.floor(age * count) === share),
  );
  const progress = new Int32Array(new SharedArrayBuffer(4));
  const writeHere = (steps: readonly ExportStep[]): Promise<string[]> =>
    writeShare(context, out, steps, (done) => onProgress(Atomics.add(progress, 0, done) + done));

  const config = isConfigChosen ? `${dir}/${configFile}` : undefined;
  const fingerprint = count > 1 ? fingerprintOf(site) : "";
  const writeElsewhere = async (steps: readonly ExportStep[]): Promise<string[]> => {
    const workerData: Assignment = { dir, config, fingerprint, out, steps, progress };
    const resourceLimits = { maxYoungGenerationSizeMb: 192 };
    const [refused] = await once(
      new Worker(packagePath("dist/cli/export/worker.js"), { workerData, resourceLimits }),
      "message",
    );
    return refused ?? writeHere(steps);
  };
  return (await Promise.all([...others.map(writeElsewhere), writeHere(own)])).flat();
}
