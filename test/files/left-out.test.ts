import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { newRepo, png, Repo } from "../support/repo.js";

const posts = (folder) => ({
  [`${folder}/.gitignore`]: "private*\n!private-not.md\nnotes/\n",
  [`${folder}/a.md`]: "Public.",
  [`${folder}/private-not.md`]: "Public.",
  [`${folder}/private.md`]: "Secret.",
  [`${folder}/notes/b.md`]: "Secret.",
});

const places = {
  "a folder with no repository": () => new Repo().write(posts("articles")),
  "a folder that its repository ignores": () =>
    new Repo(newRepo({ ".gitignore": "blog" }).path("blog")).write(posts("articles")),
  "a linked folder": () => {
    const repo = newRepo(posts("writing"));
    symlinkSync("writing", repo.path("articles"));
    return repo;
  },
  "a repository inside the blog": () => {
    const repo = newRepo({ "config.yml": "title: Tea" }).write(posts("articles"));
    new Repo(repo.path("articles")).git("init");
    return repo;
  },
};

test.each(Object.keys(places))("ignored posts in %s are held back, and the log says so", async (place) => {
  const blog = await serve(places[place]());
  expect((await blog.json("/archives")).articles.map(({ name }) => name).sort()).toEqual(["a", "private-not"]);
  expect(await blog.search("secret")).toEqual([]);
  expect(blog.logged.join("\n")).toMatch(/articles\/private\.md.*held back/);
});

test("the attachments of an ignored post are private until it is not", async () => {
  const images = ["trip/a.png", "trip/more/a.png", "diary/a.png", "mixed/a.png", "images/a.png"];
  const blog = await serveFiles({
    ".gitignore": "index.md\ndiary.md",
    ...Object.fromEntries(
      ["trip/index", "diary", "mixed/index", "mixed/b"].map((name) => [`articles/${name}.md`, "A."]),
    ),
    ...Object.fromEntries(images.map((image) => [`articles/${image}`, png(1, 1)])),
  });
  const statuses = () => Promise.all(images.map((image) => blog.status(`/article/${image}`)));
  expect(await statuses()).toEqual([404, 404, 404, 200, 200]);
  blog.repo.git("add", "--force", "articles/trip/index.md");
  await blog.reload();
  expect(await statuses()).toEqual([200, 200, 404, 200, 200]);
});

test("a Git LFS pointer is a problem, and is not served until the real file is there", async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"a".repeat(64)}\nsize 12345\n`;
  const blog = await serveFiles({ "articles/a.md": "![Pot](pot.png)", "articles/pot.png": pointer });
  expect(await blog.status("/article/pot.png")).toBe(404);
  expect(blog.logged.join("\n")).toMatch(/articles\/pot\.png.*Git LFS.*git lfs pull/);
  blog.repo.write({ "articles/pot.png": png(3, 2, "x".repeat(100)) });
  await blog.reload();
  expect(await blog.status("/article/pot.png")).toBe(200);
  expect((await blog.json("/healthz")).problems).toBe(0);
});

test("so are those of an ignored post that is named after its folder, or is a translation", async () => {
  const blog = await serveFiles({
    ".gitignore": "trip.md\n*.fr.md",
    ...Object.fromEntries(["a", "trip/trip", "paris/index.fr"].map((name) => [`articles/${name}.md`, "A."])),
    ...Object.fromEntries(["trip", "paris", "a"].map((name) => [`articles/${name}/a.png`, png(1, 1)])),
  });
  const statuses = ["trip", "paris", "a"].map((name) => blog.status(`/article/${name}/a.png`));
  expect(await Promise.all(statuses)).toEqual([404, 404, 200]);
});

test("an ignored post's assets folder is private, also where a category or a translation has its name", async () => {
  const folders = ["diary.assets", "tea.assets", "a.fr.assets", "a.assets"];
  const blog = await serveFiles({
    ".gitignore": "diary.md\ntea.md\n*.fr.md",
    ...Object.fromEntries(["diary", "tea", "tea/green", "a", "a.fr"].map((name) => [`articles/${name}.md`, "A."])),
    ...Object.fromEntries(folders.map((name) => [`articles/${name}/a.png`, png(1, 1)])),
  });
  expect(await Promise.all(folders.map((name) => blog.status(`/article/${name}/a.png`)))).toEqual([404, 404, 404, 200]);
});
