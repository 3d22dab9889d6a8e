// Whoever can read a blog's git directory may log in to it. So the key of these links lies there, and no token is needed.
import { randomBytes, randomUUID } from "node:crypto";
import * as z from "zod";
import { hasCode } from "../base/errors.js";
import { type Sign, signWithKey } from "../base/signatures.js";
import type { Repository } from "../git/repository.js";
import { readState, writeState } from "../git/state-files.js";
import { signerOf } from "./signer.js";

export const loginKeyFile = "login-key.json";
export const linkMinutes = 15;

const linkSchema = z.object({
  id: z.string(),
  /** The person whom the link logs in. It is left out for the blog's owner. */
  person: z.string().optional(),
  expires: z.number(),
});
export type LoginLink = z.infer<typeof linkSchema>;

const newKey = (): string => randomBytes(32).toString("hex");
/** A folder with no repository has nowhere to store a key, so only this process can make its links. */
const keyOfProcess = newKey();

function signFor(repository: Repository | undefined): Sign {
  if (!repository) return signWithKey(keyOfProcess);
  const key = readState(repository, loginKeyFile, z.string().min(32));
  if (key) return signWithKey(key);
  try {
    writeState(repository, loginKeyFile, newKey(), { mustBeNew: true, mode: 0o600 });
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
  }
  return signFor(repository);
}

/** Makes the path of a new login link, relative to the blog's base path. */
export function newLoginPath(repository: Repository | undefined, person?: string): string {
  const link = { id: randomUUID(), person, expires: Date.now() + linkMinutes * 60_000 };
  return `/admin/login/${signerOf(signFor(repository), "login", linkSchema).write(link)}`;
}

/** Undefined for a link that is not this blog's, or has expired. */
export const readLoginLink = (repository: Repository | undefined, text: string): LoginLink | undefined =>
  signerOf(signFor(repository), "login", linkSchema).read(text);

/** The token of `serve --edit`, which nobody is told. It is the same each time, so that a login outlives a restart. */
export const unspokenToken = (repository: Repository | undefined): string => signFor(repository)("token", "");
