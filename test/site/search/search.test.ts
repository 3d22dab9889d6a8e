import iconv from "iconv-lite";
import request from "supertest";
import { describe, expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { startServer } from "../../support/command.js";
import { newRepo, post, Repo, tempDir } from "../../support/repo.js";

const files = {
  "articles/flags.md": post({ title: "Flags" }, "Pass --count and index a[0] in C++."),
  "articles/fr.md": post({ title: "Français" }, "Une école, et du thé\nvert."),
  "articles/ja.md": post({ title: "Japan" }, "これは日本のお茶です。Привет. Vert thé."),
  "articles/utf16.md": iconv.encode("Une école en UTF-16.", "utf16le", { addBOM: true }),
  "articles/western.md": iconv.encode("Une école en 1252.", "windows-1252"),
  "articles/decomposed.md": "Une école décomposée.".normalize("NFD"),
  "articles/named by file.md": "Only a body.",
  "articles/marks.md": "Don’t use **bold** in R&amp;D. Type `<!--` then visible --> <!-- hidden -->",
};

describe.each([
  ["git grep", () => newRepo(files)],
  ["no repository", () => new Repo().write(files)],
])("with %s", (_how, makeRepo) => {
  test("punctuation is literal, case is ignored, and every word must occur", async () => {
    const blog = await serve(makeRepo());
    await blog.reload();
    const expected = {
      "--count": ["flags"],
      "a[": ["flags"],
      "c++": ["flags"],
      "a.0": [],
      ÉCOLE: ["decomposed", "fr", "utf16", "western"],
      日本: ["ja"],
      пРИВЕТ: ["ja"],
      "thé vert": ["fr", "ja"],
      '"thé vert"': ["fr"],
      "thé count": [],
      "named body": ["named by file"],
      title: [],
      'don\'t "use bold in" R&D visible': ["marks"],
      hidden: [],
      '""': [],
      "\0\n": [],
    };
    for (const [words, names] of Object.entries(expected))
      expect((await blog.search(words)).sort(), words).toEqual(names);
  });
});

test("git grep is what is asked, and the words reach it only as patterns", async () => {
  const trace = new Repo(tempDir());
  const blog = await startServer(newRepo(files).dir, { env: { GIT_TRACE: trace.path("log") } });
  let tries = 0;
  await expect
    .poll(async () => (await blog.search(`--count ${++tries}`)) && trace.read("log"))
    .toMatch(/git grep .* -P --all-match -f - -- /);
});

test("the title ranks above the tags, and the tags above the body", async () => {
  const blog = await serveFiles({
    "articles/title.md": post({ title: "Tea", date: "2020-01-01" }),
    "articles/tags.md": post({ tags: "tea", date: "2021-01-01" }),
    "articles/often.md": post({ date: "2022-01-01" }, "tea ".repeat(500)),
    "articles/once.md": post({ date: "2023-01-01" }, "Some tea."),
  });
  expect(await blog.search("tea")).toEqual(["title", "tags", "often", "once"]);
});

test("a snippet marks the hits in the text as readers see it", async () => {
  const blog = await serveFiles({
    "articles/a.md": `${"Filler. ".repeat(50)}Some **Tea** & \`<b>\`. ${"More. ".repeat(50)}`,
  });
  const [{ snippet }] = (await blog.json("/search?q=tea+<b>")).articles;
  expect(snippet).toMatch(/^… Filler.*Some <mark>Tea<\/mark> &amp; <mark>&lt;b&gt;<\/mark>\. More.*More\. …$/);
});

test("a search can keep to a category, has pages, and takes nabe's form", async () => {
  const posts = Object.fromEntries(["x/a", "x/y/b", "x/c", "z/d"].map((name) => [`articles/${name}.md`, "Tea."]));
  const blog = await serveFiles({ ...posts, "config.yml": "perPage: 2" });
  const first = await blog.json("/search?q=tea&in=x");
  expect(first.pagination).toEqual({ page: 1, pages: 2, total: 3, previous: null, next: "/search?q=tea&in=x&page=2" });
  expect((await blog.json(first.pagination.next)).articles).toHaveLength(1);
  expect(await blog.status("/search?q=tea&page=9")).toBe(404);
  for (const [path, total] of [
    ["/x/y", 1],
    ["/", 4],
    ["", 4],
  ]) {
    const answer = await request(blog.url)
      .post(`/search/articles${path}`)
      .type("form")
      .accept("json")
      .send({ q: "tea" });
    expect(answer.body.pagination.total).toBe(total);
  }
});

test("a very long post is searched to its end, by what its page shows", async () => {
  const filler = "Plain words about tea and rice.\n\n".repeat(4000);
  const blog = await serveFiles({ "articles/long.md": `${filler}<!-- a gooseberry -->\n\nA **quince**.` });
  expect([await blog.search("rice quince"), await blog.search("gooseberry")]).toEqual([["long"], []]);
  expect((await blog.json("/search?q=quinse")).suggestion.query).toBe("quince");
  expect((await blog.json("/search?q=goosebery")).suggestion).toBeNull();
});
