// A blog that was stored with a release opens whole, at the same addresses and with the same ids, JSON and theme.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { donabe, projectDir, startServer } from "../support/command.js";
import { cloneOf, post, Repo, tempDir } from "../support/repo.js";
import { makeBlog, writeFiles } from "./blog.mjs";
import { differences } from "./differences.js";
import { configWithProject, observeUrl } from "./observe.mjs";
import { readRecord } from "./record.mjs";

function blogAsCloned() {
  const repo = new Repo();
  expect(makeBlog(repo.dir), "the blog must stay as it was recorded").toBe(readRecord(1, "program").head);
  return repo;
}

/** With the release's caches, git settings and hooks, which look for donabe in `install`. */
function blogAsStored(install = resolve(projectDir)) {
  const repo = blogAsCloned();
  writeFiles(repo.dir, readRecord(1, "stored", { install, node: process.execPath }));
  return repo;
}

test.each([
  ["with the release's caches", blogAsStored],
  ["with no caches", blogAsCloned],
])("every address answers as it did, %s", async (_, open) => {
  const config = await configWithProject(tempDir());
  onTestFinished(config.close);
  const server = await startServer(open().dir, { args: ["--port", "0", "--config", config.path] });
  const changes = [];
  for (const [path, then] of Object.entries(readRecord(1, "urls", { github: config.api }))) {
    // A template's variables are the fields of its page's JSON.
    if (then.template) then.template = { ...then.json, ...then.template };
    changes.push(...differences(then, await observeUrl(new URL(server.url).origin, path), path));
  }
  expect(changes).toEqual([]);
  expect(server.output()).not.toContain("damaged");
});

test("check finds no error in it", async () => {
  expect(await donabe(["check", blogAsStored().dir])).toMatchObject({ code: 0 });
});

async function expectCheckedPushes(repo) {
  const writer = await cloneOf(repo.dir);
  const good = writer.commit({ "posts/slip.md": post({ title: "Slip" }) });
  expect(await writer.tryGit("push")).toMatchObject({ ok: true, output: expect.stringContaining("/article/slip") });
  expect(repo.read("posts/slip.md")).toContain("Slip");

  writer.commit({ "config.yml": repo.read("config.yml").replace("perPage: 3", "perPage: many") });
  expect(await writer.tryGit("push")).toMatchObject({ ok: false, output: expect.stringContaining("perPage") });
  expect([repo.head(), repo.status()]).toEqual([good, ""]);
}

test("the release's hooks check and publish a push when no server runs", async () => {
  await expectCheckedPushes(blogAsStored());
});

test("the release's hooks reach a running server", async () => {
  // The hooks find no command to fall back on, so only the server can have answered.
  const repo = blogAsStored(tempDir());
  const server = await startServer(repo.dir);
  await expectCheckedPushes(repo);
  expect(await observeUrl(new URL(server.url).origin, "/blog/article/slip")).toMatchObject({ status: 200 });
});

test("an export over the release's rewrites its files, removes what is gone and leaves the rest", async () => {
  const manifest = readRecord(1, "export");
  const files = manifest[".donabe-export"].trim().split("\n").map(JSON.parse);
  const out = new Repo().write({
    ...Object.fromEntries(files.map((file) => [file, "outdated"])),
    ...manifest,
    CNAME: "kiln.example",
  });
  expect(await donabe(["build", blogAsStored().dir, "--out", out.dir])).toMatchObject({ code: 0 });
  const kept = files.filter((file) => existsSync(out.path(file)));
  expect(files.filter((file) => !kept.includes(file))).toEqual(["withdrawn.txt"]);
  expect(kept.filter((file) => out.read(file) === "outdated")).toEqual([]);
  expect(out.read("CNAME")).toBe("kiln.example");
});
