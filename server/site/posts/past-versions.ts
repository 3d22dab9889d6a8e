import { LRUCache } from "lru-cache";
import { batchesOf } from "../../base/batches.js";
import { detached } from "../../base/detached.js";
import { type Document, hasEmptyBody, readDocument } from "../../content/document.js";
import { limits } from "../../content/limits.js";
import { wordingOf } from "../../content/wording.js";
import { BlobStore } from "../../git/blob-store.js";
import { type DiskCache, diskCache } from "../../git/disk-cache.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { History } from "../../git/history/history-reader.js";
import type { Repository } from "../../git/repository.js";

/** What git knows of a blog. */
export interface GitRecord {
  readonly history: History;
  readonly past: PastVersions;
  /** The blog's folder in the repository, with a final slash, or "". */
  readonly root: string;
}

/** The little that must be known of every past version: whether it was public, under what name, and what it said. */
export type Facts = Partial<
  Pick<Document, "title" | "draft" | "heldBy" | "unreadable" | "slug" | "permalink" | "dates" | "expires">
> & {
  readonly wording?: number;
  /** An empty file is no post. */
  readonly isEmpty?: boolean;
};

/** To be raised whenever a release reads some file's facts differently. */
const factsFormat = "10";

function factsIn(document: Document): Facts {
  const { draft, heldBy, unreadable, slug, permalink, dates, expires } = document;
  const isBare = !unreadable && document.bodyLine === 1 && document.bodyBytes.length < 100;
  if (isBare && !document.title && hasEmptyBody(document)) return { isEmpty: true };
  const [wording, title] = [wordingOf(document), document.title && detached(document.title)];
  if (!draft && !unreadable && !slug && !permalink && !expires && dates.length === 0) return { title, wording };
  return { title, draft, heldBy, unreadable, slug, permalink, dates, expires, wording };
}

const batchSize = 256;

/** Past versions of posts, by blob id. */
export class PastVersions {
  readonly blobs = new BlobStore(limits.postBytes);
  readonly #cache: DiskCache<[string, Facts][]>;
  readonly #facts = new Map<string, Facts>();
  readonly #documents = new LRUCache<string, Document>({
    maxSize: 2 * limits.postBytes,
    sizeCalculation: ({ bodyBytes }) => 4096 + bodyBytes.length,
  });
  #unsaved = 0;

  constructor(repository: Repository, warn: (text: string) => void) {
    this.blobs.include(repository);
    this.#cache = diskCache(repository, "versions", warn);
  }

  async restore(): Promise<void> {
    for (const [blob, facts] of (await this.#cache.read(factsFormat)) ?? []) {
      if (!facts.unreadable) this.#facts.set(blob, facts);
    }
  }

  /** A version read whole, for where its few facts are not enough. Undefined if it is too large or cannot be had. */
  async read(blob: string, culture?: string): Promise<Document | undefined> {
    const key = `${culture} ${blob}`;
    const bytes = this.#documents.has(key) ? undefined : await this.blobs.read(blob);
    if (bytes) this.#documents.set(key, readDocument(bytes, culture));
    return this.#documents.get(key);
  }

  /** After this, `factsOf` knows each of `blobs`. One that cannot be had counts as unreadable, and is tried again next time. */
  async learn(blobs: readonly string[]): Promise<void> {
    const unknown = [...new Set(blobs)].filter((blob) => !this.#facts.has(blob));
    const learnOne = async (blob: string): Promise<void> => {
      const bytes = await this.blobs.read(blob);
      if (bytes) this.#facts.set(blob, factsIn(readDocument(bytes)));
    };
    // Two batches are under way at a time, so that git reads one while the other is parsed.
    const batches = batchesOf(unknown, batchSize);
    const lane = async (): Promise<void> => {
      for (const batch of batches) await Promise.all(batch.map(learnOne));
    };
    await Promise.all([lane(), lane()]);
    this.#unsaved += unknown.length;
  }

  learnVersionsOf(posts: readonly { readonly revisions: readonly Revision[] }[]): Promise<void> {
    return this.learn(posts.flatMap(({ revisions }) => revisions.map(({ blob }) => blob)));
  }

  factsOf(blob: string): Facts {
    return this.#facts.get(blob) ?? { unreadable: true };
  }

  async save(): Promise<void> {
    if (this.#unsaved < 200) return;
    this.#unsaved = 0;
    await this.#cache.write(factsFormat, [...this.#facts]);
  }
}
