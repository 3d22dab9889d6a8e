import { createHash, hash } from "node:crypto";

/** 96 bits of SHA-256, since the manifest has two for each page. */
const digits = 16;

export const contentHash = (content: string | Uint8Array): string =>
  hash("sha256", content, "base64url").slice(0, digits);

/** Like `contentHash`, for content that is too large to hold in memory. */
export function hashOfChunks(chunks: Iterable<Uint8Array>): string {
  const whole = createHash("sha256");
  for (const chunk of chunks) whole.update(chunk);
  return whole.digest("base64url").slice(0, digits);
}

/** The hash in hex, which is safe as a file's name where the file system ignores case. */
export const hexHash = (text: string): string => Buffer.from(contentHash(text), "base64url").toString("hex");
