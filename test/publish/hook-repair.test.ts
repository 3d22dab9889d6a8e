import { existsSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { preparePushes } from "../../server/cli/setup-push.js";
import { writeFiles } from "../promises/blog.mjs";
import { readRecord } from "../promises/record.mjs";
import { serve } from "../support/blog.js";
import { projectDir } from "../support/command.js";
import { cloneOf, newRepo, Repo, tempDir } from "../support/repo.js";

const files = { "articles/a.md": "One." };
const remove = (repo, folder) => rmSync(repo.path(folder), { recursive: true, maxRetries: 5 });

/** Sets pushes up as both releases did. With an `install` that is empty, only a server can answer the hooks. */
function withReleasedHooks(repo, install = resolve(projectDir)) {
  const stored = Object.entries(readRecord("302cda4", "stored", { install, node: process.execPath }));
  writeFiles(repo.dir, Object.fromEntries(stored.filter(([file]) => file.includes("/hooks/"))));
  repo.git("config", "receive.denyCurrentBranch", "updateInstead");
  return repo;
}

async function expectCheckedPushes(served, ...options) {
  const writer = await cloneOf(served.dir);
  const good = writer.commit({ "articles/b.md": "Bee." });
  expect(await writer.tryGit("push", ...options)).toEqual({ ok: true, output: expect.stringContaining("Published") });
  writer.commit({ "config.yml": "perPage: ten" });
  expect(await writer.tryGit("push")).toEqual({ ok: false, output: expect.stringContaining("perPage cannot be") });
  expect([served.head(), served.status()]).toEqual([good, ""]);
}

test("with .git/donabe deleted and no server, a push over a path is checked and taken", async () => {
  const served = newRepo(files);
  await preparePushes(served.dir);
  remove(served, ".git/donabe");
  await expectCheckedPushes(served);
});

test("with .git/donabe deleted under a running server, that server still answers the hooks", async () => {
  const served = newRepo(files);
  await preparePushes(served.dir);
  const blog = await serve(served);
  remove(served, ".git/donabe");
  await expectCheckedPushes(served);
  expect(blog.logged).toContainEqual(expect.stringContaining(`push: Published ${blog.url}/article/b`));
});

test("a server's start updates a release's hooks, which then take push options and outlive .git/donabe", async () => {
  const served = withReleasedHooks(newRepo(files), tempDir());
  await serve(served);
  remove(served, ".git/donabe");
  await expectCheckedPushes(served, "-o", "ci.skip");
});

test("a release's hooks that were never updated reach a running server", async () => {
  const served = newRepo(files);
  await serve(served);
  await expectCheckedPushes(withReleasedHooks(served, tempDir()));
});

test("the update keeps the folder that the hooks were set up for", async () => {
  const served = withReleasedHooks(newRepo({ ...files, "other/articles/x.md": "X." }));
  await (await serve(new Repo(served.path("other")))).close();
  await expectCheckedPushes(served);
});

test.each([
  ["a server's start", async (repo) => (await serve(repo)).close()],
  ["setup-push", (repo) => preparePushes(repo.dir)],
])("%s repairs a release's hooks whose scripts are gone, and a line in one's own hook", async (_name, repair) => {
  const served = withReleasedHooks(newRepo(files));
  const call = 'sh "$(git rev-parse --git-common-dir)/donabe/hooks/pre-receive" "$PPID"';
  const own = `#!/bin/sh\nupdates=$(cat); printf '%s\\n' "$updates" | ${call} || exit 1\n`;
  remove(served.write({ ".git/hooks/pre-receive": own }), ".git/donabe");
  await repair(served);
  await expectCheckedPushes(served);
  expect(served.read(".git/hooks/pre-receive")).toBe(own);
});

test("without the scripts a push is refused with the fix, until a server starts", async () => {
  const served = newRepo(files);
  await preparePushes(served.dir);
  remove(served, ".git/donabe-hooks");
  const writer = await cloneOf(served.dir);
  writer.commit({ "articles/c.md": "Sea." });
  expect(await writer.tryGit("push")).toEqual({ ok: false, output: expect.stringContaining("run donabe setup-push") });
  await serve(served);
  await expectCheckedPushes(served);
});

test("a server's start installs no hooks in a blog that had none", async () => {
  const served = newRepo(files);
  served.git("config", "receive.denyCurrentBranch", "updateInstead");
  await serve(served);
  expect(existsSync(served.path(".git/hooks"))).toBe(false);
  expect(readdirSync(served.path(".git/donabe-hooks"))).toEqual(["hook.sock"]);
});
