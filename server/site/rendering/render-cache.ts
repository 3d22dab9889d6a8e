import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { LRUCache } from "lru-cache";
import { memo } from "../../base/memo.js";
import { packagePath } from "../../base/package-path.js";
import { RunawayError } from "../../base/worker-pool.js";
import { KeyedCache } from "../../git/keyed-cache.js";
import type { Repository } from "../../git/repository.js";
import { type Converter, warmUpPool } from "../../markdown/jobs.js";
import type { Conversion } from "../../markdown/types.js";

/** How long a text that ran out of time is left alone. It may have been the machine that was slow. */
export const retryAfterMs = 5 * 60_000;

// What is kept has no link resolved, so it holds for any site.
const inMemory = new LRUCache<string, string>({ maxSize: 8 * 1024 * 1024, sizeCalculation: (json) => json.length });
const onDisk = memo((repository: Repository) => new KeyedCache(repository, "rendered"));
const underWay = new Map<string, Promise<string>>();
const runaways = new LRUCache<string, { error: RunawayError; at: number }>({ max: 1000 });

let rendererVersion: string | undefined;

const hashOfWords = memo((words: object) => createHash("sha1").update(JSON.stringify(words)).digest("hex"));

function keyOf({ source, options, absent }: Conversion): string {
  rendererVersion ??= readFileSync(packagePath("dist/workers/version"), "utf8") + process.version;
  const settings = JSON.stringify([rendererVersion, { ...options, words: hashOfWords(options.words) }, absent]);
  return createHash("sha1").update(settings).update(source).digest("hex");
}

/** Converts only what is not known yet. Without a repository, results are kept in memory only. */
export function cached(convert: Converter, repository: Repository | undefined): Converter {
  const disk = repository && onDisk(repository);
  return async (conversion) => {
    const key = keyOf(conversion);
    const remembered = inMemory.get(key);
    // A result in memory may have come from a preview or from another blog, and so be missing from this disk cache.
    if (remembered !== undefined && disk?.has(key) === false) disk.set(key, remembered);
    const known = remembered ?? underWay.get(key) ?? disk?.get(key);
    if (known !== undefined) return known;
    const runaway = runaways.get(key);
    // The clock may have been set back since.
    if (runaway && Math.abs(Date.now() - runaway.at) < retryAfterMs) throw runaway.error;
    try {
      const result = convert(conversion);
      underWay.set(key, result);
      const json = await result;
      inMemory.set(key, json);
      disk?.set(key, json);
      return json;
    } catch (error) {
      if (error instanceof RunawayError) runaways.set(key, { error, at: Date.now() });
      throw error;
    } finally {
      underWay.delete(key);
    }
  };
}

/** With nothing cached the first page will need a thread, which can start while the blog is being read. */
export function prepareForFirstPage(repository: Repository | undefined): void {
  if (!repository || !onDisk(repository).exists) warmUpPool();
}
