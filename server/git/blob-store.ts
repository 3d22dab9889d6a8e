import { BlobReader } from "./blob-reader.js";
import { isPartialClone } from "./partial-clone.js";
import type { Repository } from "./repository.js";

interface Shelf {
  readonly reader: BlobReader;
  readonly isPartial: boolean;
  readonly absent: ReadonlySet<string>;
}

/** The blobs of a repository and its submodules. */
export class BlobStore {
  readonly #maxBytes: number;
  /** There is one shelf for each repository, under the path of its root. */
  readonly #shelves = new Map<string, Shelf>();
  readonly #lent = new Map<BlobReader, Set<Promise<unknown>>>();

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** `absent` are the blobs that a partial clone could not fetch. Git would end if it were asked for one. */
  include(repository: Repository, absent: ReadonlySet<string> = new Set()): void {
    const { root } = repository;
    const reader = this.#shelves.get(root)?.reader ?? new BlobReader(root, this.#maxBytes);
    this.#shelves.set(root, { reader, isPartial: isPartialClone(repository), absent });
  }

  exclude({ root }: Repository): void {
    this.#shelves.get(root)?.reader.close();
    this.#shelves.delete(root);
  }

  /** While `job` runs, looks first among the objects that `other` can see, such as those of a push in quarantine. */
  async withObjectsOf<Result>(other: Repository, job: () => Promise<Result>): Promise<Result> {
    const reader = new BlobReader(other, this.#maxBytes);
    const reads = new Set<Promise<unknown>>();
    this.#lent.set(reader, reads);
    try {
      return await job();
    } finally {
      this.#lent.delete(reader);
      // Pending reads finish before the `BlobReader` is closed, since some may be for visitors' requests and not the
      // job.
      await Promise.allSettled(reads);
      reader.close();
    }
  }

  /** Undefined for a blob that is missing or larger than the limit. */
  async read(blob: string): Promise<Buffer | undefined> {
    // Partial clones last, since they ask their remote for whatever they lack.
    const shelves = [...this.#shelves.values()].sort((a, b) => Number(a.isPartial) - Number(b.isPartial));
    const isAbsent = shelves.some(({ absent }) => absent.has(blob));
    for (const [reader, reads] of isAbsent ? [] : this.#lent) {
      const read = reader.read(blob);
      reads.add(read);
      const bytes = await read.finally(() => reads.delete(read));
      if (bytes) return bytes;
    }
    for (const { reader, absent } of shelves) {
      const bytes = absent.has(blob) ? undefined : await reader.read(blob);
      if (bytes) return bytes;
    }
    return undefined;
  }

  close(): void {
    for (const { reader } of this.#shelves.values()) reader.close();
  }
}
