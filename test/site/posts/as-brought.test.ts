// Posts as people bring them: their titles, tags and dates, and the names of their files.
import { expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { donabe, problemsOf } from "../../support/command.js";
import { newRepo, png, post } from "../../support/repo.js";

// The pictures here have a header and no pixels.
const problemsInPosts = async (repo) => (await problemsOf(repo)).filter(({ file }) => file.endsWith(".md"));

test("tag gives a tag", async () => {
  const blog = await serveFiles({ "articles/a.md": post({ title: "A", tag: "rice" }) });
  expect(await blog.titles("/tag/rice")).toEqual(["A"]);
  expect(await problemsOf(blog.repo)).toEqual([]);
});

test("a heading below a first picture is the title, and the post's URL stays", async () => {
  const blog = await serveFiles({
    "config.yml": "permalink: /:title\n",
    "articles/a.md": "![](pot.png)\n\n# Clay pot rice\n\nText [x](gone).",
    "articles/b.md": "![](pot.png)\n\nText.\n\n# Later",
    "articles/pot.png": png(9, 9),
  });
  const { article } = await blog.json("/a");
  expect(article).toMatchObject({ title: "Clay pot rice", url: "/a", html: expect.stringContaining("pot.png") });
  expect(article.html).not.toContain("<h1");
  expect((await blog.json("/b")).article.title).toBe("b");
  expect(await problemsInPosts(blog.repo)).toMatchObject([{ file: "articles/a.md", line: 5 }]);
});

test.each([
  ["---\ntitle: The `<git>` way\n---\nText.", "The `<git>` way"],
  ["# The `<git>` *way*\n\nText.", "The <git> way"],
])("%j has code in its heading and a plain title", async (text, title) => {
  const blog = await serveFiles({ "articles/a.md": text, "articles/_pages/p.md": text });
  expect((await blog.article("a")).title).toBe(title);
  for (const path of ["/article/a", "/", "/p"])
    expect(await blog.text(path)).toContain(">The <code>&lt;git&gt;</code> way</");
});

test.each([
  ["2021-03-04-18-30-00-supper", "2021-03-04T18:30:00", "supper", "18-30-00-supper"],
  ["2021-03-04T09-15-tea", "2021-03-04T09:15:00", "tea", "2021-03-04T09-15-tea"],
  ["2021_03_05_dashi", "2021-03-05T00:00:00", "dashi", "2021_03_05_dashi"],
  ["20210305-dashi", "2021-03-05T00:00:00", "dashi", "20210305-dashi"],
  ["2021-03-04_10-15-meals", "2021-03-04T00:00:00", "10-15-meals", "10-15-meals"],
  ["2021-03-04-10-15-minute-meals", "2021-03-04T00:00:00", "10-15-minute-meals", "10-15-minute-meals"],
])("%s.md is dated %s, and keeps its URL", async (file, date, title, name) => {
  const blog = await serveFiles({ [`articles/${file}.md`]: "Text." });
  expect(await blog.article(name)).toMatchObject({ date: `${date}.000Z`, title, name });
});

test.each(["2024.1.2-notes", "2021_13_45_notes"])("%s.md has no date in its name", async (name) => {
  const article = await (await serveFiles({ [`articles/${name}.md`]: "Text." })).article(name);
  expect([article.title, article.date]).toEqual([name, article.created]);
});

test.each(["# Why $a_1 *b* c_2$", "---\ntitle: Why $a_1$\n---\n"])("%j has its formula drawn", async (text) => {
  const { titleHtml } = await (await serveFiles({ "articles/a.md": `${text}\n\nText.` })).article("a");
  expect(titleHtml).toMatch(/^Why <math>.*<msub>.*<\/math>$/);
});

test("a URL that was made from the commit's date leads to the one made from the name's", async () => {
  const repo = newRepo();
  repo.commit(
    { "config.yml": "permalink: /:year/:slug\n", "articles/2021_03_05_dashi.md": "Text." },
    { date: "2024-07-01" },
  );
  expect(await (await serve(repo)).location("/2024/2021_03_05_dashi")).toBe("/2021/2021_03_05_dashi");
});

test("a file named in other capitals is found if it is the only such one, and counts as used", async () => {
  const repo = newRepo({
    "articles/a.md": "![](bowl.png) ![](/article/BOWL.png) ![](cup.png) ![](draft/pot.png)",
    "articles/Bowl.PNG": png(9, 9),
    "articles/Cup.png": png(9, 9),
    "articles/CUP.png": png(9, 9),
    "articles/draft.md": post({ draft: true }),
    "articles/draft/POT.png": png(9, 9),
  });
  const { html } = await (await serve(repo)).article("a");
  expect(html.match(/(?<=src=")[^"]*/g)).toEqual([
    "/article/Bowl.PNG",
    "/article/Bowl.PNG",
    "cup.png",
    "draft/pot.png",
  ]);
  const messages = (await problemsInPosts(repo)).map(
    ({ message }) => /taken to mean "Bowl.PNG"|missing/.exec(message)?.[0],
  );
  expect(messages).toEqual(['taken to mean "Bowl.PNG"', 'taken to mean "Bowl.PNG"', "missing", "missing"]);
  expect((await donabe(["status", repo.write({ "articles/Bowl.PNG": null }).dir])).stdout).toMatch(
    /Missing +articles\/Bowl.PNG/,
  );
});

test("archives are grouped and labelled by one calendar", async () => {
  const blog = await serveFiles({
    "config.yml": "culture: fa\n",
    "articles/2024-03-10-a.md": "Text.",
    "articles/2024-03-25-b.md": "Text.",
  });
  expect((await blog.json("/archives")).months).toMatchObject([{ name: "2024/03", title: "مارس ۲۰۲۴", count: 2 }]);
  expect((await blog.text("/archives")).match(/(?<=Z">)[^<]*/g)).toEqual(["۲۵ مارس", "۱۰ مارس"]);
});

test("a series is named once it has a second part", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({ series: "One" }),
    "articles/b.md": post({ series: "Two" }),
    "articles/c.md": post({ series: "Two" }),
  });
  expect(await blog.text("/article/a")).not.toContain("Part 1");
  expect(await blog.text("/article/b")).toMatch(/Part \d of 2/);
});
