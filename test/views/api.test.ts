import Ajv from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { serveFiles, sharedBlog } from "../support/blog.js";
import { crawl } from "../support/crawl.js";
import { copyOfDemo } from "../support/demo.js";
import { newRepo, png, post } from "../support/repo.js";

const small = sharedBlog(() => {
  const repo = newRepo();
  repo.commit(
    {
      "config.yml": "url: https://tea.example/blog\nlanguages: [en, pt-BR]\nperPage: 2\n",
      "articles/hot/2020-01-01-a.md": post(
        { tags: "Tea", author: "Ann Lee", cover: "p.png", url_note: "/x" },
        "Kettle ![](p.png) [b](../b.md) [n](#n)\n\n## N",
      ),
      "articles/hot/p.png": png(9, 9),
      "articles/b.md": post({ date: "2021-01-01", tags: "tea" }, "Kettle."),
      "articles/b.pt-BR.md": post({ date: "2022-01-01", tags: "tea" }, "Chaleira."),
      "articles/c.md": post({ date: "2023-01-01" }, "Old."),
      "articles/draft.md": post({ draft: true, tags: "tea" }, "Kettle."),
      "articles/unlisted.md": post({ unlisted: true, tags: "tea" }, "Kettle."),
      "articles/later.md": post({ date: "2999-01-01", tags: "tea" }, "Kettle."),
    },
    { date: "2019-01-01" },
  );
  repo.commit(
    { "articles/b.md": post({ date: "2021-01-01", tags: "tea" }, "Kettle, again.") },
    { date: "2024-06-01T12:00:00Z" },
  );
  return repo;
});

test.each([
  ["limit=100", "c pt-BR/b b hot/a"],
  ["", "c pt-BR/b"],
  ["page=2", "b hot/a"],
  ["page=3", ""],
  ["tag=TEA&limit=9", "pt-BR/b b hot/a"],
  ["tag=tea&lang=pt", "pt-BR/b"],
  ["tag=none", ""],
  ["category=hot", "hot/a"],
  ["author=Ann+Lee", "hot/a"],
  ["q=kettle&category=hot", "hot/a"],
  ["q=chaleira", "pt-BR/b"],
  ["since=2024-06-01T14:00:00+02:00", "b"],
  ["since=2024-06-01T12:00:01Z", ""],
])("/api/articles?%s lists %j", async (query, names) => {
  const { articles } = await (await small()).json(`/blog/api/articles?${query}`);
  expect(articles.map(({ url }) => url.replace(/.*blog\/|article\//g, "")).join(" ")).toBe(names);
});

test.each([
  "limit=0",
  "limit=101",
  "limit=ten",
  "page=0",
  "full=1",
  "since=soon",
  "lang=French",
  "tags=tea",
  "tag=",
  "tag=a&tag=b",
])("%s is a 400 that names it", async (query) => {
  const { text } = await (await small())
    .get(`/blog/api/articles?${query}`)
    .expect(400)
    .expect("Access-Control-Allow-Origin", "*");
  expect(JSON.parse(text).error.message).toMatch(new RegExp(`^"?${query.split("=")[0]}\\b`));
});

test("every address is absolute, inside HTML too", async () => {
  const { articles, pagination } = await (await small()).json("/blog/api/articles?full=true&tag=tea&page=3&limit=1");
  const [{ meta, ...article }] = articles;
  expect(JSON.stringify(article).match(/"[/#][^"]*/g)).toBe(null);
  for (const path of ["hot/p.png", "b", "hot/a#n"])
    expect(article.html).toContain(`"https://tea.example/blog/article/${path}"`);
  expect([meta.url_note, pagination.previous]).toEqual([
    "/x",
    "https://tea.example/blog/api/articles?full=true&limit=1&page=2&tag=tea",
  ]);
});

test("a page of the blog's own at the route's URL keeps it", async () => {
  const blog = await serveFiles({
    "articles/_pages/api/articles.md": "# Mine",
    "static/api/openapi.json": '{"mine":1}',
  });
  expect([(await blog.json("/api/articles")).view, await blog.json("/api/openapi.json")]).toEqual([
    "page",
    { mine: 1 },
  ]);
});

const demo = sharedBlog(() =>
  copyOfDemo("intro: Hello\nfooter: Bye\n").write({
    "themes/default/templates/pages/own.liquid": "<p>Own</p>",
    "articles/part.md": post({ series: "Parts", link: "https://example.com/" }),
  }),
);

test("the OpenAPI document describes every field of real answers, of every view", async () => {
  const blog = await demo();
  const { components, paths, openapi } = await blog.json("/api/openapi.json");
  // A field that the document lacks must fail here, though a client should let it pass.
  const closed = JSON.parse(JSON.stringify(components), (_key, value) =>
    value?.required ? { ...value, additionalProperties: false } : value,
  );
  const ajv = new Ajv({ keywords: ["components"] }).addSchema({ components: closed }, "api");
  const faultsIn = (name, value) => (ajv.validate(`api#/components/schemas/${name}`, value) ? [] : ajv.errors);
  const schemaOfView = (view) =>
    Object.keys(closed.schemas).find((name) => closed.schemas[name].properties?.view?.enum?.[0] === view);

  const seen = new Set();
  for (const [path, { text }] of await crawl(blog.url, ["/", "/search?q=git", "/series/parts"])) {
    const model = text?.startsWith("<!doctype") && (await blog.json(path));
    if (!model?.view) continue;
    seen.add(model.view);
    expect([path, faultsIn(schemaOfView(model.view), model), faultsIn("Model", model).length]).toEqual([path, [], 0]);
  }
  expect([openapi, seen.size]).toEqual(["3.1.0", closed.schemas.Model.anyOf.length - ["project"].length]);
  for (const query of ["limit=100", "limit=100&full=true"])
    expect(faultsIn("ArticleList", await blog.json(`/api/articles?${query}`))).toEqual([]);
  for (const path of ["/api/articles?x=1", "/article/welcom.json"])
    expect(faultsIn("ErrorAnswer", await blog.json(path))).toEqual([]);
  for (const path of Object.keys(paths).filter((path) => !path.includes("{")))
    expect([path, await blog.status(path)]).toEqual([path, 200]);
});
