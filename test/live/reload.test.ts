import { renameSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serve, serveFiles, serveWithToken } from "../support/blog.js";
import { crawl } from "../support/crawl.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";

const shows = (blog, path, text) => expect.poll(() => blog.text(path)).toContain(text);

test("a saved post, config or theme file shows without a restart", async () => {
  const blog = await serveFiles({ "articles/a.md": "One." });
  await shows(blog, "/", "One.");
  blog.repo.write({ "articles/a.md": "Two." });
  await shows(blog, "/", "Two.");
  blog.repo.write({ "articles/new/deep/b.md": "Three." });
  await shows(blog, "/", "Three.");
  blog.repo.write({ "config.yml": "articleDir: posts", "posts/c.md": "Four." });
  await shows(blog, "/", "Four.");
  blog.repo.write({ "posts/c.md": "Five." });
  await shows(blog, "/", "Five.");
  blog.repo.write({ "themes/default/templates/index.liquid": "Six." });
  await shows(blog, "/", "Six.");
  rmSync(blog.repo.path("posts"), { recursive: true });
  await expect.poll(() => blog.status("/article/c")).toBe(404);
  blog.repo.write({ "posts/c.md": "Seven." });
  await shows(blog, "/article/c", "Seven.");
});

test("an editor that saves by renaming over the file shows every save", async () => {
  const blog = await serveFiles({ "articles/a.md": "Save 0." });
  for (let save = 1; save <= 6; save++) {
    blog.repo.write({ "articles/.a.md.tmp": `Save ${save}.` });
    renameSync(blog.repo.path("articles/.a.md.tmp"), blog.repo.path("articles/a.md"));
    await shows(blog, "/article/a", `Save ${save}.`);
  }
});

test("a commit, a pull and a branch switch show", async () => {
  const origin = newRepo({ "articles/a.md": "One." });
  const clone = await cloneOf(origin.dir);
  const blog = await serve(clone);
  origin.commit({ "articles/a.md": "Pulled." });
  clone.git("pull");
  await shows(blog, "/article/a", "Pulled.");

  clone.git("switch", "-c", "topic/x");
  clone.write({ "articles/a.md": "On a branch." });
  await shows(blog, "/article/a", "On a branch.");
  clone.commit({}, { message: "Only a commit" });
  await shows(blog, "/article/a", "Only a commit");
  clone.git("switch", "main");
  await expect.poll(async () => (await blog.article("a")).revisions.length).toBe(2);
  await shows(blog, "/article/a", "Pulled.");
});

test("a plain folder gains its history when it becomes a repository", async () => {
  const blog = await serve(new Repo().write({ "articles/a.md": "One." }));
  blog.repo.git("init");
  blog.repo.commit({}, { message: "First of all" });
  await shows(blog, "/article/a.json", "First of all");
});

test("a config outside the blog is watched too", async () => {
  const elsewhere = new Repo().write({ "blog.yml": "title: Before" });
  const blog = await serveFiles({ "articles/a.md": "One." }, { config: elsewhere.path("blog.yml") });
  await shows(blog, "/", "Before");
  elsewhere.write({ "blog.yml": "title: After" });
  await shows(blog, "/", "After");
});

test.each([
  ["config.yml", "perPage: many", /^config.yml:1: perPage cannot be "many"/],
  ["themes/default/templates/index.liquid", "\n{% if %", /^themes\/default\/templates\/index.liquid:2: /],
])("a broken %s keeps the last good site, and the log says why", async (file, text, reason) => {
  const blog = await serveFiles({ "articles/a.md": "One." });
  blog.repo.write({ [file]: text, "articles/a.md": "Two." });
  await expect.poll(() => blog.logged).toContainEqual(expect.stringMatching(reason));
  expect(await blog.text("/")).toContain("One.");
  expect(await blog.search("one")).toEqual(["a"]);
  expect((await blog.json("/healthz")).status).toBe("degraded");

  blog.repo.write({ [file]: null });
  await shows(blog, "/", "Two.");
  expect((await blog.json("/healthz")).status).toBe("ok");
});

const names = ["a", "b", "x/c", "x/index", "_sidebar", "_pages/p"];
const texts = [
  ...["Tea [[b]] [c](x/c.md) ![](cat.png)", "Other text", "---\nbroken: yes\n"],
  ...[{ draft: true }, { tags: "t, u" }, { slug: "a" }, { date: "3/1/2020" }, { date: "25/1/2020" }].map((meta) =>
    post(meta, "Tea"),
  ),
];
const configs = ["", "perPage: 1", "permalink: /:year/:slug/", "history: false\nculture: fr", "theme: slate"];
const changes = {
  write: (repo, i, j) => repo.write({ [`articles/${names[i % 6]}.md`]: texts[j % 8] }),
  remove: (repo, i) => rmSync(repo.path(`articles/${names[i % 6]}.md`), { force: true }),
  image: (repo, i) => repo.write({ "articles/cat.png": png(1 + i, 1) }),
  config: (repo, i) => repo.write({ "config.yml": `url: https://example.com\n${configs[i % 5]}` }),
  theme: (repo, i) => repo.write({ "themes/default/public/custom.css": `/* ${i} */` }),
  commit: (repo) => repo.commit(),
  move: (repo, i, j) => repo.tryGit("mv", `articles/${names[i % 3]}.md`, `articles/moved${j}.md`),
  amend: (repo) => repo.git("commit", "-a", "--amend", "--allow-empty", "-m", "Amended"),
  rewind: (repo) => repo.tryGit("reset", "--hard", "HEAD~"),
};

const starts = [
  "/",
  "/index.json",
  "/sitemap.xml",
  "/healthz",
  "/search?q=tea",
  ...names.map((name) => `/article/${name}`),
];
const snapshot = async (blog) =>
  [...(await crawl(blog.url, starts))].map(([path, { status, text }]) => [path, status, text]);

test("after any changes the reloaded site equals a freshly started one", async () => {
  const kinds = fc.constantFrom(...Object.keys(changes), "write", "write", "commit", "commit");
  const steps = fc.array(fc.tuple(kinds, fc.nat(23), fc.nat(23)), { minLength: 8, maxLength: 12 });
  const property = fc.asyncProperty(steps, fc.boolean(), async (steps, isLeftToWatcher) => {
    const repo = newRepo({
      "config.yml": "url: https://example.com",
      "articles/a.md": texts[0],
      "articles/b.md": texts[1],
    });
    const running = await serve(repo);
    // The watcher's reloads look only at the files that it names, and those that are asked for look at all.
    const reload = isLeftToWatcher ? () => sleep(60) : running.reload;
    for (const [kind, i, j] of steps) {
      // Fills the caches, so that anything stale would show.
      await Promise.all(starts.map((path) => running.get(path)));
      await changes[kind](repo, i, j);
      await reload();
    }
    const fresh = await serve(repo);
    await expect.poll(() => snapshot(running)).toEqual(await snapshot(fresh));
    await Promise.all([running.close(), fresh.close()]);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 10), endOnFailure: true });
}, 600_000);

test("after any pushes the site equals a freshly started one, as soon as git returns", async () => {
  const kinds = fc.constantFrom(
    "write",
    "write",
    "write",
    "remove",
    "image",
    "config",
    "theme",
    "move",
    "amend",
    "rewind",
  );
  const edits = fc.array(fc.tuple(kinds, fc.nat(23), fc.nat(23)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.array(edits, { minLength: 3, maxLength: 3 }), async (pushes) => {
    const repo = newRepo({ "config.yml": "url: https://example.com", "articles/a.md": texts[0] });
    const running = await serveWithToken(repo);
    const writer = await cloneOf(running.remote());
    for (const edits of pushes) {
      await Promise.all(starts.map((path) => running.get(path)));
      for (const [kind, i, j] of edits) await changes[kind](writer, i, j);
      writer.commit();
      const { ok, output } = await writer.tryGit("push", "--force");
      expect(ok || output.includes("never closes"), output).toBe(true);
    }
    const served = await snapshot(running);
    const fresh = await serve(repo);
    expect(served).toEqual(await snapshot(fresh));
    await Promise.all([running.close(), fresh.close()]);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 4), endOnFailure: true });
}, 600_000);
