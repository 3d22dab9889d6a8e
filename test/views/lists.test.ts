import { expect, test } from "vitest";
import { serveFiles, sharedBlog } from "../support/blog.js";
import { newRepo, post } from "../support/repo.js";

const files = {
  "config.yml": "title: Tea notes\nperPage: 2\nurl: https://example.com\nextra: 1",
  "articles/tea/green/a.md": post(
    { title: "A", date: "2024-03-02", tags: "[hot]", Mood: "calm" },
    "First *part*.\n\n## More",
  ),
  "articles/tea/b.md": post({ title: "B", date: "2024-03-01", tags: "[hot]" }),
  "articles/tea/c.md": post({ title: "C", date: "2024-01-01", tags: "[hot]", description: "Given." }),
  "articles/teapot/d.md": post({ title: "D", date: "2023-01-01", author: "Guest" }, "word ".repeat(1100)),
};
const committed = "2024-05-01T00:00:00.000Z";
const teaNotes = sharedBlog(() => newRepo(files, { date: committed }));

test("an article's model has the documented fields", async () => {
  const blog = await teaNotes();
  const sha = blog.repo.head();
  expect(await blog.json("/article/tea/green/a")).toMatchObject({
    ...{
      view: "article",
      title: "A",
      url: "/article/tea/green/a",
      config: { title: "Tea notes", extra: 1 },
      sidebar: null,
    },
    breadcrumbs: [{ url: "/category/tea" }, { url: "/category/tea/green" }],
    article: {
      ...{ name: "tea/green/a", url: "/article/tea/green/a", title: "A", author: "Test Author", category: "tea/green" },
      ...{ date: "2024-03-02T00:00:00.000Z", created: committed, updated: committed, readingMinutes: 1 },
      ...{
        description: "First part.",
        summary: "<p>First <em>part</em>.</p>\n",
        tags: [{ name: "hot", url: "/tag/hot" }],
      },
      meta: { title: "A", date: "2024-03-02", tags: ["hot"], Mood: "calm" },
      html: expect.stringContaining('<h2 id="more">'),
      toc: [{ level: 2, id: "more", text: "More" }],
      revisions: [{ sha, date: committed, author: "Test Author", message: "Change", url: `/${sha}/tea/green/a` }],
      previous: { title: "B", url: "/article/tea/b" },
      next: null,
    },
  });
  expect(await blog.article("teapot/d")).toMatchObject({ author: "Guest", readingMinutes: 5 });
  expect((await blog.article("tea/c")).description).toBe("Given.");
});

test("lists run newest first, in pages", async () => {
  const blog = await teaNotes();
  const expected = {
    "/": "AB",
    "/page/2": "CD",
    "/category/tea": "AB",
    "/category/tea/page/2": "C",
    "/category/tea/green": "A",
    "/tag/hot/page/2": "C",
    "/archives": "ABCD",
    "/archives/2024/page/2": "C",
    "/archives/2024/03": "AB",
  };
  for (const [path, titles] of Object.entries(expected)) expect((await blog.titles(path)).join(""), path).toBe(titles);
  expect((await blog.json("/page/2")).pagination).toEqual({ page: 2, pages: 2, total: 4, previous: "/", next: null });
  expect((await blog.json("/categories")).categories).toMatchObject([
    { path: "tea", count: 3, children: [{ path: "tea/green", count: 1 }] },
    { path: "teapot", count: 1 },
  ]);
  for (const path of ["/page/3", "/page/0", "/archives/2022", "/archives/2024/13", "/category", "/category/te"])
    expect(await blog.status(path), path).toBe(404);
});

test("tags that differ in more than letter case are different tags", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({ tags: '[C, C++, "C#", Go, 日本, a/b]', date: "2020-01-01" }),
    "articles/b.md": post({ tags: "[go, GO]" }),
  });
  const { tags } = await blog.json("/tags");
  expect(Object.fromEntries(tags.map(({ name, count }) => [name, count]))).toEqual({
    C: 1,
    "C++": 1,
    "C#": 1,
    Go: 2,
    日本: 1,
    "a/b": 1,
  });
  for (const { name, url, count } of tags) {
    expect(await blog.json(url)).toMatchObject({ title: name, pagination: { total: count } });
    expect((await blog.json(`${url}/feed.json`)).items).toHaveLength(count);
  }
  expect(await blog.titles("/tag/Go")).toEqual(["b", "a"]);
  expect(await blog.titles("/tag/a%2Fb")).toEqual(["a"]);
});

test("a tag or post named like a route or a path still has a page", async () => {
  const blog = await serveFiles({
    "articles/package.json.md": post({ tags: '["..", x.json, x, __proto__, feed.xml]' }),
  });
  for (const { name, url } of (await blog.json("/tags")).tags)
    expect(await blog.text(url)).toContain(`<h1>${name}</h1>`);
  expect(await blog.text("/article/package.json")).toContain(">package.json</h1>");
});

test("a post's page describes itself to search engines and link previews", async () => {
  const blog = await serveFiles({
    ...files,
    "articles/e.md": post({ title: "E" }, "Text ![](e.png)"),
    "articles/e.png": "x",
  });
  const page = await blog.text("/article/e");
  expect(page).toContain('<link rel="canonical" href="https://example.com/article/e">');
  expect(page).toContain('<meta property="og:image" content="https://example.com/article/e.png">');
  expect(page).toContain('<link rel="alternate" type="application/atom+xml" title="Tea notes" href="/atom.xml">');
  expect(JSON.parse(/ld\+json">(.*)<\/script>/.exec(page)[1])).toMatchObject({ "@type": "BlogPosting", headline: "E" });
});

test.each(["default", "folio", "slate"])(
  "in %s, a list names its page, its categories' titles and its posts' languages",
  async (theme) => {
    const blog = await serveFiles({
      "config.yml": `title: Blog\ntheme: ${theme}\nperPage: 1`,
      "articles/x/_index.md": post({ title: "Hot drinks" }),
      "articles/x/a.md": post({ lang: "ar", date: "2020-01-02" }, "شاي 1, 2."),
      "articles/b.md": post({ date: "2020-01-01" }),
    });
    expect(await blog.text("/page/2")).toContain("<title>Page 2 of 2 · Blog</title>");
    expect((await blog.json("/")).articles[0]).toMatchObject({ category: "x", categoryTitle: "Hot drinks" });
    const page = await blog.text("/");
    expect(page).toMatch(/p-summary" lang="ar" dir="rtl">(<p>)?شاي/);
    expect(page).not.toContain('/category/x">x<');
  },
);

test("French pages lead to French forms, unless the link is to a part or to the post's own translation", async () => {
  const blog = await serveFiles({
    "config.yml": "languages: [en, fr]\nmenu: [{title: About, url: /about}, {title: Shop, url: /shop}]",
    ...Object.fromEntries(
      ["a", "tea", "tea.fr", "rice", "_pages/about", "_pages/about.fr", "_pages/shop"].map((name) => [
        `articles/${name}.md`,
        "## Part",
      ]),
    ),
    "articles/a.fr.md": "[1](tea.md) [2](rice.md) [3](tea.md#part) [4](a.md) [5](/article/tea)",
  });
  const { menu, article } = await blog.json("/fr/article/a");
  expect(menu.map(({ url }) => url)).toEqual(["/fr/about", "/shop"]);
  expect(article.html.match(/(?<=href=")[^"]*/g)).toEqual([
    "/fr/article/tea",
    "/article/rice",
    "/article/tea#part",
    "/article/a",
    "/article/tea",
  ]);
});
