import { commandLog } from "../base/log.js";
import { findBlogFolder } from "../files/blog-folder.js";
import { findRepository, type Repository } from "../git/repository.js";
import { addPerson, listPeople, type Person, removePerson, renewAccess } from "../publish/people/people.js";
import type { Role } from "../publish/people/roles.js";

async function repositoryHere(): Promise<Repository> {
  const repository = await findRepository(findBlogFolder(".", undefined).dir);
  if (!repository)
    throw new Error(
      "people are kept in the git directory, and there is none here; run this in the served blog's folder",
    );
  return repository;
}

/** The token is all that goes to standard output, so that a script can take it. */
export async function addUser(name: string, { role, email = "" }: { role: Role; email?: string }): Promise<void> {
  console.log(await addPerson(await repositoryHere(), { name, email, role }, "token"));
  if (process.stderr.isTTY)
    console.error("That token is shown only once. It works while this folder is served with DONABE_TOKEN set.");
}

export async function listUsers(): Promise<void> {
  const people = listPeople(await repositoryHere(), commandLog.warn);
  const width = Math.max(0, ...people.map(({ name }) => name.length));
  for (const person of people) {
    const columns = [person.name.padEnd(width), person.role.padEnd(11), person.email, noteOn(person)];
    console.log(columns.filter(Boolean).join("  ").trimEnd());
  }
  if (people.length === 0)
    console.error("Nobody has a token of their own; give one with: donabe user add NAME --role editor");
}

function noteOn({ invitedUntil }: Person): string {
  if (invitedUntil === undefined) return "";
  return invitedUntil > Date.now() ? "(invited)" : "(invitation expired)";
}

export async function renewUser(name: string): Promise<void> {
  console.log(renewAccess(await repositoryHere(), name, "token"));
}

export async function removeUser(name: string): Promise<void> {
  removePerson(await repositoryHere(), name);
  console.log(`Removed ${name}, whose token and logins have ended.`);
}
