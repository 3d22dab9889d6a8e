import { createHash, hash } from "node:crypto";

/** 96 bits of SHA-256, since the manifest has two for each page. */
const digits = 16;

export const contentHash = (content: string | Uint8Array): string =>
  hash("sha256", content, "base64url").slice(0, digits);

/** The same, for content that is too large to hold. */
export function hashOfChunks(chunks: Iterable<Uint8Array>): string {
  const whole = createHash("sha256");
  for (const chunk of chunks) whole.update(chunk);
  return whole.digest("base64url").slice(0, digits);
}

/** In one case, as a file's name needs. */
export const hexHash = (text: string): string => Buffer.from(contentHash(text), "base64url").toString("hex");
