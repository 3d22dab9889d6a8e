import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { copyOfDemo } from "../support/demo.js";
import { filesIn } from "../support/random-edits.js";
import { newRepo, post, Repo } from "../support/repo.js";

const build = (repo, out) => donabe(["build", repo.dir, "--out", out.dir]);

const withSlash = (model) => ({
  ...model,
  canonical: `${model.canonical}/`,
  ...(model.linkedData && { linkedData: { ...model.linkedData, url: `${model.canonical}/` } }),
});

test.each(["/blog", ""])("neither the served demo nor its export has a broken link under %j", async (base) => {
  const demo = copyOfDemo(`url: https://example.com${base}/\nimages: {cards: 3}\n`);
  const out = new Repo();
  expect(await build(demo, out)).toMatchObject({ code: 0, stderr: "" });
  const host = express()
    .use(base || "/", express.static(out.dir))
    .listen(0, "127.0.0.1");
  onTestFinished(() => host.close().closeAllConnections());
  await once(host, "listening");

  const blog = await serve(demo);
  for (const origin of [blog.url, `http://127.0.0.1:${host.address().port}`]) {
    const pages = await crawl(origin, [`${base}/`, `${base}/sitemap.xml`, `${base}/robots.txt`]);
    expect(brokenIn(pages)).toEqual([]);
    expect([...pages.keys()].filter((path) => !path.startsWith(`${base}/`))).toEqual([]);
    expect(pages.size).toBeGreaterThan(80);
  }
  expect(JSON.parse(out.read("article/welcome.json"))).toEqual({
    ...withSlash(await blog.json("/article/welcome")),
    searchUrl: `${base}/search/`,
  });
  expect(out.read("feed.xml")).toBe(await blog.text("/feed.xml"));
  expect(out.read("404.html")).toContain(`action="${base}/search/"`);
});

test("an export has redirect pages, and drops the stale files of an earlier one", async () => {
  const repo = newRepo({ "articles/a.md": post({ aliases: "[/old.html]" }), "articles/x/gone.md": "Text." });
  const out = new Repo();
  await build(repo, out);
  expect(out.read("old.html")).toContain('content="0; url=/article/a/"');
  out.write({ CNAME: "example.com" });

  repo.move("articles/a.md", "articles/b.md");
  repo.commit({ "articles/x/gone.md": null });
  expect((await build(repo, out)).stdout).toMatch(/removed \d+ of an earlier export/);
  expect(out.read("article/a/index.html")).toContain('content="0; url=/article/b/"');
  expect(["article/x", "category", "CNAME"].filter((path) => existsSync(out.path(path)))).toEqual(["CNAME"]);
});

test("it refuses a folder with other things in it, one among the posts, and a broken config", async () => {
  const repo = newRepo({ "articles/a.md": "Text." });
  const out = new Repo().write({ "thesis.txt": "Years of work." });
  expect(await build(repo, out)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("neither empty nor an earlier export"),
  });
  expect(await build(repo, new Repo(repo.path("static/out")))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("into itself"),
  });
  expect(await build(repo.write({ "config.yml": "perPage: 0" }), new Repo())).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("config.yml:1"),
  });
  expect(existsSync(out.path("index.html"))).toBe(false);
});

test("a blog of many batches is exported whole, as it is served", async () => {
  const names = Array.from({ length: 400 }, (_, n) => `p${n}`);
  const dated = (name, n) => [
    `articles/${name}.md`,
    post({ date: new Date(n * 1e8).toISOString(), tags: `t${n % 3}` }),
  ];
  const repo = new Repo().write(Object.fromEntries(names.map(dated)));
  const config = new Repo()
    .write({ "blog.yml": "url: https://example.com\nperPage: 20\nimages: {cards: false}" })
    .path("blog.yml");
  const out = new Repo();
  const { stdout } = await donabe(["build", repo.dir, "--out", out.dir, "--config", config]);
  const files = readdirSync(out.dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(stdout).toContain(`Wrote ${files.length - 1} files`);
  expect(names.filter((name) => !existsSync(out.path(`article/${name}/index.html`)))).toEqual([]);

  const blog = await serve(repo, { config });
  for (const path of ["/article/p0", "/article/p399", "/page/20", "/tag/t1/page/4"])
    expect(JSON.parse(out.read(`${path}.json`))).toEqual({
      ...withSlash(await blog.json(path)),
      searchUrl: "/search/",
    });
  expect(out.read("tag/t2/atom.xml")).toBe(await blog.text("/tag/t2/atom.xml"));
});

test("a file that would need a page's folder is left out with a warning, and gets it once the page is gone", async () => {
  const repo = newRepo({
    "config.yml": "url: https://example.com",
    "articles/a.md": "Text.",
    "articles/b.md": "Other.",
    "static/article/a": "File.",
  });
  const out = new Repo();
  repo.write({ "static/article/a.json/note.txt": "Note." });
  expect((await build(repo, out)).stderr).toContain("/article/a.json/note.txt was left out");
  expect(out.read("article/a/index.html")).toContain("Text.");

  expect((await build(repo.write({ "articles/a.md": null }), out)).stderr).toBe("");
  expect([out.read("article/a"), out.read("article/a.json/note.txt")]).toEqual(["File.", "Note."]);
});

test("a later export writes only what changed, mends what was changed by hand, and names nothing private", async () => {
  const repo = newRepo({
    "config.yml": "url: https://example.com",
    "articles/a.md": post({ draft: true }, "At first a draft."),
    "articles/b.md": "Other.",
    "articles/zebra.md": post({ draft: true }),
    "static/note.txt": "Note.",
  });
  const hidden = repo.head();
  repo.commit({ "articles/a.md": "Text." });
  const out = new Repo();
  await build(repo, out);
  const first = filesIn(out);
  expect(out.read(".donabe-export")).not.toMatch(new RegExp(`zebra|${repo.dir}|article/a/[^"]*${hidden}`));
  const inodes = () => Object.keys(first).map((file) => [file, statSync(out.path(file)).ino]);
  const pagesOf = (list) => list.filter(([file]) => file !== ".donabe-export");
  const before = pagesOf(inodes());
  expect((await build(repo, out)).stdout).toBe(`Wrote 0 files to ${out.dir} (${before.length} unchanged)\n`);
  expect(pagesOf(inodes())).toEqual(before);

  out.write({
    "index.html": out.read("index.html").replace("Text.", "Txet."),
    "article/a.json": null,
    "note.txt": "",
  });
  expect((await build(repo, out)).stdout).toContain("Wrote 3 files");
  expect(filesIn(out)).toEqual(first);

  // The first release listed bare paths.
  const listed = [...before.map(([file]) => file), "stale/index.html", "../outside"];
  out.write({
    ".donabe-export": listed.map((file) => `${JSON.stringify(file)}\n`).join(""),
    "stale/index.html": "Old.",
  });
  expect((await build(repo, out)).stdout).toContain("removed 1 of");
  expect(filesIn(out)).toEqual(first);
});

test("a failed export leaves the earlier one whole, and a new folder without pages", async () => {
  const config = "url: https://example.com\n";
  const posts = Array.from({ length: 40 }, (_, n) => [`articles/p${n}.md`, post({ date: `${1980 + n}-01-01` })]);
  const repo = new Repo().write({ "config.yml": config, ...Object.fromEntries(posts) });
  const out = new Repo();
  await build(repo, out);
  const before = filesIn(out);
  // Only the oldest post fails, which the theme's trial does not try.
  const template = '{% if article.name == "p0" %}{{ "absent" | asset_url }}{% endif %}New';
  repo.write({ "articles/p5.md": null, "themes/default/templates/article.liquid": template });
  expect(await build(repo, out)).toMatchObject({ code: 1, stderr: expect.stringContaining("absent") });
  expect(filesIn(out)).toEqual(before);

  const fresh = new Repo();
  expect((await build(repo, fresh)).code).toBe(1);
  expect(readdirSync(fresh.dir)).toEqual([".donabe-export"]);
});

test("an export names the redirects that it cannot hold", async () => {
  const config = "url: https://example.com/\nredirects: {/one: /article/a, /old/*: /article/:splat}";
  const { code, stderr } = await build(newRepo({ "config.yml": config, "articles/a.md": "A." }), new Repo());
  expect([code, stderr.trim().split("\n")]).toEqual([0, [expect.stringContaining('from "/old/*" is a pattern')]]);
});
