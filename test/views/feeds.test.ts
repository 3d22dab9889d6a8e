import { decodeHTML } from "entities";
import { expect, test } from "vitest";
import { serveFiles, sharedBlog } from "../support/blog.js";
import { newRepo, post } from "../support/repo.js";
import { elementsOf, textsAt } from "../support/xml.js";

test("feeds are well-formed whatever a post holds, and its title is text in each", async () => {
  const title = "a ]]> b ]]> c & <i> &amp;";
  // A post's title and author are decoded once.
  const typed = `"${title.replace("&amp;", "&amp;amp;")}"`;
  const blog = await serveFiles({
    "config.yml": `title: "${title}"\nhtml: allow`,
    "articles/a.md": post(
      { title: typed, author: typed, tags: `["${title}"]` },
      "One \v two \uffff <div>]]> ]]></div>",
    ),
  });
  const [rss, atom] = [await blog.text("/feed.xml"), await blog.text("/atom.xml")];
  for (const path of ["channel/title", "item/title", "item/dc:creator", "item/category"])
    expect(textsAt(rss, path), path).toEqual([title]);
  for (const path of ["feed/title", "entry/author/name"]) expect(textsAt(atom, path), path).toEqual([title]);
  const inAtom = (name) => elementsOf(atom).find(({ path }) => path === `feed/entry/${name}`);
  expect(inAtom("title")).toMatchObject({ attributes: { type: "html" }, text: expect.not.stringContaining("<") });
  expect(decodeHTML(inAtom("title").text)).toBe(title);
  expect(inAtom("category").attributes.term).toBe(title);
  expect(decodeHTML(textsAt(rss, "content:encoded")[0])).toContain("]]> ]]>");
  expect((await blog.json("/feed.json")).items[0]).toMatchObject({ title, tags: [title], authors: [{ name: title }] });
  expect(rss).toContain("c &#x26; &#x3C;i&#x3E; &#x26;amp;</title>");
});

test("an empty blog's feeds are valid, and its RSS claims no date", async () => {
  const blog = await serveFiles({ "config.yml": "title: Tea\nculture: fr" });
  expect(textsAt(await blog.text("/feed.xml"), "channel/lastBuildDate")).toEqual([]);
  expect(textsAt(await blog.text("/atom.xml"), "feed/updated")).toHaveLength(1);
  expect(await blog.json("/feed.json")).toMatchObject({
    version: "https://jsonfeed.org/version/1.1",
    authors: [{ name: "Tea" }],
    language: "fr",
    items: [],
  });
});

test("a guid that is no URI stays as it is in RSS and JSON, and is made one for Atom", async () => {
  const blog = await serveFiles({ "_config.yml": "title: Tea", "_posts/2020-01-02-a.md": post({ guid: "post 12" }) });
  expect(textsAt(await blog.text("/feed.xml"), "item/guid")).toEqual(["post 12"]);
  expect((await blog.json("/feed.json")).items[0].id).toBe("post 12");
  expect(textsAt(await blog.text("/atom.xml"), "entry/id")).toEqual(["urn:guid:post%2012"]);
});

const files = {
  "config.yml": "url: https://example.com\nfeed:\n  limit: 2",
  "articles/x/a.md": post({ date: "2024-03-01", tags: "t" }, "Start.\n\nThe full text."),
  "articles/x/b.md": post({ date: "2023-01-01" }),
  "articles/c.md": post({ date: "2022-01-01", tags: "t" }),
  "articles/_pages/about.md": "Text.",
};
const smallBlog = sharedBlog(() => newRepo(files));

test.each([
  ["", ["x/a", "x/b"]],
  ["/tag/t", ["x/a", "c"]],
  ["/category/x", ["x/a", "x/b"]],
])("the feeds below %j have the full text of the newest posts", async (prefix, names) => {
  const blog = await smallBlog();
  const urls = names.map((name) => `https://example.com/article/${name}`);
  const rss = await blog.get(`${prefix}/feed.xml`).expect("Content-Type", "application/rss+xml; charset=utf-8");
  const atom = await blog.get(`${prefix}/atom.xml`).expect("Content-Type", "application/atom+xml; charset=utf-8");
  const json = await blog.json(`${prefix}/feed.json`);
  expect(textsAt(rss.text, "item/link")).toEqual(urls);
  expect(json).toMatchObject({
    feed_url: `https://example.com${prefix}/feed.json`,
    items: urls.map((url) => ({ url })),
  });
  for (const text of [rss.text, atom.text, json.items[0].content_html]) expect(text).toContain("The full text.");
  expect(textsAt(atom.text, "entry/id")).toEqual(textsAt(rss.text, "item/guid"));
  expect(textsAt(atom.text, "feed/updated")).toEqual(["2024-03-01T00:00:00.000Z"]);
});

test("the sitemap lists every public page, and robots.txt names it unless the blog has its own", async () => {
  const blog = await smallBlog();
  const paths = textsAt(await blog.text("/sitemap.xml"), "url/loc").map((url) =>
    url.replace("https://example.com", ""),
  );
  expect(paths.sort()).toEqual([
    "/",
    "/about",
    "/archives",
    "/article/c",
    "/article/x/a",
    "/article/x/b",
    "/author/test-author",
    "/categories",
    "/category/x",
    "/subscribe",
    "/tag/t",
    "/tags",
  ]);
  expect(await blog.status("/sitemap-1.xml")).toBe(404);
  expect(await blog.text("/robots.txt")).toContain("Sitemap: https://example.com/sitemap.xml");
  expect(await (await serveFiles({ "static/robots.txt": "Mine" })).text("/robots.txt")).toBe("Mine");
});
