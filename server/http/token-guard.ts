import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import type { Log } from "../base/log.js";
import { isSameSecret } from "../base/same-secret.js";
import type { LiveSite } from "../live/live-site.js";
import { holderOf, type Person } from "../publish/people/people.js";
import { HttpError } from "./failures.js";

const allowedFailures = 10;
const windowMs = 10 * 60_000;

/** Checks the token for git and for the editor, and stops an address that keeps getting it wrong. */
export class TokenGuard {
  readonly #token: string;
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #failures = new LRUCache<string, number>({ max: 10_000, ttl: windowMs, noUpdateTTL: true });

  constructor(token: string, live: LiveSite, log: Log) {
    this.#token = token;
    this.#live = live;
    this.#log = log;
  }

  /**
   * Whose token it is; "owner" for the blog's own. Past the limit even that one is turned away, or the limit would slow
   * no one. A person's is too long to guess, so it always works.
   */
  holderOf(given: string, request: IncomingMessage): Person | "owner" | undefined {
    const person = holderOf(this.#live.current.repository, given);
    if (person) return person;
    const address = this.#addressOf(request);
    const failures = this.#failures.get(address) ?? 0;
    if (failures >= allowedFailures) {
      const seconds = String(Math.max(1, Math.ceil(this.#failures.getRemainingTTL(address) / 1000)));
      throw new HttpError(429, `Too many wrong tokens; try again in ${seconds} seconds`, ["Retry-After", seconds]);
    }
    if (isSameSecret(given, this.#token)) return "owner";
    this.#failures.set(address, failures + 1);
    this.#log.warn(`Wrong token from ${address}`);
    return undefined;
  }

  #addressOf(request: IncomingMessage): string {
    // The last entry is the one that our own proxy added; a client can write the others.
    const forwarded = this.#live.current.config.trustProxy
      ? String(request.headers["x-forwarded-for"] ?? "")
          .split(",")
          .at(-1)
          ?.trim()
      : "";
    const address = (forwarded || request.socket.remoteAddress || "").slice(0, 64);
    if (!address.includes(":") || address.includes(".")) return address;
    // One IPv6 customer has a whole /64.
    const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
    return `${[...head, ...Array(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail].slice(0, 4).join(":")}::/64`;
  }
}
