import { expect, test } from "vitest";
import { plain } from "../../images/photos.js";
import { serve, serveFiles } from "../../support/blog.js";
import { problemsOf } from "../../support/command.js";
import { newRepo, post } from "../../support/repo.js";

const png = (width, height) => plain(width, height).png().toBuffer();
const dot = await png(1, 1);

const files = {
  "config.yml": "url: https://example.com/blog/\npermalink: /:year/:slug/\nstatic:\n  /img: assets",
  "assets/logo.png": dot,
  "articles/b/other.md": post({ title: "Other post" }, "## Part"),
  "articles/b/bundle/index.md": "Text.",
  "articles/b/_index.md": "Introduction.",
  "articles/a/cat.png": await png(400, 300),
  "articles/a/post/own.png": dot,
  "articles/attachments/my dog.png": dot,
  "articles/_pages/about.md": "Text.",
};
const blogWith = (body, more) => serveFiles({ ...files, ...more, "articles/a/post.md": body });
const addressesIn = (html) => [...html.matchAll(/ (?:href|src|srcset)="([^"]*)"/g)].map((match) => match[1]);

test("links that work on GitHub, in Obsidian, Zola or Hexo lead to the site's URLs", async () => {
  const expected = {
    "[x](../b/other.md#part)": "/blog/2024/other/#part",
    "[x](../b/other)": "/blog/2024/other/",
    "[x](/articles/b/other.md)": "/blog/2024/other/",
    "[x](@/b/other.md)": "/blog/2024/other/",
    "[x](../b/bundle/)": "/blog/2024/bundle/",
    "[x](../b/_index.md)": "/blog/category/b",
    "[x](../_pages/about.md)": "/blog/about",
    "[x](../other/)": "/blog/2024/other/",
    "[x](/tags?a=1)": "/blog/tags?a=1",
    "[x](/blog/about)": "/blog/about",
    "[x](//other.example/a)": "//other.example/a",
    "[[Other post]]": "/blog/2024/other/",
    "[[b/other#Part|label]]": "/blog/2024/other/#part",
    "![[my dog.png]]": "/blog/article/attachments/my%20dog.png",
    "![](own.png)": "/blog/article/a/post/own.png",
    "![](/img/logo.png)": "/blog/img/logo.png",
    "![](../../assets/logo.png)": "/blog/img/logo.png",
    '<img srcset="cat.png 2x">': "/blog/article/a/cat.png 2x",
  };
  const blog = await blogWith(Object.keys(expected).join(" "));
  const { html, summary } = (await blog.json("/blog/2024/post/")).article;
  expect(addressesIn(html)).toEqual(Object.values(expected));
  expect(summary).toBe(html.replace('"eager" fetchpriority="high"', '"lazy"'));
  expect(await problemsOf(blog.repo)).toEqual([]);
});

test("feeds have absolute URLs", async () => {
  const blog = await blogWith("![](cat.png) [x](#part)\n\n## Part");
  const item = (await blog.json("/blog/feed.json")).items.find(({ title }) => title === "post");
  const urls = ["https://example.com/blog/article/a/cat.png", "https://example.com/blog/2024/post/#part"];
  expect(addressesIn(item.content_html)).toEqual(urls);
  for (const feed of ["feed.xml", "atom.xml"])
    for (const url of urls) expect(await blog.text(`/blog/${feed}`)).toContain(`"${url}"`);
});

test("a local image gets its size, and loads lazily unless it is the first", async () => {
  const blog = await blogWith("![A cat](cat.png) ![[cat.png|320]] ![](https://other.example/a.png)");
  expect((await blog.json("/2024/post/")).article.html.match(/<img[^>]*>/g)).toEqual([
    '<img src="/blog/article/a/cat.png" alt="A cat" width="400" height="300" loading="eager" fetchpriority="high">',
    '<img src="/blog/article/a/cat.png" alt="cat" width="320" height="240" loading="lazy">',
    '<img src="https://other.example/a.png" alt="">',
  ]);
});

test("a link to a draft looks just like one to nothing, until the draft is published", async () => {
  const body = "[x](plan.md) [[plan]] [[plan|y]] ![](plan/map.png)";
  const withNothing = await blogWith(body);
  const blog = await blogWith(body, {
    "articles/a/plan.md": post({ draft: true }),
    "articles/a/plan/map.png": dot,
  });
  const html = async (blog) => (await blog.json("/2024/post/")).article.html;
  expect(await html(blog)).toBe('<p><a>x</a> [[plan]] y <img src="plan/map.png" alt=""></p>\n');
  expect(await html(withNothing)).toBe(await html(blog));
  expect(await problemsOf(blog.repo)).toHaveLength(4);

  blog.repo.commit({ "articles/a/plan.md": "Out now." });
  await blog.reload();
  expect(addressesIn(await html(blog))).toEqual([...Array(3).fill("/blog/2024/plan/"), "/blog/article/a/plan/map.png"]);
});

test("a link to a file that has moved still leads to the post", async () => {
  const repo = newRepo({ "articles/a.md": "[x](b.md)", "articles/b.md": "Text." });
  repo.move("articles/b.md", "articles/x/c.md");
  expect(addressesIn((await (await serve(repo)).article("a")).html)).toEqual(["/article/x/c"]);
});

test("links from before a post's move still work, in its old versions too", async () => {
  const repo = newRepo({
    "articles/x/a.md": "![](p.png) [o](o.md)",
    "articles/x/o.md": "Other.",
    "articles/x/p.png": dot,
  });
  const first = repo.head();
  repo.move("articles/x/a.md", "articles/a.md");
  const { article } = await (await serve(repo)).json(`/${first}/a`);
  expect(addressesIn(article.html)).toEqual(["/article/x/p.png", "/article/x/o"]);
});

test("a file that a page's JSON hides is a problem", async () => {
  const repo = newRepo({ "articles/chart.md": "Text.", "articles/chart.json": "{}" });
  expect(await problemsOf(repo)).toMatchObject([
    { file: "articles/chart.json", message: expect.stringContaining("rename it") },
  ]);
});
