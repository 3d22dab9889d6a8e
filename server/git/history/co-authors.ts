import { gitLine } from "../process.js";
import type { Repository } from "../repository.js";

/** `Name <address>`, which is all that `git check-mailmap` accepts. */
const contact = /^[^<>\n]*<[^<>\n]+>$/;

/** Turns the commits' trailers into names, as `.mailmap` has them. `git log` does that for authors only. */
export async function withCoAuthorNames<T extends { readonly coAuthors: readonly string[] }>(
  repository: Repository,
  commits: T[],
): Promise<T[]> {
  const contacts = [...new Set(commits.flatMap(({ coAuthors }) => coAuthors))].filter((one) => contact.test(one));
  const input = contacts.map((one) => `${one}\n`).join("");
  const lines = input && (await gitLine(repository, ["check-mailmap", "--stdin"], { input }));
  const mapped = new Map(lines.split("\n").map((line, index) => [contacts[index], line]));
  const nameOf = (trailer: string): string => (mapped.get(trailer) ?? trailer).replace(/<.*/s, "").trim();
  return commits.map((commit) =>
    commit.coAuthors.length > 0 ? { ...commit, coAuthors: commit.coAuthors.map(nameOf).filter(Boolean) } : commit,
  );
}
