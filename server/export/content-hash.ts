import { createHash } from "node:crypto";

/** 96 bits of SHA-256, since the manifest has two for each page. */
export function contentHash(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("base64url").slice(0, 16);
}
