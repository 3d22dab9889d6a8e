import { createHash, timingSafeEqual } from "node:crypto";

/** In constant time. Comparing hashes hides the length too. */
export function isSameSecret(given: string, expected: string): boolean {
  const hash = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(hash(given), hash(expected));
}
