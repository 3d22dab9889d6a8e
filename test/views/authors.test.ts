import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { crawl } from "../support/crawl.js";
import { newRepo, png, post } from "../support/repo.js";

const namesOn = async (blog, name) => (await blog.article(name)).authors.map((author) => author.name);

test("each author has a paged list with feeds, filled from the config", async () => {
  const blog = await serveFiles({
    "config.yml": `url: https://example.com/blog
perPage: 1
authors:
  ann lee: {bio: Cooks <b>slowly</b>, image: ann.png, url: "https://example.com/ann"}
  Bo: {url: "javascript:alert(1)", image: missing.png}`,
    "articles/ann.png": png(96, 96),
    "articles/a.md": post({ date: "2024-01-01", author: "Ann Lee" }),
    "articles/b.md": post({ date: "2024-01-02", authors: "[ANN LEE, {name: Bo}]" }),
    "articles/c.md": post({ author: "Lee, Jr." }),
    "articles/d.md": post({ authors: "Lee, Jr.; Zoë O’Neil <zoe@example.com>" }),
    "articles/quiet.md": post({ unlisted: true, authors: "Bo, Nobody Else" }),
  });
  expect(await blog.article("b")).toMatchObject({
    author: "ANN LEE, Bo",
    authors: [
      { name: "ANN LEE", url: "/blog/author/ann-lee" },
      { name: "Bo", url: "/blog/author/bo" },
    ],
  });
  expect(await namesOn(blog, "d")).toEqual(["Lee, Jr.", "Zoë O’Neil"]);
  expect((await blog.article("quiet")).authors[1]).toEqual({ name: "Nobody Else", url: null });
  expect(await blog.text("/article/b")).toContain(' rel="author" href="/blog/author/bo">Bo</a>');

  expect(await blog.json("/author/ann-lee.json")).toMatchObject({
    view: "author",
    title: "Ann Lee",
    author: { bio: "Cooks <b>slowly</b>", image: { url: "/blog/article/ann.png" }, website: "https://example.com/ann" },
    pagination: { total: 2, next: "/blog/author/ann-lee/page/2" },
  });
  expect(await blog.text("/author/ann-lee")).toContain("Cooks &lt;b&gt;slowly");
  expect(await blog.titles("/author/ann-lee/page/2")).toEqual(["a"]);
  expect(await blog.json("/author/bo")).toMatchObject({
    author: { website: null, image: null },
    pagination: { total: 1 },
  });
  expect(await blog.titles(`/author/${encodeURIComponent("zoë-oneil")}`)).toEqual(["d"]);
  for (const feed of ["feed.xml", "atom.xml", "feed.json"])
    expect(await blog.text(`/author/bo/${feed}`)).toContain("https://example.com/blog/article/b");
  expect(await blog.text("/sitemap.xml")).toContain("/blog/author/lee-jr<");
  for (const path of ["/author", "/author/nobody-else", "/author/bo/page/2"]) expect(await blog.status(path)).toBe(404);
});

test("git names the authors and co-authors, through .mailmap and without their addresses", async () => {
  const repo = newRepo({ ".mailmap": "Ann Lee <ann@example.com>\nBo Berg <bo@example.com>\n" });
  const signed = (...people) => ({
    author: "annie <ann@example.com>",
    message: `Write\n\n${people.map((person) => `co-authored-by: ${person}`).join("\n")}`,
  });
  const others = ["cy@example.com <cy@example.com>", "Di", "<nameless@example.com>", "tool[bot] <tool@example.com>"];
  repo.commit(
    { "articles/a.md": "A.", "articles/stated.md": post({ author: "Eve" }) },
    signed("bob <BO@example.com>", "A. <ann@example.com>", ...others),
  );
  repo.commit({ "articles/b.md": post({ draft: true }) }, signed("Drafter <drafter@example.com>"));
  repo.commit({ "articles/b.md": "B.", "articles/a.md": "A, edited." }, signed("Di <di@example.com>"));
  const blog = await serve(repo);
  expect((await blog.article("a")).author).toBe("Ann Lee");
  expect(await namesOn(blog, "a")).toEqual(["Ann Lee", "Bo Berg", "cy", "Di"]);
  expect(await namesOn(blog, "b")).toEqual(["Ann Lee", "Di"]);
  expect(await namesOn(blog, "stated")).toEqual(["Eve"]);
  for (const [path, { text }] of await crawl(blog.url, ["/", "/index.json", "/subscribe"]))
    expect(text, path).not.toMatch(/@example|drafter/i);

  repo.commit({ ".mailmap": "Bo Borg <bo@example.com>\n", "config.yml": "author: The Cook" });
  await blog.reload();
  expect(await namesOn(blog, "a")).toEqual(["The Cook", "Bo Borg", "A.", "cy", "Di"]);
});

test("authors of another shape reach the theme as written, with a warning", async () => {
  const blog = await serveFiles({ "config.yml": "authors: [Ann]", "articles/a.md": post({ author: "Ann" }) });
  expect(await blog.json("/author/ann")).toMatchObject({ config: { authors: ["Ann"] }, author: { bio: null } });
  expect(blog.logged.join()).toContain("authors is only passed on to the theme");
});
