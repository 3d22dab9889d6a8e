import { randomUUID } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import * as z from "zod";

type Once<Result> = (
  key: readonly unknown[],
  work: () => Result | Promise<Result>,
  stillHolds?: (result: Result) => boolean,
) => Promise<Result>;

/** For an action whose result cannot be read from the blog afterwards, and which a double click or a reload sends again. */
export function onceOnly<Result>(): Once<Result> {
  const results = new LRUCache<string, Promise<Result>>({ max: 200, ttl: 60 * 60_000, ttlAutopurge: true });
  return (parts, work, stillHolds = () => true) => {
    const key = JSON.stringify(parts);
    const earlier = results.get(key);
    // An earlier attempt that failed has changed nothing, so the work is tried again.
    const result = earlier
      ? earlier.then((done) => (stillHolds(done) ? done : work()), work)
      : Promise.resolve().then(work);
    results.set(key, result, { noUpdateTTL: true });
    return result;
  };
}

/** Only the page that used a link up knows its nonce, so only that page can have the same answer again. */
export const nonceOf = ({ body }: FastifyRequest): string =>
  z.object({ nonce: z.string().min(16) }).safeParse(body).data?.nonce ?? randomUUID();
