// Who has a token of their own. Each is one file, so that the command and the server never write over each other.

import { createHash, randomBytes, randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import * as z from "zod";
import { hasCode, reasonOf } from "../../base/errors.js";
import { quoted } from "../../content/problem.js";
import { listTips } from "../../git/refs.js";
import { type Repository, statePath } from "../../git/repository.js";
import { readState, writeState } from "../../git/state-files.js";
import type { Role } from "./roles.js";
import { branchFolderOf, roles, type Writer } from "./roles.js";

const personSchema = z.object({
  /** New each time, so that an earlier login is worth nothing to a later person of the same name. */
  id: z.string(),
  name: z.string(),
  email: z.string(),
  role: z.enum(roles),
  /** Of the token, or until `invitedUntil` of the invitation. Both are too long to guess, so a quick hash will do. */
  hash: z.string(),
  invitedUntil: z.number().optional(),
});

export type Person = Readonly<z.infer<typeof personSchema>>;

/** A name, an address or an invitation that will not do. */
export class PeopleError extends Error {
  /** Of the form that adds a person. */
  readonly field: "name" | "email";

  constructor(message: string, field: PeopleError["field"] = "name") {
    super(message);
    this.field = field;
  }
}

export const invitationDays = 7;

const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");
const newSecret = (): string => randomBytes(24).toString("hex");
const fileOf = (name: string): string => `people/${branchFolderOf(name.trim().normalize()).toLowerCase()}.json`;

/** It must also do as a file's name and as the start of a branch's. */
const isValidName = (name: string): boolean =>
  /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _.'’-]{0,49}$/u.test(name) && !/\.\.|\.lock\.?$|^(HEAD|proposals)\.?$/i.test(name);

/** Someone whose file cannot be read is left out, and so has no rights. */
export function listPeople(repository: Repository | undefined, warn: (text: string) => void = () => {}): Person[] {
  if (!repository || !existsSync(statePath(repository, "people"))) return [];
  const names = readdirSync(statePath(repository, "people")).filter((name) => name.endsWith(".json"));
  return names.sort().flatMap((name) => {
    try {
      return readState(repository, `people/${name}`, personSchema) ?? [];
    } catch (error) {
      warn(reasonOf(error));
      return [];
    }
  });
}

const accessBy = (secret: string, by: "token" | "invitation"): Pick<Person, "id" | "hash" | "invitedUntil"> => ({
  id: randomUUID(),
  hash: hashOf(secret),
  invitedUntil: by === "invitation" ? Date.now() + invitationDays * 86_400_000 : undefined,
});

/** Gives the person's token, or the secret of their invitation. Neither can be had again. */
export async function addPerson(repository: Repository, given: Writer, by: "token" | "invitation"): Promise<string> {
  const [name, email] = [given.name.trim().normalize(), given.email.trim()];
  if (!isValidName(name))
    throw new PeopleError(`${quoted(name)} cannot be a name; use up to 50 letters, digits, spaces, hyphens and dots`);
  if (email && !/^[^\s\p{Cc}<>@]+@[^\s\p{Cc}<>@]+$/u.test(email))
    throw new PeopleError(`${quoted(email)} is not an e-mail address; write it like name@example.com`, "email");
  // Git cannot keep `main/tea` beside `main`.
  const branches = await listTips(repository, "refs/heads/");
  if (branches.some((branch) => branch.name.toLowerCase() === branchFolderOf(name).toLowerCase()))
    throw new PeopleError(
      `${quoted(name)} is the name of a branch, so their proposals would have no place; choose another name`,
    );
  const secret = newSecret();
  const person: Person = { name, email, role: given.role, ...accessBy(secret, by) };
  try {
    writeState(repository, fileOf(name), person, { mustBeNew: true });
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    throw new PeopleError(
      `There is already someone named ${quoted(name)}; renew their access instead, or choose another name`,
    );
  }
  return secret;
}

const nobodyNamed = (name: string): PeopleError =>
  new PeopleError(`There is nobody named ${quoted(name)}; see the list for how the name is spelled`);

export const isKnown = (repository: Repository, name: string): boolean =>
  isValidName(name.trim().normalize()) && existsSync(statePath(repository, fileOf(name)));

export function removePerson(repository: Repository, name: string): void {
  if (!isKnown(repository, name)) throw nobodyNamed(name);
  rmSync(statePath(repository, fileOf(name)));
}

export function personNamed(repository: Repository, name: string): Person {
  const person = isKnown(repository, name) && readState(repository, fileOf(name), personSchema);
  if (!person) throw nobodyNamed(name);
  return person;
}

function change(repository: Repository, name: string, changes: Partial<Person>): void {
  writeState(repository, fileOf(name), { ...personNamed(repository, name), ...changes });
}

export const setRole = (repository: Repository, name: string, role: Role): void => change(repository, name, { role });

/** Ends a person's token, invitation and logins, and gives the secret that takes their place. */
export function renewAccess(repository: Repository, name: string, by: "token" | "invitation"): string {
  const secret = newSecret();
  change(repository, name, accessBy(secret, by));
  return secret;
}

export function holderOf(repository: Repository | undefined, token: string): Person | undefined {
  const hash = hashOf(token);
  return listPeople(repository).find((person) => person.hash === hash && person.invitedUntil === undefined);
}

export function inviteeOf(repository: Repository | undefined, secret: string): Person | undefined {
  const hash = hashOf(secret);
  return listPeople(repository).find((person) => person.hash === hash && (person.invitedUntil ?? 0) > Date.now());
}

/** Uses the invitation up, and gives the token that takes its place. */
export function acceptInvitation(repository: Repository, invitee: Person): string {
  const token = newSecret();
  writeState(repository, fileOf(invitee.name), { ...invitee, hash: hashOf(token), invitedUntil: undefined });
  return token;
}
