import { chmodSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { commitChanges } from "../../server/git/commit.js";
import { findRepository } from "../../server/git/repository.js";
import { recoverFromCrash } from "../../server/publish/lock/recovery.js";
import { serve } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { editing } from "../support/editing.js";
import { cloneOf, newRepo } from "../support/repo.js";

const quarantinesIn = (repo) => readdirSync(repo.path(".git/objects")).filter((name) => name.includes("incoming"));

test("a save has git pack the repository when the repository's own settings say that it is due", async () => {
  const repo = newRepo({ "articles/a.md": "One." });
  for (const text of ["Two.", "Three."]) {
    repo.commit({ "articles/a.md": text });
    repo.git("repack", "-q");
  }
  repo.git("config", "gc.autoDetach", "false");
  const { blog, open, done } = await editing(repo);
  const packs = () => /^packs: (\d+)/m.exec(repo.git("count-objects", "-v"))[1];
  expect(packs()).toBe("2");
  repo.git("config", "gc.autoPackLimit", "1");
  await done("save", await open("articles/a.md"), { text: "Four." });
  await expect.poll(() => repo.git("count-objects", "-v")).toMatch(/^count: 0$/m);
  await done("save", await open("articles/a.md"), { text: "Five." });
  expect((await blog.article("a")).revisions).toHaveLength(5);
});

test("the objects of a push that is killed after its check are removed", async () => {
  const served = newRepo({ "articles/a.md": "One." });
  await donabe(["setup-push", served.dir]);
  const check = served.read(".git/hooks/pre-receive");
  served.write({ ".git/hooks/pre-receive": `#!/bin/sh\n(\n${check}\n)\nkill -KILL $PPID\n` });
  chmodSync(served.path(".git/hooks/pre-receive"), 0o755);
  const writer = await cloneOf(served.dir);
  writer.commit({ "articles/b.md": "Two." });
  expect((await writer.tryGit("push")).ok).toBe(false);
  expect(quarantinesIn(served)).toHaveLength(1);
  await serve(served);
  expect(quarantinesIn(served)).toEqual([]);
});

test("the objects of an earlier push are removed once nothing has been added to them for a long time", async () => {
  const repo = newRepo({ "articles/a.md": "One." });
  const [dead, slow] = ["dead", "slow"].map((name) => `.git/objects/tmp_objdir-incoming-${name}`);
  repo.write({ [`${dead}/pack/tmp_pack_1`]: "PACK", [`${slow}/pack/tmp_pack_2`]: "PACK" });
  for (const path of [dead, `${dead}/pack`, `${dead}/pack/tmp_pack_1`, slow, `${slow}/pack`])
    utimesSync(repo.path(path), 1e9, 1e9);
  await serve(repo);
  expect(quarantinesIn(repo)).toEqual(["tmp_objdir-incoming-slow"]);
});

test("clearing up after a dead write leaves alone a proposal's commit that is being made", async () => {
  const repo = newRepo({ "articles/a.md": "One.", "articles/b.md": "Two." });
  const repository = await findRepository(repo.dir);
  mkdirSync(repo.path(".git/donabe/scratch"), { recursive: true });
  const made = { parents: [repo.git("rev-parse", "HEAD")], message: "Remove b", author: { name: "", email: "" } };
  let isMade = false;
  const making = commitChanges(repository, [{ path: "articles/b.md", before: null, after: null }], made).finally(() => {
    isMade = true;
  });
  while (!isMade) {
    await recoverFromCrash(repository, { refs: [] }, 0);
    await setImmediate();
  }
  expect(repo.git("ls-tree", "-r", "--name-only", await making)).toBe("articles/a.md");
});
