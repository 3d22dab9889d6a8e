import { LRUCache } from "lru-cache";
import type { Prepared } from "./prepared.js";

/** Gives undefined if there is nothing to send. */
export type Prepare = () => Promise<Prepared | undefined>;

/** Finished responses, bounded by bytes. Requests that miss the same key at once share the work. */
export class ResponseCache extends LRUCache<string, Prepared> {
  readonly #pending = new Map<string, Promise<Prepared | undefined>>();
  /**
   * A few very large responses, such as a feed of every post, are kept apart. They cost most to make, and would push
   * out much of the cache or not fit in it at all.
   */
  readonly #large = new LRUCache<string, Prepared>({ max: 4 });

  constructor(maxBytes: number) {
    super({ maxSize: maxBytes, sizeCalculation: (prepared) => prepared.size });
  }

  override clear(): void {
    super.clear();
    this.#large.clear();
  }

  async getOrPrepare(key: string, prepare: Prepare): Promise<Prepared | undefined> {
    const known = this.get(key) ?? this.#large.get(key) ?? this.#pending.get(key);
    if (known) return known;
    const preparing = prepare();
    this.#pending.set(key, preparing);
    try {
      const prepared = await preparing;
      if (prepared) (prepared.size > this.maxSize / 2 ? this.#large : this).set(key, prepared);
      return prepared;
    } finally {
      this.#pending.delete(key);
    }
  }
}
