// A preview's key is a signature and the branch's name, so a wrong one is turned away without asking git.
import { createHash } from "node:crypto";
import * as z from "zod";
import { isSameSecret, type Sign } from "../../base/signatures.js";
import type { Repository } from "../../git/repository.js";
import { readState, writeState } from "../../git/state-files.js";

const signatureLength = 24;
const saltsFile = "preview-salts.json";

const saltsOf = (repository: Repository): Map<string, string> =>
  new Map(readState(repository, saltsFile, z.array(z.tuple([z.string(), z.string()]))));

/** What tells a branch from an earlier one of the same name. */
export const saltOf = (repository: Repository, branch: string): string => saltsOf(repository).get(branch) ?? "0";

export function setSalt(repository: Repository, branch: string, salt: string): void {
  writeState(repository, saltsFile, [...saltsOf(repository).set(branch, salt)]);
}

/** Ends a branch's address for good. The next salt is not random, so that replicas of one remote agree on it. */
export function endKey(repository: Repository, branch: string, commit: string): void {
  const next = createHash("sha256").update(saltOf(repository, branch) + commit);
  setSalt(repository, branch, next.digest("hex").slice(0, 16));
}

export function keyOf(repository: Repository, sign: Sign, branch: string): string {
  const signature = sign("preview", `${saltOf(repository, branch)} ${branch}`);
  return signature.slice(0, signatureLength) + Buffer.from(branch).toString("base64url");
}

export function branchOfKey(repository: Repository, sign: Sign, key: string): string | undefined {
  const branch = Buffer.from(key.slice(signatureLength), "base64url").toString();
  return branch && isSameSecret(key, keyOf(repository, sign, branch)) ? branch : undefined;
}
