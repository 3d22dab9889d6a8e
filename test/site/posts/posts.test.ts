import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { newRepo, post } from "../../support/repo.js";

const namesIn = async (blog, path = "/archives") => (await blog.json(path)).articles.map(({ name }) => name).sort();

test("what is a post, and what it is called", async () => {
  const repo = newRepo({
    ".gitignore": "ignored.md",
    "config.yml": "ext: mdown",
    ...Object.fromEntries(
      [
        "POST.MD",
        "b.markdown",
        "c.mdown",
        "x/2020-01-02-d.md",
        "2020-01-03-e/index.md",
        "2020-01-04.md",
        "README.md",
        "x/readme.md",
      ]
        .concat(["_no.md", ".no.md", "_private/no.md", ".obsidian/no.md", "ignored.md", "notes.txt"])
        .map((file) => [`articles/${file}`, "Text."]),
    ),
    "articles/x/f.md": post({ slug: "g" }),
    "articles/y/readme.markdown": "Title: Read me\n\nText.",
  });
  repo.write({ "articles/uncommitted.md": "Text." });
  const blog = await serve(repo);
  expect(await namesIn(blog)).toEqual(["2020-01-04", "POST", "b", "c", "e", "uncommitted", "x/d", "x/g", "y/readme"]);
  expect(await blog.article("x/d")).toMatchObject({ title: "d", category: "x", date: "2020-01-02T00:00:00.000Z" });
  expect(await blog.article("uncommitted")).toMatchObject({ created: null, author: null, revisions: [] });
  expect(await blog.search("text")).toHaveLength(9);
});

test("index.md is a post alone, and an introduction once another post lies under it", async () => {
  const blog = await serveFiles({
    "articles/alone/index.md": "Alone.",
    "articles/alone/draft.md": post({ draft: true }),
    "articles/alone/quiet.md": post({ unlisted: true }),
    "articles/tea/index.md": "# All about tea\n\nIntroduction.",
    "articles/tea/green/sencha.md": "Text.",
    "articles/tea/green/_index.md": "Green ones.",
    "articles/_index.md": "Welcome.",
  });
  expect(await namesIn(blog)).toEqual(["alone", "tea/green/sencha"]);
  expect(await blog.json("/category/tea")).toMatchObject({
    title: "All about tea",
    introduction: "<p>Introduction.</p>\n",
  });
  expect(await blog.location("/article/tea")).toBe("/category/tea");
  expect(await blog.status("/article/tea/green/_index")).toBe(404);
  expect(await blog.text("/category/tea/green")).toContain("Green ones.");
  expect(await blog.text("/")).toContain("Welcome.");
});

test("with articleDir: . the rest of the folder stays private", async () => {
  const blog = await serveFiles({
    "config.yml": "articleDir: .",
    "a.md": "![](cat.png)",
    "cat.png": "cat",
    "_config.yml": "secret",
    "_layouts/post.html": "template",
    "static/notes.md": "Not a post.",
    "themes/default/templates/tag.liquid": "template",
    "themes/other/NOTES.md": "Not a post.",
    "node_modules/x/a.md": "Not a post.",
  });
  expect(await namesIn(blog)).toEqual(["a"]);
  expect(await blog.text("/article/cat.png")).toBe("cat");
  for (const file of ["config.yml", "_config.yml", "_layouts/post.html", "themes/default/templates/tag.liquid"]) {
    expect(await blog.status(`/article/${file}`)).toBe(404);
  }
});

test("permalink patterns, own URLs and aliases", async () => {
  const blog = await serveFiles({
    "config.yml": "articleDir: docs/_posts\npermalink: /:category/:year/:month/:day/:slug/\ntimezone: America/New_York",
    "docs/_posts/news/My Post.md": post({ date: "2020-03-01T02:00:00Z", aliases: "[/old, older.html]" }),
    "docs/_posts/2021-01-02-top.md": "Text.",
    "docs/_posts/own.md": post({ permalink: "/caf%C3%A9.html", redirect_from: "/was/" }),
    "docs/_posts/zola.md": '+++\npath = "some/where"\n+++\n',
  });
  const url = "/news/2020/02/29/My%20Post/";
  expect((await blog.json("/")).articles.map(({ url }) => url).sort()).toEqual([
    "/2021/01/02/top/",
    "/caf%C3%A9.html",
    url,
    "/some/where",
  ]);
  const others = [
    "/article/news/My%20Post",
    "/news/My%20Post",
    url.slice(0, -1),
    "/old/",
    "/older.html",
    "/news/2020/02/29/my-post/",
  ];
  for (const path of others) expect(await blog.location(path)).toBe(url);
  expect(await blog.location("/was")).toBe("/caf%C3%A9.html");
  for (const path of [`${url.slice(0, -1)}.json`, `${url}index.json`])
    expect(JSON.parse(await blog.text(path)).url).toBe(url);
});

test("of two posts that want one URL the older keeps it, with a warning for the other", async () => {
  const blog = await serveFiles({
    "articles/2021-01-01-tea.md": "Newer.",
    "articles/2020-01-01-tea.md": "Older.",
    "articles/2022-01-01-tea-2.md": "Really two.",
    "articles/2019-01-01-tea.md": post({ draft: true }),
    "articles/_pages/tags.md": "Page.",
  });
  expect(await blog.text("/article/tea")).toContain("Older.");
  expect(await blog.text("/article/tea-2")).toContain("Really two.");
  expect(await blog.text("/article/tea-3")).toContain("Newer.");
  expect((await blog.json("/tags")).view).toBe("tags");
  expect(blog.logged).toEqual([
    expect.stringMatching(
      /^articles\/2021-01-01-tea.md:1: the URL "\/article\/tea" belongs to "articles\/2020-01-01-tea.md"/,
    ),
    expect.stringMatching(/^articles\/_pages\/tags.md:1: .*donabe itself/),
  ]);
});

test("a name matches however its accents are composed", async () => {
  const blog = await serveFiles({
    "articles/cafe\u0301.md": "![](the\u0301.png) ![](thé.png)",
    "articles/the\u0301.png": "x",
  });
  for (const name of ["caf%C3%A9", "cafe%CC%81"]) expect((await blog.article(name)).revisions).toHaveLength(1);
  expect((await blog.article("caf%C3%A9")).html.match(/src="\/article\/th%C3%A9.png/g)).toHaveLength(2);
  expect(await blog.text("/article/th%C3%A9.png")).toBe("x");
});

test("the nearest sidebar is shown, and pages have their own URLs", async () => {
  const blog = await serveFiles({
    "articles/_sidebar.md": "Top.",
    "articles/x/_sidebar.md": "## Use",
    "articles/x/y/a.md": "## Use",
    "articles/_pages/about.md": "# About us\n\nHello.",
  });
  expect((await blog.json("/")).sidebar).toBe("<p>Top.</p>\n");
  expect((await blog.json("/article/x/y/a")).sidebar).toContain('id="sidebar-use"');
  expect(await blog.json("/about")).toMatchObject({ view: "page", title: "About us", menu: [{ url: "/about" }] });
  expect(await namesIn(blog)).toEqual(["x/y/a"]);
});

test("a post that cannot be read or rendered costs only itself", async () => {
  const blog = await serveFiles({
    "articles/open.md": "---\ntitle: Never closed\n",
    "articles/js.md": "---js\n{}\n---\n",
    "articles/deep.md": `${">".repeat(5000)} deep`,
    "articles/fine.md": "Fine.",
  });
  expect(await namesIn(blog, "/")).toEqual(["deep", "fine"]);
  expect((await blog.article("deep")).html).toMatch(/^<pre class="unrendered">&gt;/);
  expect(await blog.status("/article/open")).toBe(404);
  expect(await blog.json("/healthz")).toMatchObject({
    status: "ok",
    articles: 2,
    problems: 2,
    commit: blog.repo.head(),
  });
  expect(blog.logged).toContainEqual(expect.stringMatching(/^articles\/open.md:1: the front matter never closes/));
});

test("posts behind a link inside the blog have their files' history", async () => {
  const repo = newRepo({ "content/a.md": "Text." }, { date: "2020-01-01" });
  symlinkSync("content", repo.path("articles"));
  const blog = await serve(repo);
  expect((await blog.article("a")).created).toBe("2020-01-01T00:00:00.000Z");
  expect(await blog.search("text")).toEqual(["a"]);
});
