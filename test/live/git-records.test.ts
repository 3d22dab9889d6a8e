import { readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { serve } from "../support/blog.js";
import { cloneOf, newRepo, Repo } from "../support/repo.js";

const [march, april] = ["2021-03-01T00:00:00.000Z", "2021-04-01T00:00:00.000Z"];

function withSubmodule() {
  const posts = newRepo({ "a.md": "First words." }, { date: march });
  posts.commit({ "a.md": "Second words." }, { date: april });
  const repo = newRepo({ "config.yml": "title: Tea" });
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", posts.dir, "articles");
  repo.commit();
  return repo;
}

test("a submodule's posts have its dates and revisions, and a stale one is a problem", async () => {
  const blog = await serve(withSubmodule());
  const article = await blog.article("a");
  expect(article).toMatchObject({ created: march, updated: april });
  expect(await blog.text(article.revisions[1].url)).toContain("First words.");
  expect(blog.logged).toEqual([]);

  new Repo(blog.repo.path("articles")).commit({ "a.md": "Third words." });
  await expect.poll(async () => (await blog.article("a")).revisions).toHaveLength(3);
  expect(blog.logged.join("\n")).toMatch(/articles.*stale.*git submodule update/);
});

test("a submodule that is not checked out, and a link that leaves the blog, are problems", async () => {
  const clone = await serve(await cloneOf(withSubmodule().dir));
  expect(clone.logged.join("\n")).toMatch(/articles.*not checked out.*git submodule update --init/);

  const repo = newRepo({ "config.yml": "title: Tea" });
  symlinkSync(new Repo().write({ "a.md": "A." }).dir, repo.path("articles"));
  expect((await serve(repo)).logged.join("\n")).toMatch(/articles.*leaves the blog.*move the folder/);
});

test("so are a submodule inside a submodule, and links further down, also after a change", async () => {
  const repo = withSubmodule();
  const posts = new Repo(repo.path("articles"));
  posts.git("-c", "protocol.file.allow=always", "submodule", "add", newRepo({ "b.md": "B." }).dir, "guests");
  posts.commit();
  posts.git("submodule", "deinit", "guests");
  const outside = new Repo().write({ "c.md": "C." });
  symlinkSync(outside.dir, repo.path("articles/notes"));
  symlinkSync(outside.path("c.md"), repo.path("articles/c.md"));
  repo.commit();
  const blog = await serve(repo);
  expect(blog.logged.toSorted()).toEqual([
    expect.stringMatching(/^articles\/c\.md.*leaves the blog/),
    expect.stringMatching(/^articles\/guests.*not checked out/),
    expect.stringMatching(/^articles\/notes.*leaves the blog/),
  ]);
  posts.write({ "a.md": "# New" });
  await expect.poll(() => blog.titles()).toEqual(["New"]);
  expect((await blog.json("/healthz")).problems).toBe(3);
});

async function partialClone() {
  const version = (text) => Object.fromEntries([..."abcde"].map((name) => [`articles/${name}.md`, `${text} ${name}.`]));
  const origin = newRepo(version("Old"), { date: march });
  origin.commit(version("New"));
  origin.git("config", "uploadpack.allowFilter", "true");
  return cloneOf(`file://${origin.dir}`, "--filter=blob:none");
}

test("a partial clone gets every old post in one fetch", async () => {
  const repo = await partialClone();
  const packs = () => readdirSync(repo.path(".git/objects/pack")).filter((name) => name.endsWith(".pack")).length;
  const before = packs();
  const blog = await serve(repo);
  expect(await blog.text((await blog.article("e")).revisions[1].url)).toContain("Old e.");
  expect(packs()).toBe(before + 1);
  expect(blog.logged).toEqual([]);
});

test("a partial clone whose remote is away serves with a warning, and hides what it cannot read", async () => {
  const repo = await partialClone();
  repo.git("remote", "set-url", "origin", repo.path("gone"));
  const blog = await serve(repo);
  expect(await blog.text("/article/a")).toContain("New a.");
  expect((await blog.article("a")).revisions).toHaveLength(1);
  expect(blog.logged.join("\n")).toMatch(/partial clone whose remote cannot be reached/);
});
