import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { logIn, serve, serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { crawl } from "../support/crawl.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";

const files = {
  "config.yml": "title: Tea\nurl: https://blog.example.com/",
  ".gitignore": "node_modules/\nprivate.md\n",
  "articles/tea.md": post({ tags: "green" }, "One. ![](pot.png)"),
  "articles/pot.png": png(1, 1, "x".repeat(2_000_000)),
  "articles/draft.md": post({ draft: true }),
};

async function backupOf(repo, ...args) {
  const file = new Repo().path("blog.tar.gz");
  expect(await donabe(["backup", file, ...args], { cwd: repo.dir })).toMatchObject({ code: 0, stderr: "" });
  return file;
}

async function restored(file) {
  const copy = new Repo();
  expect(await donabe(["restore", file, copy.dir])).toMatchObject({ code: 0, stderr: "" });
  return copy;
}

test("a blog with drafts, people, proposals and uncommitted posts answers every URL as before, and takes pushes", async () => {
  const repo = newRepo(files);
  repo.commit({ "articles/tea.md": post({ tags: "green" }, "Two. ![](pot.png)") });
  const blog = await serveWithToken(repo);
  const own = (await donabe(["user", "add", "Ann", "--role", "contributor"], { cwd: repo.dir })).stdout.trim();
  const clone = await cloneOf(blog.remote(own));
  clone.commit({ "articles/proposed.md": "Proposed." });
  const preview = new URL(/Preview +(\S+)/.exec((await clone.tryGit("push", "origin", "HEAD:Ann/idea")).output)[1])
    .pathname;
  const lfsObject = `.git/lfs/objects/ab/cd/${"abcd".repeat(16)}`;
  const uncommitted = {
    [`articles/${"é".repeat(70)}.md`]: "New.",
    "articles/private.md": "Private.",
    "articles/private/a.png": png(1, 1),
    [lfsObject]: "Film.",
  };
  repo.write({ ...uncommitted, "node_modules/a/index.js": "" });
  utimesSync(repo.path(Object.keys(uncommitted)[0]), 1e9, 1e9 + 0.9997);
  symlinkSync("/nowhere/at/all", repo.path("away"));
  await blog.reload();
  const starts = ["/", "/sitemap.xml", "/index.json", "/article/draft", "/article/private/a.png", preview];
  // A preview dates a new post at the moment at which it is made.
  const undated = (text) => text.replace(/\d\d:\d\d:\d\d/g, "");
  const answersOf = async ({ url }) =>
    [...(await crawl(url, starts))].map(([path, { status, text }]) => [
      path,
      status,
      path.startsWith(preview) ? undated(text) : text,
    ]);
  const before = await answersOf(blog);
  expect(before.find(([path]) => path === `${preview}article/proposed`)[1]).toBe(200);

  await donabe(["login"], { cwd: repo.dir });
  const file = await backupOf(repo);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const copy = await restored(file);
  const again = await serveWithToken(copy);
  expect(await answersOf(again)).toEqual(before);
  expect([copy.status(), copy.git("for-each-ref")]).toEqual([repo.status(), repo.git("for-each-ref")]);
  expect([copy.read("articles/private.md"), copy.read(lfsObject), readlinkSync(copy.path("away"))]).toEqual([
    "Private.",
    "Film.",
    "/nowhere/at/all",
  ]);
  expect(["node_modules", ".git/donabe/login-key.json"].filter((path) => existsSync(copy.path(path)))).toEqual([]);
  expect((await (await logIn(again.url, { token: own })).get("/proposals")).text).toContain(
    "Ann/idea".replace("/", "%2F"),
  );
  clone.commit({ "config.yml": "perPage: ten" });
  expect((await clone.tryGit("push", copy.dir, "HEAD:main")).output).toContain("The push was refused");
  expect((await clone.tryGit("push", copy.dir, "HEAD~:refs/heads/main")).output).toContain("Published");
});

test("a backup made among pushes, saves and packing holds every write that was done before it, and none by half", async () => {
  const repo = newRepo({ ...files, "articles/saved.md": "0" });
  const blog = await serveWithToken(repo);
  const [clone, { api }] = [await cloneOf(blog.remote()), await logIn(blog.url)];
  let [done, isWriting] = [0, true];
  const writing = (async () => {
    for (let round = 1; isWriting; done = round++) {
      await api("save", { file: "articles/saved.md", base: String(round - 1), text: String(round) }).expect(200);
      await clone.tryGit("pull", "--rebase");
      clone.commit(Object.fromEntries([..."abcdefgh"].map((name) => [`articles/${name}.md`, `Round ${round}.`])));
      expect((await clone.tryGit("push", "origin", "main", `main:round-${round}`)).ok).toBe(true);
    }
  })();
  const packing = (async () => {
    while (isWriting) await repo.tryGit("repack", "-a", "-d", "-k");
  })();
  await expect.poll(() => done).toBeGreaterThan(0);
  const backups = [];
  for (const _ of [1, 2, 3, 4]) backups.push([done, await backupOf(repo)]);
  isWriting = false;
  await Promise.all([writing, packing]);
  for (const [round, file] of backups) {
    const copy = await restored(file);
    copy.git("fsck", "--full");
    expect(copy.status()).toBe("");
    expect(Number(copy.read("articles/saved.md"))).toBeGreaterThanOrEqual(round);
    expect(copy.git("show", `round-${round}:articles/h.md`)).toBe(`Round ${round}.`);
  }
});

test("restore refuses a damaged or newer file, or a folder in use, before it writes anything", async () => {
  const whole = readFileSync(await backupOf(newRepo({ ...files, "articles/a.bin": randomBytes(200_000) })));
  const flipped = Buffer.from(whole);
  // Among the random bytes, which no other bits could stand for.
  flipped[whole.length >> 2] ^= 1;
  const newer = Buffer.from(gunzipSync(whole).toString("latin1").replace('{"format":1,', '{"format":2,'), "latin1");
  const home = new Repo();
  for (const [bytes, message] of [
    [whole.subarray(0, -1), "is damaged"],
    [whole.subarray(0, whole.length >> 1), "is damaged"],
    [flipped, "is damaged"],
    [gzipSync(gunzipSync(whole).subarray(0, 100_000)), "is damaged"],
    [gzipSync(newer), "install a newer release"],
    ["", "not a backup"],
  ]) {
    const { code, stderr } = await donabe(["restore", home.write({ file: bytes }).path("file"), home.path("new/blog")]);
    expect([code, stderr, readdirSync(home.dir)]).toEqual([1, expect.stringContaining(message), ["file"]]);
  }
  expect((await donabe(["restore", home.write({ file: whole }).path("file"), home.dir])).stderr).toContain(
    "not an empty folder",
  );
});

test("a backup in the blog's own folder is not served, committed or backed up, and replaces nothing but a backup", async () => {
  const repo = newRepo({ "_config.yml": "title: Tea", "_posts/2020-01-01-a.md": post({ title: "A" }), "a.zip": "zip" });
  const blog = await serve(repo);
  for (const name of ["one [1].tar.gz", "one [1].tar.gz", "two.zip"])
    expect((await donabe(["backup", name], { cwd: repo.dir })).code).toBe(0);
  await blog.reload();
  expect([await blog.status("/a.zip"), await blog.status("/two.zip"), repo.status()]).toEqual([200, 404, ""]);
  expect(readdirSync((await restored(repo.path("two.zip"))).dir).sort()).toEqual([
    ".git",
    "_config.yml",
    "_posts",
    "a.zip",
  ]);
  expect((await donabe(["backup", "a.zip"], { cwd: repo.dir })).stderr).toContain("not an earlier backup");
  expect(repo.read("a.zip")).toBe("zip");
});

test("a blog below the top of its repository, with a submodule, or with no repository, comes back whole", async () => {
  const [inner, repo] = [newRepo({ "a.md": "Inner." }), newRepo({ "site/own.yml": "title: Own", "README.md": "Top." })];
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", inner.dir, "site/articles");
  repo.commit();
  const copy = await restored(await backupOf(new Repo(repo.path("site")), "--config", "own.yml"));
  expect([copy.status(), new Repo(copy.path("site/articles")).head()]).toEqual(["", inner.head()]);
  const clone = await cloneOf(copy.dir);
  clone.commit({ "site/own.yml": "perPage: ten" });
  expect((await clone.tryGit("push")).output).toContain("The push was refused");

  const plain = new Repo().write(files);
  expect((await restored(await backupOf(plain))).read("articles/draft.md")).toBe(files["articles/draft.md"]);
});

test("what a backup cannot hold is named", async () => {
  const repo = newRepo(files);
  const home = new Repo();
  repo.git("worktree", "add", home.path("linked"));
  expect((await donabe(["backup", home.path("a")], { cwd: home.path("linked") })).stderr).toContain(
    "keeps its history elsewhere",
  );
  await donabe(["backup", home.path("a")], { cwd: repo.dir });
  const whole = readFileSync(home.path("a"));
  writeFileSync(Buffer.concat([Buffer.from(repo.path("articles/caf")), Buffer.from([0xe9])]), "");
  expect(await donabe(["backup", home.path("a")], { cwd: repo.dir })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("articles/caf"),
  });
  expect(readFileSync(home.path("a"))).toEqual(whole);
  expect(readdirSync(home.dir)).toEqual(["a", "a.incomplete", "linked"]);
  expect(await donabe(["restore", home.path("a.incomplete"), home.path("b")])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("articles/caf"),
  });
  execFileSync("rm", ["-r", repo.path("articles")]);
});

test("init, restore and --follow take a fresh volume, which holds only lost+found", async () => {
  const source = newRepo(files);
  const [made, copy, followed] = [1, 2, 3].map(() => new Repo().write({ "lost+found/#12": "Recovered." }));
  expect((await donabe(["init", made.dir])).code).toBe(0);
  expect((await donabe(["restore", await backupOf(source), copy.dir])).code).toBe(0);
  expect(await (await serve(followed, { follow: { remote: source.dir } })).status("/article/tea")).toBe(200);
  for (const repo of [made, copy, followed])
    expect([repo.status(), repo.read("lost+found/#12")]).toEqual(["", "Recovered."]);
});

test("a backup is never served, however it got among the blog's files", async () => {
  const folder = new Repo().write(files);
  folder.write({ "static/copy": readFileSync(await backupOf(folder)) });
  await donabe(["backup", "articles/b.zip"], { cwd: folder.dir });
  const blog = await serve(folder);
  expect([await blog.status("/copy"), await blog.status("/article/b.zip")]).toEqual([404, 404]);
  expect(blog.logged.filter((line) => line.includes("it is a backup"))).toHaveLength(2);
});

test("odd names and linked files come back, and a post that only its writer's own ignore rules hid stays hidden", async () => {
  const names = ["Q: why.txt", "\\lead", "static/a\\..\\b", "@at", "static/a/1.bin", "static/a/2.bin"];
  const repo = newRepo(files).write({
    ...Object.fromEntries(names.map((name) => [name, name.repeat(100_000)])),
    "articles/my.diary.md": "Mine.",
  });
  for (const name of ["1.bin", "2.bin"]) linkSync(repo.path(`static/a/${name}`), repo.path(`static/${name}`));
  const home = new Repo().write({ "git/ignore": "*.diary.md\n" });
  vi.stubEnv("XDG_CONFIG_HOME", home.dir);
  const file = await backupOf(repo);
  vi.unstubAllEnvs();
  const copy = await restored(file);
  for (const name of [...names, "static/2.bin", "articles/my.diary.md"])
    expect(copy.read(name) === repo.read(name)).toBe(true);
  expect(await (await serve(copy)).status("/article/my.diary")).toBe(404);
});

test("a folder that another command is filling is left to it, and one that a killed command left is used", async () => {
  const file = await backupOf(newRepo(files));
  const [busy, left] = [process.pid, 2 ** 22 + 1].map((pid) =>
    new Repo().write({ [`.donabe-unfinished-${pid}/a`]: "A." }),
  );
  expect((await donabe(["restore", file, busy.dir])).code).toBe(1);
  expect(busy.read(`.donabe-unfinished-${process.pid}/a`)).toBe("A.");
  expect((await donabe(["restore", file, left.dir])).code).toBe(0);
  expect(left.status()).toBe("");
});
