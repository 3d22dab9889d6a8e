// No commit's date tells when a feed last changed, since a post can also be withdrawn, come due or be saved uncommitted.
import { hash } from "node:crypto";
import { LRUCache } from "lru-cache";

/** Gives a function that says since when this server has been sending that text at that URL, to the second. */
export function feedClock(): (url: string, text: string) => number {
  const seen = new LRUCache<string, { digest: string; since: number }>({ maxSize: 20_000, sizeCalculation: () => 1 });
  return (url, text) => {
    const [digest, last] = [hash("sha1", text, "base64"), seen.get(url)];
    if (last?.digest === digest) return last.since;
    const second = Math.floor(Date.now() / 1000) * 1000;
    // A reader may have fetched the old text within this very second.
    const since = last ? Math.max(second, last.since) + 1000 : second;
    seen.set(url, { digest, since });
    return since;
  };
}
