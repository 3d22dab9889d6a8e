import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { logIn, token } from "../support/blog.js";
import { startServer } from "../support/command.js";
import { findProgram } from "../support/programs.js";
import { cloneOf, newRepo, Repo, tempDir } from "../support/repo.js";

const files = { "articles/a.md": "One." };
const saveTwo = { file: "articles/a.md", base: "One.", text: "Two." };
const canMount = spawnSync("unshare", ["-Urm", "mount", "-t", "tmpfs", "none", "/tmp"]).status === 0;

/** Serves a copy of a blog from a disk of 2 MB that only the server sees. `inside` runs a command there. */
async function onSmallDisk() {
  const disk = tempDir();
  const setUp = `mount -t tmpfs -o size=2m none "${disk}" && cp -R "${newRepo(files).dir}/." "${disk}" && exec "$@"`;
  const blog = await startServer(disk, {
    env: { DONABE_TOKEN: token },
    prefix: ["unshare", "-Urm", "sh", "-c", setUp, "sh"],
  });
  const enter = ["-t", String(blog.child.pid), "-U", "-m", "--preserve-credentials", "sh", "-c"];
  const inside = (command) =>
    execFileSync("nsenter", [...enter, `cd "${disk}"; ${command}`], { encoding: "utf8", stdio: "pipe" });
  return { blog, inside, writer: await cloneOf(blog.remote()), editor: await logIn(blog.url) };
}

test.skipIf(!canMount)("a disk that fills up halfway through a push refuses it, and the files go back", async () => {
  const { blog, inside, writer } = await onSmallDisk();
  // Small in git, too large once checked out.
  writer.commit({ "articles/a.md": "Two.", "articles/big.bin": Buffer.alloc(5_000_000, "x"), "articles/c.md": "New." });
  expect(await writer.tryGit("push")).toEqual({
    ok: false,
    output: expect.stringContaining("remote: error: unable to write file articles/big.bin"),
  });
  expect(blog.output()).toContain("unable to write file articles/big.bin");
  await expect.poll(() => inside("git status --porcelain")).toBe("");
  expect(await blog.text("/")).toContain("One.");

  writer.commit({ "articles/big.bin": null });
  expect((await writer.tryGit("push")).ok).toBe(true);
});

test.skipIf(!canMount).each([
  ["full", "cat /dev/zero > .git/filler || true", "rm .git/filler", /no space left/i],
  ["read-only", "mount -o remount,bind,ro .", "mount -o remount,bind,rw .", /read-only file system/i],
])("a %s disk gives a clear error, while readers keep the site", async (_state, spoil, mendIt, reason) => {
  const { blog, inside, writer, editor } = await onSmallDisk();
  inside(spoil);
  writer.commit({ "articles/b.md": "New." });
  expect(await writer.tryGit("push")).toEqual({ ok: false, output: expect.stringMatching(reason) });
  expect((await editor.api("save", saveTwo).expect(500)).body.error.message).toMatch(reason);
  expect(await blog.text("/article/a")).toContain("One.");
  expect(await blog.search("one")).toEqual(["a"]);

  inside(mendIt);
  expect((await writer.tryGit("push")).ok).toBe(true);
  await editor.api("save", saveTwo).expect(200);
});

/** Serves with the real git behind a script that holds a command back while a file of its name exists. */
async function withSlowGit(seconds) {
  const gate = new Repo();
  const wait = `for word; do while [ -f "${gate.dir}/hold-$word" ]; do touch "${gate.dir}/held"; sleep 0.05; done; done`;
  gate.write({ git: `#!/bin/sh\n${wait}\nexec ${findProgram("git")} "$@"\n` });
  chmodSync(gate.path("git"), 0o755);
  const repo = newRepo(files);
  const env = { PATH: `${gate.dir}:${process.env.PATH}`, DONABE_GIT_TIMEOUT: String(seconds), DONABE_TOKEN: token };
  return { gate, repo, blog: await startServer(repo.dir, { env }) };
}

test("a hung git gives a clear error, readers keep the last good site, and it recovers unaided", async () => {
  const { gate, repo, blog } = await withSlowGit(2);
  gate.write({ "hold-log": "", "hold-grep": "", "hold-commit-tree": "" });
  const failed = await (await logIn(blog.url)).api("save", saveTwo).expect(500);
  expect(failed.body.error.message).toContain("git commit-tree gave no answer for 2 s");
  expect(await blog.search("one")).toEqual(["a"]);

  repo.commit({ "articles/b.md": "New." });
  await expect.poll(blog.output).toContain("git log gave no answer for 2 s and was stopped");
  expect(await blog.json("/healthz")).toMatchObject({ status: "degraded" });
  expect(await blog.text("/article/a")).toContain("One.");
  gate.write({ "hold-log": null });
  await expect.poll(() => blog.json("/healthz")).toMatchObject({ status: "ok", commit: repo.head() });
});

test("when searches queue up, more are turned away with 503 while pages are still served", async () => {
  const { gate, blog } = await withSlowGit(60);
  gate.write({ "hold-grep": "" });
  const answers = [];
  let asked = 0;
  const ask = () => blog.get(`/search?q=word${asked++}`).then((answer) => answers.push(answer));
  const flood = [];
  await expect.poll(() => flood.push(ask(), ask()) && answers.some(({ status }) => status === 503)).toBe(true);
  expect(answers.find(({ status }) => status === 503).headers["retry-after"]).toBe("1");
  expect(await blog.text("/article/a")).toContain("One.");

  gate.write({ "hold-grep": null });
  await Promise.all(flood);
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 503]));
});
