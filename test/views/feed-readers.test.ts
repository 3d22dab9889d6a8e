import { execFileSync } from "node:child_process";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { serve, serveFiles, sharedBlog } from "../support/blog.js";
import { findFeedparser } from "../support/programs.js";
import { newRepo, png, post } from "../support/repo.js";
import { textsAt } from "../support/xml.js";

function fullBlog() {
  const repo = newRepo();
  const meta = {
    title: "Pots & <pans>",
    image: "pot.png",
    authors: "[Ada, Bo]",
    tags: "[clay]",
    series: "Kiln",
    audio: "https://example.com/a.mp3",
  };
  repo.commit({
    "config.yml": "url: https://example.com/blog/\nlogo: /logo.png\nlanguages: [en, fr]",
    "static/logo.png": png(88, 88),
    "articles/x/pot.png": png(400, 300),
    "articles/x/a.md": post({ ...meta, date: "2020-01-03" }, "One ]]> \v $x^2$\n\n```mermaid\ngraph LR\nA --> B\n```"),
    "articles/x/a.fr.md": post({ ...meta, feedId: "ancien 12" }, "Un."),
  });
  repo.commit(
    { "articles/x/b.md": post({ date: "2020-01-02" }) },
    { message: "Add\n\nCo-authored-by: Cy <cy@example.com>" },
  );
  repo.commit(
    { "articles/x/b.md": post({ date: "2020-01-02" }, "More text.") },
    { message: "Fix\n\nCorrection: More." },
  );
  return repo;
}
const shared = sharedBlog(fullBlog);

const feedparserPython = findFeedparser();
const parse = `
import feedparser, json, sys
def read(text):
    parsed = feedparser.parse(text.encode())
    entries = [{"id": e.id, "title": e.title, "authors": [a["name"] for a in e.authors],
                "image": next((m["url"] for m in e.get("media_content", [])), None)} for e in parsed.entries]
    logo = parsed.feed.get("logo") or parsed.feed.get("image", {}).get("href")
    return {"error": str(parsed.get("bozo_exception", "")), "version": parsed.version, "logo": logo, "entries": entries}
print(json.dumps([read(text) for text in json.load(sys.stdin)]))`;

test.skipIf(!feedparserPython)(
  "feedparser reads every feed, with the authors, pictures and ids that the JSON one has",
  async () => {
    const blog = await shared();
    const roots = [];
    for (const edition of ["", "/fr"]) {
      const { sections } = await blog.json(`/blog${edition}/subscribe`);
      roots.push(
        `/blog${edition}`,
        `/blog${edition}/changes`,
        ...sections.flatMap(({ lists }) => lists.map(({ url }) => url)),
      );
    }
    expect(roots.length).toBeGreaterThan(14);
    for (const root of roots) {
      const texts = [await blog.text(`${root}/feed.xml`), await blog.text(`${root}/atom.xml`)];
      const [rss, atom] = JSON.parse(execFileSync(feedparserPython, ["-c", parse], { input: JSON.stringify(texts) }));
      const { items, icon: logo } = await blog.json(`${root}/feed.json`);
      const entries = items.map(({ id, authors, image = null }) => ({
        id,
        authors: authors.map(({ name }) => name),
        image,
      }));
      expect(logo).toBe("https://example.com/blog/logo.png");
      expect(rss, root).toMatchObject({ error: "", version: "rss20", logo, entries });
      const inAtom = entries.map((entry) => ({ ...entry, id: entry.id.replace("ancien 12", "urn:guid:ancien%2012") }));
      expect(atom, root).toMatchObject({ error: "", version: "atom10", logo, entries: inAtom });
    }
  },
);

test("an item has its picture and each author, and its diagram needs no stylesheet", async () => {
  const [a, b] = (await (await shared()).json("/blog/feed.json")).items;
  expect(a).toMatchObject({
    image: "https://example.com/blog/article/x/pot.png",
    authors: [{ name: "Ada" }, { name: "Bo" }],
  });
  expect(b.authors).toEqual([{ name: "Test Author" }, { name: "Cy" }]);
  expect(a.content_html).not.toMatch(/var\(|color-mix|currentColor/);
  const drawing = /<svg.*<\/svg>/s.exec(a.content_html)[0].replace(/<style>.*<\/style>/s, "");
  const { channels } = await sharp(Buffer.from(drawing)).flatten({ background: "black" }).stats();
  expect([channels[0].mean > 230, channels[0].min < 120]).toEqual([true, true]);
});

test("a post can keep out of every feed, and is not counted among the newest", async () => {
  const out = (key) => post({ [key]: false, tags: "t", date: "2021-01-01" });
  const blog = await serveFiles({
    "config.yml": "feed: {limit: 1}",
    ...Object.fromEntries(["feed", "rss", "include_in_feeds"].map((key) => [`articles/${key}.md`, out(key)])),
    "articles/a.md": post({ tags: "t", date: "2020-01-01", feed: "mine" }),
  });
  for (const path of ["/feed.xml", "/tag/t/feed.xml"])
    expect(textsAt(await blog.text(path), "item/title")).toEqual(["a"]);
  expect(await blog.titles()).toHaveLength(4);
});

describe("feed.ids: url", () => {
  const ids = "url: https://example.com\nfeed: {ids: url}";
  test.each([
    ["donabe", { "config.yml": ids, "articles/tea.md": "Tea." }, "https://example.com/article/tea"],
    [
      "Hugo",
      { "hugo.toml": 'title = "T"', "content/posts/tea.md": post({ date: "2020-01-02" }) },
      "https://example.com/posts/tea/",
    ],
    [
      "Jekyll",
      { "_config.yml": "title: T", "_posts/2020-01-02-tea.md": post({ title: "T" }) },
      "https://example.com/2020/01/02/tea",
    ],
    ["Jekyll", { "_config.yml": "title: T", "_posts/2020-01-02-tea.md": post({ guid: "x?p=1" }) }, "x?p=1"],
    [
      "Pelican",
      { "pelicanconf.py": 'PATH = "content"', "content/t.md": "Title: Tea\nDate: 2020-01-02\n\nT." },
      "tag:example.com,2020-01-02:/tea.html",
    ],
  ])("gives the id that %s did", async (engine, files, id) => {
    const blog = await serveFiles({
      ...files,
      ...(engine !== "donabe" && { "donabe.yml": `${ids}\nengine: ${engine.toLowerCase()}` }),
    });
    expect(textsAt(await blog.text("/feed.xml"), "item/guid")).toEqual([id]);
    expect(blog.logged.join()).not.toContain("ids: url");
  });

  test("is advised for a moved blog, and another value is warned of", async () => {
    const moved = await serveFiles({ "_config.yml": "title: T", "_posts/2020-01-02-tea.md": post({ title: "T" }) });
    expect(moved.logged.join()).toContain('write "feed: {ids: url}" and "engine: jekyll" in donabe.yml');
    expect((await serveFiles({ "config.yml": "feed:\n  ids: guid" })).logged.join()).toContain("config.yml:2");
  });
});

test("If-Modified-Since gets 304 until anything in the feed changes, a withdrawal included", async () => {
  const blog = await serve(newRepo({ "articles/a.md": "A.", "articles/b.md": "B." }));
  const modified = async () => (await blog.get("/feed.xml")).headers["last-modified"];
  const status = async (since, more = {}) =>
    (await blog.get("/feed.xml").set({ "If-Modified-Since": since, ...more })).status;
  const first = await modified();
  blog.repo.commit({ "articles/_pages/about.md": post({ menu: false }) });
  await blog.reload();
  expect([await status(first), await status(first, { "If-None-Match": '"other"' }), await status("soon")]).toEqual([
    304, 200, 200,
  ]);
  const fetchedAt = new Date().toUTCString();
  blog.repo.write({ "articles/b.md": post({ draft: true }) });
  await blog.reload();
  expect([await status(first), await status(fetchedAt), await status("Fri, 01 Jan 2999 00:00:00 GMT")]).toEqual([
    200, 200, 200,
  ]);
  expect(await status(await modified())).toBe(304);
});
