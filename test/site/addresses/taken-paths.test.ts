import { expect, test } from "vitest";
import { serveFiles } from "../../support/blog.js";
import { post } from "../../support/repo.js";

test("an author's or a series' page gives way to whatever is at its URL", async () => {
  const blog = await serveFiles({
    "config.yml": "static:\n  /: public",
    "articles/a.md": post({ authors: "[Page, Alias, File, Feed, Theme, Quiet, Draft]", series: "Pots" }),
    "articles/b.md": post({ author: "Page", permalink: "/author/page/", aliases: "[/author/alias, /series/pots]" }),
    "articles/quiet.md": post({ permalink: "/author/quiet", unlisted: true }),
    "articles/draft.md": post({ permalink: "/author/draft", draft: true }),
    "public/author/file/index.html": "A file",
    "public/author/feed/feed.xml": "A feed",
    "themes/default/templates/pages/author/theme.liquid": "A theme's page",
  });
  expect((await blog.json("/author/page/")).view).toBe("article");
  for (const path of ["/author/alias", "/series/pots"]) expect(await blog.location(path)).toBe("/author/page/");
  expect(await blog.text("/author/file/")).toBe("A file");
  expect(await blog.text("/author/feed/feed.xml")).toBe("A feed");
  expect(await blog.text("/author/theme")).toContain("A theme's page");
  const { authors, series } = await blog.article("a");
  expect(authors.map(({ url }) => url)).toEqual(["/author/page/", null, null, null, null, null, "/author/draft"]);
  expect(series).toMatchObject({ url: null, total: 1 });
  expect(await blog.text("/sitemap.xml")).not.toMatch(/author\/(alias|file|feed|quiet)|series/);
});

test.each([
  ["a page", { "articles/_pages/subscribe.md": "Mine." }, 200],
  ["an article of that name", { "articles/subscribe.md": "Mine." }, 301],
  ["a file", { "config.yml": "static:\n  /: public", "public/subscribe/index.html": "Mine." }, 301],
])("/subscribe gives way to %s, and the feed link leads to the feed", async (_what, files, status) => {
  const blog = await serveFiles({ "articles/a.md": "Text.", ...files });
  expect(await blog.status("/subscribe")).toBe(status);
  expect((await blog.get("/subscribe").redirects(1)).text).toContain("Mine.");
  expect(await blog.text("/")).toContain('<a href="/feed.xml">');
});
