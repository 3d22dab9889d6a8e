import { LRUCache } from "lru-cache";
import type { Prepared } from "./prepared.js";

/** Gives undefined if there is nothing to send. */
export type Prepare = () => Promise<Prepared | undefined>;

/** Finished responses, bounded by bytes. Requests that miss the same key at once share the work. */
export class ResponseCache {
  readonly #ready: LRUCache<string, Prepared>;
  readonly #pending = new Map<string, Promise<Prepared | undefined>>();

  constructor(maxBytes: number) {
    this.#ready = new LRUCache({ maxSize: maxBytes, sizeCalculation: (prepared) => prepared.size });
  }

  get(key: string): Prepared | undefined {
    return this.#ready.get(key);
  }

  clear(): void {
    this.#ready.clear();
  }

  async fetch(key: string, prepare: Prepare): Promise<Prepared | undefined> {
    const known = this.#ready.get(key) ?? this.#pending.get(key);
    if (known) return known;
    const preparing = prepare();
    this.#pending.set(key, preparing);
    try {
      const prepared = await preparing;
      if (prepared) this.#ready.set(key, prepared);
      return prepared;
    } finally {
      this.#pending.delete(key);
    }
  }
}
