import { appendFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { KeyedCache } from "../../server/git/keyed-cache.js";
import { findRepository } from "../../server/git/repository.js";
import { newRepo } from "../support/repo.js";

test("two users of one file never get each other's values, and it keeps the newest within its bound", async () => {
  const repo = newRepo();
  const repository = await findRepository(repo.dir);
  const open = () => new KeyedCache(repository, "test");
  const file = repo.path(".git/donabe/cache/test/00");
  const users = [open(), open()];
  const keyOf = (n) => String(n).padStart(40, "0");
  const textOf = (n) => `é${n}`.repeat(20_000);
  for (let n = 0; n < 40; n++) {
    users[n % 2].set(keyOf(n), textOf(n));
    expect(users[n % 2].get(keyOf(n)) === textOf(n)).toBe(true);
    for (let earlier = 0; earlier < n; earlier++)
      expect([undefined, textOf(earlier)].includes(users[0].get(keyOf(earlier)))).toBe(true);
    expect(statSync(file).size).toBeLessThanOrEqual(1024 * 1024);
  }
  appendFileSync(file, `\n${keyOf(98)}cut off`);
  users[0].set(keyOf(99), "whole");
  expect([0, 98, 99].map((n) => open().get(keyOf(n)))).toEqual([undefined, undefined, "whole"]);
  expect(open().get(keyOf(39)) === textOf(39)).toBe(true);
});
