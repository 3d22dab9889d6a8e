import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serveFiles, sharedBlog } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { newRepo, png, post, tempDir } from "../support/repo.js";

const files = {
  "config.yml": "url: https://example.com/blog/\nlanguages: [en, fr]\nperPage: 1",
  "articles/drinks/tea.md": post({ title: "Tea", tags: "hot", date: "2024-03-14" }, "Boil water. [[cake]]"),
  "articles/drinks/tea.fr.md": post(
    { title: "Thé", tags: "chaud", date: "2024-03-14" },
    "Bouillir l’eau.[^1] [[cake]] ![](pot.png)\n\n[^1]: Oui.",
  ),
  "articles/drinks/tea/pot.png": png(2, 2),
  "articles/cake.md": post({ title: "Cake", date: "2024-01-01" }),
  "articles/cake.fr.md": post({ title: "Gâteau", date: "2024-01-01" }),
  "articles/bread.en.md": post({ title: "Bread", date: "2023-01-01" }),
  "articles/bread.fr.md": post({ title: "zebra", draft: true }),
  "articles/soon.fr.md": post({ title: "zebra", draft: true }),
  "articles/soon/zebra.png": "zebra",
  "articles/_pages/about.md": "# About",
  "articles/_pages/about.fr.md": "# À propos",
  "articles/_index.fr.md": "Bienvenue.",
};
const bilingualBlog = sharedBlog(() => newRepo(files));

test("each language has its own lists, tags, feeds, search, words and dates", async () => {
  const blog = await bilingualBlog();
  expect([await blog.titles("/archives"), await blog.titles("/fr/archives")]).toEqual([
    ["Tea", "Cake", "Bread"],
    ["Thé", "Gâteau"],
  ]);
  expect(await blog.json("/fr/")).toMatchObject({
    ...{
      lang: "fr",
      url: "/blog/fr/",
      home: "/blog/fr/",
      searchUrl: "/blog/fr/search",
      introduction: "<p>Bienvenue.</p>\n",
    },
    menu: [{ title: "À propos", url: "/blog/fr/about" }],
    pagination: { next: "/blog/fr/page/2" },
  });
  expect((await blog.json("/fr/tags")).tags).toEqual([{ name: "chaud", url: "/blog/fr/tag/chaud", count: 1 }]);
  expect(
    await Promise.all(["/tag/chaud", "/fr/tag/hot", "/fr/page/3", "/article/soon/zebra.png"].map(blog.status)),
  ).toEqual([404, 404, 404, 404]);
  expect(await blog.json("/fr/feed.json")).toMatchObject({
    language: "fr",
    feed_url: "https://example.com/blog/fr/feed.json",
    items: [{ title: "Thé" }, { title: "Gâteau" }],
  });
  expect([await blog.titles("/search?q=bo"), await blog.titles("/fr/search?q=bo")]).toEqual([["Tea"], ["Thé"]]);

  const page = await blog.text("/fr/article/drinks/tea");
  for (const part of [
    '<html lang="fr"',
    "jeudi 14 mars 2024",
    'href="/blog/fr/archives"',
    'href="/blog/fr/article/cake"',
    'aria-label="Notes',
  ])
    expect(page).toContain(part);
  expect(await blog.location("/article/drinks/tea.fr")).toBe("/blog/fr/article/drinks/tea");

  const pages = await crawl(blog.url, ["/blog/", "/blog/sitemap.xml"]);
  expect(brokenIn(pages)).toEqual([]);
  expect([...pages].filter(([, { text }]) => text.includes("zebra"))).toEqual([]);
  expect(pages.get("/blog/sitemap.xml").text).toContain("/blog/fr/tag/chaud<");
  expect((await blog.json("/healthz")).articles).toBe(5);
});

test("translations link to each other, in the export too", async () => {
  const blog = await bilingualBlog();
  const french = await blog.json("/fr/article/drinks/tea");
  expect(french.article).toMatchObject({
    name: "drinks/tea",
    lang: "fr",
    translations: [{ lang: "en", title: "Tea", url: "/blog/article/drinks/tea" }],
    previous: { title: "Gâteau" },
  });
  expect((await blog.json(french.article.revisions[0].url)).article.title).toBe("Thé");
  expect(await blog.json("/article/bread")).toMatchObject({
    article: { translations: [] },
    alternates: [],
    languages: [
      { title: "English", isCurrent: true },
      { title: "Français", url: "/blog/fr/" },
    ],
  });

  const out = tempDir();
  expect((await donabe(["build", blog.repo.dir, "--out", out])).code).toBe(0);
  for (const path of ["/article/drinks/tea", "/fr/article/drinks/tea", "/fr/tags", "/fr/"])
    expect(readFileSync(`${out}${path}/index.html`, "utf8")).toMatch(
      /<link rel="alternate" hreflang="fr" href="https:\/\/example.com\/blog\/fr\//,
    );
  expect(JSON.parse(readFileSync(`${out}/fr/index.json`, "utf8")).lang).toBe("fr");
});

test("lang in a post sets its language and direction, in any blog", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({ lang: "ar" }, "شاي"),
    "articles/b.fr.md": post({ lang: "python" }),
  });
  expect(await blog.text("/article/a")).toContain('<article class="post h-entry" lang="ar" dir="rtl">');
  expect(await blog.article("b.fr")).toMatchObject({ lang: "en", dir: "ltr", translations: [] });
});

test("a new key of another shape is ignored with a warning, and reaches the theme", async () => {
  const blog = await serveFiles({
    "config.yml": "menu: top\nlanguages: 3\nmarkdown: kramdown\nengine: steam",
    "articles/a.md": "{{ x }}",
  });
  expect(await blog.json("/")).toMatchObject({
    config: { menu: "top", languages: 3, markdown: "kramdown", engine: "steam" },
    menu: [],
  });
  expect(blog.logged.filter((line) => line.includes("is only passed on to the theme"))).toHaveLength(4);
});

test("a menu in the config replaces the automatic one", async () => {
  const menu =
    '[{title: Tea, url: /tags/}, {title: Away, url: "https://example.org/"}, {title: Bad, url: "javascript:alert(1)"}]';
  const blog = await serveFiles({
    "config.yml": `url: https://example.com/blog/\nmenu: ${menu}`,
    "articles/_pages/about.md": "Hi.",
  });
  expect((await blog.json("/")).menu).toEqual([
    { title: "Tea", url: "/blog/tags" },
    { title: "Away", url: "https://example.org/" },
  ]);
  expect(await blog.text("/")).not.toContain("/blog/archives");
});

test("permalink may differ by folder, and use the title, section, categories, language and metadata", async () => {
  const blog = await serveFiles({
    "config.yml":
      "permalink:\n  .: /:lang/:categories/:title\n  notes: /:section/:meta.code.html\n  notes/old: /o/:slug/",
    "articles/a.md": post({ title: "Green tea, twice!", categories: "[Hot drinks, Tea]" }),
    "articles/notes/x/b.md": post({ code: 4821 }),
    "articles/notes/old/c.md": "Text.",
  });
  const urls = async () => (await blog.json("/archives")).articles.map(({ url }) => url).sort();
  expect(await urls()).toEqual(["/en/hot-drinks/tea/green-tea-twice", "/notes/4821.html", "/o/c/"]);
  blog.repo.commit({ "articles/a.md": post({ title: "Black tea" }) });
  await blog.reload();
  expect(await blog.location("/en/hot-drinks/tea/green-tea-twice")).toBe("/en/black-tea");
});
