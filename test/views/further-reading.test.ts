import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { newRepo, post } from "../support/repo.js";

const titles = (links) => links.map(({ title }) => title);
const day = (number) => new Date(Date.UTC(2020, 0, number)).toISOString();

test("a series runs by its order, then by date, and counts only listed posts", async () => {
  const blog = await serveFiles({
    "articles/second.md": post({ date: day(1), series: "Clay pots", series_order: 10 }),
    "articles/first.md": post({ date: day(2), series: "[Clay pots, C++]", series_weight: 2 }),
    "articles/third.md": post({ date: day(3), series: "clay Pots" }),
    "articles/fourth.md": post({ date: day(4), series: "Clay pots" }),
    "articles/quiet.md": post({ series: "Clay pots", series_order: 1, unlisted: true }),
    "articles/sharp.md": post({ series: '"C#"' }),
    "articles/alone.md": post({ series: false }),
  });
  const { series } = await blog.article("second");
  expect(series).toMatchObject({ name: "Clay pots", url: "/series/clay-pots", position: 2, total: 4 });
  expect(series.articles[0]).toEqual({ title: "first", url: "/article/first", date: day(2) });
  expect(titles([series.previous, series.next])).toEqual(["first", "third"]);
  expect(await blog.text("/article/second")).toContain("Part 2 of 4");
  expect(await blog.titles(series.url)).toEqual(["first", "second", "third", "fourth"]);
  expect(titles((await blog.json(`${series.url}/feed.json`)).items)).toEqual(["fourth", "third", "first", "second"]);
  expect((await blog.article("quiet")).series).toMatchObject({ position: null, total: 4, next: null });
  expect((await blog.article("alone")).series).toBeNull();
  expect(await blog.titles("/series/c%2B%2B")).toEqual(["first"]);
  expect(await blog.titles((await blog.article("sharp")).series.url)).toEqual(["sharp"]);
});

test("related posts share rare tags or a link, and a new post changes few of them", async () => {
  const common = Array.from({ length: 30 }, (_, n) => [`articles/p${n}.md`, post({ date: day(n + 1), tags: "food" })]);
  const repo = newRepo({
    ...Object.fromEntries(common),
    "articles/tea.md": post({ date: day(100), tags: "food, tea" }, "[a](far.md) [b](quiet.md) [c](/about)"),
    "articles/green.md": post({ date: day(-100), tags: "food, tea" }),
    "articles/far.md": post({ date: day(-200) }),
    "articles/quiet.md": post({ tags: "tea", unlisted: true }, "[a](tea.md)"),
    "articles/stranger.md": post({ tags: "other" }),
    "articles/_pages/about.md": post({ tags: "tea" }),
  });
  const blog = await serve(repo);
  const related = async (name) => titles((await blog.article(name)).related);
  expect(await related("tea")).toEqual(["green", "far", "p29", "p28"]);
  expect(await related("far")).toEqual(["tea"]);
  expect(await related("quiet")).toEqual(["tea", "green"]);
  expect(await related("stranger")).toEqual([]);

  const ofAll = () => Promise.all(common.map(async (_, n) => String(await related(`p${n}`))));
  const before = await ofAll();
  repo.commit({ "articles/new.md": post({ date: day(31), tags: "food" }) });
  await blog.reload();
  expect((await ofAll()).flatMap((now, n) => (now === before[n] ? [] : n))).toEqual([28, 29]);
});

test("backlinks know every way to link to a post, and follow edits and moves", async () => {
  const linking = {
    file: "[a](drinks/2020-01-01-tea.md#pot) twice [b](/article/drinks/tea)",
    url: "[a](/blog/article/drinks/tea/)",
    full: "<https://example.com/blog/article/drinks/tea>",
    wiki: "[[Green tea]]",
    alias: "[a](/chai.html)",
  };
  const others = { code: "`[a](/article/drinks/tea)`", comment: "<!-- [[tea]] -->", namesake: "[a](meals/tea.md)" };
  const files = Object.entries({ ...linking, ...others }).map(([name, body], n) => [
    `articles/${name}.md`,
    post({ date: day(20 - n) }, body),
  ]);
  const tea = (more) => post({ title: "Green tea", aliases: "[/chai.html]", ...more }, "[Itself](/chai.html)");
  const repo = newRepo({
    ...Object.fromEntries(files),
    "config.yml": "url: https://example.com/blog",
    "articles/drinks/2020-01-01-tea.md": tea(),
    "articles/meals/tea.md": "Scones.",
    "articles/quiet.md": post({ unlisted: true }, linking.wiki),
  });
  const blog = await serve(repo);
  const backlinks = async (name) => titles((await blog.article(name)).backlinks);
  expect(await backlinks("drinks/tea")).toEqual(Object.keys(linking));
  expect(await backlinks("meals/tea")).toEqual(["namesake"]);

  repo.move("articles/drinks/2020-01-01-tea.md", "articles/sencha.md");
  repo.commit({ "articles/wiki.md": "No link.", "articles/code.md": post({ date: day(1) }, "[[sencha]]") });
  await blog.reload();
  expect(await backlinks("sencha")).toEqual(["file", "url", "full", "alias", "code"]);
});

test("under an engine, its tags link and its comments do not", async () => {
  const link = "[a]({% post_url 2020-01-01-tea %})";
  const repo = newRepo({
    "_config.yml": "title: Pots",
    "_posts/2020-01-01-tea.md": post({ title: "Tea", published: false }),
    "_posts/2020-01-02-a.md": post({ title: "A" }, link),
    "_posts/2020-01-03-b.md": post({ title: "B" }, `{% comment %}${link}{% endcomment %}`),
  });
  const blog = await serve(repo);
  expect((await blog.json("/2020/01/02/a.html")).article.related).toEqual([]);
  repo.commit({ "_posts/2020-01-01-tea.md": post({ title: "Tea" }) });
  await blog.reload();
  expect(titles((await blog.json("/2020/01/01/tea.html")).article.backlinks)).toEqual(["A"]);
});

test("each language has its own authors, series, related posts and way to subscribe", async () => {
  const meta = { author: "Ann", series: "Pots", tags: "clay" };
  const blog = await serveFiles({
    "config.yml": "languages: [en, fr]",
    ...Object.fromEntries(["a", "b", "c", "a.fr", "b.fr"].map((name) => [`articles/${name}.md`, post(meta)])),
  });
  const { article, subscribeUrl } = await blog.json("/fr/article/a");
  expect(article).toMatchObject({
    authors: [{ url: "/fr/author/ann" }],
    series: { url: "/fr/series/pots", total: 2 },
    related: [{ url: "/fr/article/b" }],
  });
  expect((await blog.json("/fr/author/ann")).languages.map(({ url }) => url)).toEqual([
    "/author/ann",
    "/fr/author/ann",
  ]);
  const { title, formats, sections } = await blog.json(subscribeUrl);
  expect(title).toBe("S’abonner");
  expect(formats[0].address).toMatch(/^http.*\/fr\/feed\.xml$/);
  const feeds = sections.flatMap(({ lists }) => lists.map(({ address }) => new URL(address).pathname));
  expect(feeds).toEqual(["/fr/series/pots/feed.xml", "/fr/author/ann/feed.xml", "/fr/tag/clay/feed.xml"]);
  for (const feed of feeds) expect(await blog.text(feed)).toContain("/fr/article/b");
});
