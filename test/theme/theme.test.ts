import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { serve, serveFiles } from "../support/blog.js";
import { problemsOf, projectDir } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { copyOfDemo } from "../support/demo.js";
import { newRepo, post } from "../support/repo.js";

const themed = (files, config = "") => ({
  "config.yml": `theme: mine\n${config}`,
  "articles/a.md": post({ title: "</script> & it's", date: "2024-03-05 14:30" }),
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`themes/mine/${file}`, text])),
});
const bare = { "templates/layout.liquid": "{{ content | raw }}" };

test("one stylesheet is a theme, served under its hash for a long time", async () => {
  const blog = await serveFiles(themed({ "public/style.css": "body { color: teal }" }));
  const styleUrl = async () => /href="(\/style.css\?v=\w+)"/.exec(await blog.text("/"))[1];
  const url = await styleUrl();
  expect(await blog.get(url)).toMatchObject({
    text: "body { color: teal }",
    headers: { "cache-control": expect.stringContaining("immutable") },
  });

  blog.repo.write({ "themes/mine/public/style.css": "body { color: plum }", "themes/mine/public/custom.css": "a {}" });
  await blog.reload();
  expect(await styleUrl()).not.toBe(url);
  expect((await blog.get(url)).headers["cache-control"]).toContain("max-age=0");
  expect(await blog.text("/")).toContain("/custom.css?v=");
});

test("the filters", async () => {
  const lines = {
    "{{ article.title }}": "&lt;/script&gt; &amp; it&#39;s",
    "{{ article.title | json }}": '"\\u003c/script\\u003e \\u0026 it\\u0027s"',
    "{{ article.date | format_date }}": "mardi 5 mars 2024 à 14:30",
    '{{ article.date | format_date: "d" }}': "05/03/2024",
    '{{ article.date | date: "%H:%M" }}': "14:30",
    '{{ "tag/c#" | url }}': "/blog/tag/c%23",
    "{{ article.url | absolute_url }}": "https://example.com/blog/article/a",
    '{{ "posts" | t: count: 0 }} {{ "posts" | t: count: 2 }}': "0 article 2 articles",
    "{{ config.mine.deep }}": "kept",
  };
  const config = "url: https://example.com/blog\nculture: fr\nformat: f\ntimezone: Europe/Paris\nmine: {deep: kept}";
  const blog = await serveFiles(themed({ ...bare, "templates/article.liquid": Object.keys(lines).join("\n") }, config));
  expect((await blog.text("/article/a")).split("\n")).toEqual(Object.values(lines));
});

test("a theme's pages are served inside the layout", async () => {
  const blog = await serveFiles(
    themed({ "templates/pages/now.liquid": "At {{ config.theme }}", "templates/pages/cv.html": "<p>Plain</p>" }),
  );
  expect(await blog.text("/now")).toMatch(/<main[\s\S]*At mine/);
  expect((await blog.json("/cv")).page.html).toBe("<p>Plain</p>");
  expect(await blog.status("/templates/pages/cv.html")).toBe(404);
});

test("a nabe theme gets one warning and the default look, and keeps its pages", async () => {
  const about = `<p>By \${config.theme}</p>{{each config}}{{if $value}}\${$value}{{/if}}{{/each}}`;
  const blog = await serveFiles(
    themed({
      "templates/layout.html": "{{html content}}",
      "templates/index.html": "",
      "templates/pages/about.html": about,
      "public/index.html": "old",
    }),
  );
  expect(blog.logged).toEqual([expect.stringContaining("the default look is used")]);
  expect(await blog.text("/")).toContain('class="entry h-entry"');
  expect((await blog.json("/about")).page.html).toBe("<p>By mine</p>");
});

test.each([
  ["\n{% if true %}", 2, /not closed/],
  ["\n\n{{ title | shout }}", 3, /undefined filter: shout/],
  ['{% if false %}\n{% render "nope" %}{% endif %}', 2, /no template "nope"/],
  ['\n{{ "gone.css" | asset_url }}', 2, /no file public\/gone.css/],
  ['{% assign name = "../../../config.yml" %}\n{% include name %}', 2, /no template/],
  ['{% include "/etc/passwd" %}', 1, /no template/],
  ["{% for i in (1..999999999) %}{% endfor %}", 1, /memory alloc limit/],
  [
    "{% assign n = (1..3000) %}{% for a in n %}{% for b in n %}{% for c in n %}.{% endfor %}{% endfor %}{% endfor %}",
    1,
    /limit/,
  ],
  ['{% render "index" %}', 1, /limit|call stack/],
])("the template %j is an error with its line", async (template, line, message) => {
  const repo = newRepo(themed({ "templates/index.liquid": template }));
  const file = "themes/mine/templates/index.liquid";
  expect(await problemsOf(repo)).toEqual([{ severity: "error", file, line, message: expect.stringMatching(message) }]);
});

test("a template reaches neither a file behind a link nor JavaScript's own objects", async () => {
  const repo = newRepo({
    ...themed({ ...bare, "templates/index.liquid": "[{{ title.constructor }}{{ config.__proto__ }}{{ process }}]" }),
    "articles/_drafts/d.md": "zebra",
  });
  symlinkSync("../../../articles/_drafts/d.md", repo.path("themes/mine/templates/tags.liquid"));
  const blog = await serve(repo);
  expect(await blog.text("/")).toBe("[]");
  expect(await blog.text("/tags")).not.toContain("zebra");
});

test("a template that fails on one page only gives a 500 there, with the line in the log", async () => {
  const files = themed({
    "templates/article.liquid": '{% if article.name == "old" %}\n{{ "x" | asset_url }}{% endif %}',
  });
  const blog = await serveFiles({ ...files, "articles/old.md": post({ date: "2001-01-01" }) });
  expect(await blog.get("/article/old")).toMatchObject({ status: 500, text: expect.not.stringContaining(".liquid") });
  expect(blog.logged).toEqual([expect.stringContaining("themes/mine/templates/article.liquid:2: ")]);
});

test("a theme that is not there stops start-up", async () => {
  await expect(serveFiles({ "config.yml": "\ntheme: typo" })).rejects.toThrow(
    'config.yml:2: theme cannot be "typo"; it must be default, folio, slate or a folder in themes',
  );
});

test("the words follow the culture, and a blog can override them one by one", async () => {
  const german = await serveFiles({
    ...themed({ "locales/de.yml": "tags: Themen\nposts: Texte" }, "culture: de-AT"),
    "articles/tee/b.md": "---\ntags: [x]\n---\nB",
  });
  expect(await german.text("/archives")).toMatch(/<html lang="de-AT" dir="ltr">.*>Kategorien<.*>Themen<.*>Texte</s);
  expect(await (await serveFiles({ "config.yml": "culture: ar", "articles/a.md": "A" })).text("/")).toMatch(
    /<html lang="ar" dir="rtl">.*>Archives</s,
  );
});

test("every language has every word, with the same blanks to fill", () => {
  const folder = `${projectDir}themes/default/locales`;
  const blanks = (file) =>
    Object.entries(parse(readFileSync(`${folder}/${file}`, "utf8"))).map(([key, word]) => [
      key,
      (word.other ?? word).match(/\{\w+\}/g)?.sort(),
    ]);
  expect(readdirSync(folder)).toEqual(["de.yml", "en.yml", "es.yml", "fr.yml", "ja.yml", "zh-Hant.yml", "zh.yml"]);
  for (const file of readdirSync(folder)) expect(blanks(file).sort()).toEqual(blanks("en.yml").sort());
});

test.each([
  ["default", "perPage: 2\nauthor: A & B\ndisqus: site"],
  ["default", "culture: fr\ngiscus: {repo: a/b, repoId: x, categoryId: y}"],
  ["slate", "perPage: 3"],
  ["folio", "logo: articles/pot.jpg\nsocial: [https://github.com/a, https://example.org]"],
])("the precompiled %s theme gives the pages that LiquidJS does, with %j", async (theme, config) => {
  const repo = copyOfDemo().write({
    "config.yml": `url: https://example.com\ntheme: ${theme}\n${config}`,
    [`themes/${theme}/templates/pages/titled.liquid`]: "<h1>Its own heading</h1>",
    [`themes/${theme}/templates/pages/untitled.liquid`]: "<p>No heading.</p>",
    "articles/_pages/later.md": post({ date: "2999-01-01" }),
    "articles/long.md": post(
      { updated: "2030-01-01" },
      "![](https://example.com/a.png)\n\n## A\n### B\n#### C\n## D\n## E",
    ),
  });
  const starts = ["/", "/search?q=git&in=publishing", "/search?q=zzz", `/search?q=${"x".repeat(300)}`, "/nothing"];
  const pagesOf = async (blog) =>
    [...(await crawl(blog.url, starts))].map(([path, { text }]) => [
      path,
      text.replace(/data-state="\w+"|"hasOwnViews":\w+/g, ""),
    ]);
  const precompiled = await serve(repo, { dev: theme === "slate" });
  const expected = await pagesOf(precompiled);
  await precompiled.close();

  const own = "<!-- own -->";
  // A template that differs at all is the blog's own, and LiquidJS runs it.
  for (const folder of ["default", theme].map((name) => `${projectDir}themes/${name}/templates`)) {
    for (const file of readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".liquid"))) {
      repo.write({ [`themes/${theme}/templates/${file}`]: `${readFileSync(`${folder}/${file}`)}${own}` });
    }
  }
  const interpreted = await serve(repo, { dev: theme === "slate" });
  expect((await pagesOf(interpreted)).map(([path, text]) => [path, text.replaceAll(own, "")])).toEqual(expected);
  expect(await interpreted.text("/")).toContain(own);
  expect(brokenIn(await crawl(interpreted.url, ["/"]))).toEqual([]);
  expect(expected.length).toBeGreaterThan(80);
});
