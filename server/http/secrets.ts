import { type Sign, signWith } from "../base/signatures.js";

export interface Secrets {
  readonly token: string | undefined;
  /** Set with the token. Its key takes a moment to make, which is put off until it is needed. */
  readonly sign: (() => Promise<Sign>) | undefined;
  readonly webhook: string | undefined;
}

export function readSecrets(): Secrets {
  const token = process.env.DONABE_TOKEN || undefined;
  if (token && token.length < 16) {
    throw new Error("DONABE_TOKEN is shorter than 16 characters; make one with: openssl rand -hex 24");
  }
  let signing: Promise<Sign> | undefined;
  const sign = token === undefined ? undefined : () => (signing ??= signWith(token));
  return { token, sign, webhook: process.env.DONABE_WEBHOOK_SECRET || undefined };
}
