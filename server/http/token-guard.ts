import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import { isSameSecret } from "../base/signatures.js";
import { holderOf } from "../publish/people/people.js";
import type { Writer } from "../publish/people/roles.js";
import { HttpError } from "./failures.js";
import type { Services } from "./services.js";

const allowedFailures = 10;
const windowMs = 10 * 60_000;

/** Says whose token it is. The holder of the blog's own is an owner with no name and no id. */
export type TokenGuard = (given: string, request: IncomingMessage) => Writer | undefined;

/**
 * Checks the token for git and for the editor, and stops an address that keeps getting it wrong. Past the limit even
 * the blog's own token is refused, or the limit would slow no one. A person's token is too long to guess, so it always
 * works.
 */
export function tokenGuard(token: string, { live, log, isBehindProxy }: Services): TokenGuard {
  const failures = new LRUCache<string, Map<string, number>>({ max: 10_000, ttl: windowMs, noUpdateTTL: true });
  return (typed, request) => {
    const given = typed.trim();
    const person = holderOf(live.current.repository, given);
    if (person) return person;
    const address = clientOf(request, isBehindProxy || live.current.config.trustProxy);
    const tried = failures.get(address) ?? new Map<string, number>();
    // A removed person's client keeps sending the same token, which is not guessing. So repeats of a token in that form
    // count as one failure against the address.
    const hash = /^[\da-f]{48}$/.test(given) ? createHash("sha256").update(given).digest("base64") : String(tried.size);
    const count = tried.get(hash) ?? 0;
    if (Math.max(tried.size, count) >= allowedFailures) {
      const seconds = String(Math.max(1, Math.ceil(failures.getRemainingTTL(address) / 1000)));
      throw new HttpError(429, `Too many wrong tokens; try again in ${seconds} seconds`, ["Retry-After", seconds]);
    }
    if (isSameSecret(given, token.trim())) return { name: "", email: "", role: "owner" };
    failures.set(address, tried.set(hash, count + 1));
    log.warn(`Wrong token from ${address}`);
    return undefined;
  };
}

function clientOf({ headers, socket }: IncomingMessage, trustsProxy: boolean): string {
  // The last entry is the one that our own proxy added; a client can write the others.
  const forwarded = trustsProxy ? String(headers["x-forwarded-for"] ?? "").split(",") : [];
  const address = (forwarded.at(-1)?.trim() || socket.remoteAddress || "").slice(0, 64);
  if (!address.includes(":") || address.includes(".")) return address;
  // One IPv6 customer has a whole /64.
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  return `${[...head, ...Array(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail].slice(0, 4).join(":")}::/64`;
}
