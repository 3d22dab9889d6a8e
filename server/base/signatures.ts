import { createHash, createHmac, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

/** A signature made for one purpose is worth nothing for another. */
export type Sign = (purpose: string, body: string) => string;

/** Derives a key from the token. That is slow on purpose, so that a signed link is no help in guessing the token. */
export async function signWith(token: string): Promise<Sign> {
  return signWithKey(await promisify<string, string, number, Buffer>(scrypt)(token, "donabe", 32));
}

/** Signs with the key as it is, so the key must be too long to guess. */
export function signWithKey(key: Buffer | string): Sign {
  return (purpose, body) => createHmac("sha256", key).update(`${purpose} ${body}`).digest("base64url");
}

/** Compares two secrets in constant time. Comparing their hashes hides their lengths too. */
export function isSameSecret(given: string, expected: string): boolean {
  const hash = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(hash(given), hash(expected));
}

/** The blog's own token, if one is set. */
export function givenToken(): string | undefined {
  const token = process.env.DONABE_TOKEN || undefined;
  if (token && token.length < 16)
    throw new Error("DONABE_TOKEN is shorter than 16 characters; make one with: openssl rand -hex 24");
  return token;
}
