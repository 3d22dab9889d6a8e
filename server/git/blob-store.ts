import { BlobReader } from "./blob-reader.js";
import { isPartialClone } from "./partial-clone.js";
import type { Repository } from "./repository.js";

interface Shelf {
  readonly root: string;
  readonly reader: BlobReader;
  readonly isPartial: boolean;
  absent: ReadonlySet<string>;
}

/** The blobs of a repository and its submodules. */
export class BlobStore {
  readonly #maxBytes: number;
  /** Partial clones last, since they ask their remote for whatever they lack. */
  #shelves: readonly Shelf[] = [];
  readonly #lent = new Map<BlobReader, Set<Promise<unknown>>>();

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** `absent` are the blobs that a partial clone could not fetch. Git would end if it were asked for one. */
  include(repository: Repository, absent: ReadonlySet<string> = new Set()): void {
    const { root } = repository;
    const known = this.#shelves.find((shelf) => shelf.root === root);
    if (known) known.absent = absent;
    else {
      const shelf = {
        root,
        reader: new BlobReader(root, this.#maxBytes),
        isPartial: isPartialClone(repository),
        absent,
      };
      this.#shelves = [...this.#shelves, shelf].sort((a, b) => Number(a.isPartial) - Number(b.isPartial));
    }
  }

  exclude({ root }: Repository): void {
    this.#shelves.find((shelf) => shelf.root === root)?.reader.close();
    this.#shelves = this.#shelves.filter((shelf) => shelf.root !== root);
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
      // Some may be for readers of the blog.
      await Promise.allSettled(reads);
      reader.close();
    }
  }

  /** Undefined for a blob that is missing or larger than the limit. */
  async read(blob: string): Promise<Buffer | undefined> {
    const isAbsent = this.#shelves.some(({ absent }) => absent.has(blob));
    for (const [reader, reads] of isAbsent ? [] : this.#lent) {
      const read = reader.read(blob);
      reads.add(read);
      const bytes = await read.finally(() => reads.delete(read));
      if (bytes) return bytes;
    }
    for (const { reader, absent } of this.#shelves) {
      const bytes = absent.has(blob) ? undefined : await reader.read(blob);
      if (bytes) return bytes;
    }
    return undefined;
  }

  close(): void {
    for (const { reader } of this.#shelves) reader.close();
  }
}
