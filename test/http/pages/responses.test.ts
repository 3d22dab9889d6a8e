import { createHash } from "node:crypto";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { request as rawRequest } from "node:http";
import { connect } from "node:net";
import express from "express";
import request from "supertest";
import { expect, onTestFinished, test } from "vitest";
import { Prepared } from "../../../server/http/pages/prepared.js";
import { ResponseCache } from "../../../server/http/pages/response-cache.js";
import { createBlog } from "../../../server/index.js";
import { logIn, serve, serveFiles, serveWithToken, sharedBlog } from "../../support/blog.js";
import { startServer } from "../../support/command.js";
import { brokenIn, crawl } from "../../support/crawl.js";
import { newRepo, post, Repo } from "../../support/repo.js";

const files = {
  "articles/x/a.md": post({ tags: "t" }, "Text [tags](/tags) ![](b.png)"),
  "articles/x/b.png": "image",
  "articles/_pages/p.md": "Page.",
};
const smallBlog = sharedBlog(() => newRepo(files));

test("every view answers as JSON to .json and to an Accept that prefers it", async () => {
  const blog = await smallBlog();
  const sha = blog.repo.head();
  const views = {
    ...{
      "/": "index",
      "/article/x/a": "article",
      "/categories": "categories",
      "/category/x": "category",
      "/tags": "tags",
      "/tag/t": "tag",
    },
    ...{
      "/archives": "archives",
      "/search": "search",
      "/p": "page",
      [`/${sha}/x/a`]: "revision",
      [`/diff/${sha}/x/a`]: "diff",
    },
  };
  for (const [path, view] of Object.entries(views)) {
    const page = await blog
      .get(path)
      .set("Accept", "text/html,application/xml;q=0.9,*/*;q=0.8")
      .expect("Content-Type", /html/);
    const negotiated = await blog
      .get(path)
      .set("Accept", "application/json, text/html;q=0.5")
      .expect("Content-Type", /json/);
    const suffixed = await blog
      .get(path === "/" ? "/index.json" : `${path}.json`)
      .expect("Access-Control-Allow-Origin", "*");
    expect(JSON.parse(negotiated.text)).toMatchObject({ view, url: path });
    expect(suffixed.text).toBe(negotiated.text);
    for (const { headers } of [page, negotiated]) expect(headers.vary).toMatch(/^Accept(,|$)/);
  }
});

test("a missing page is a themed 404, or a JSON error", async () => {
  const blog = await smallBlog();
  expect(await blog.get("/nothing")).toMatchObject({
    status: 404,
    text: expect.stringMatching(/style.css.*Page not found/s),
  });
  expect(JSON.parse((await blog.get("/nothing.json").expect(404)).text)).toEqual({
    error: { status: 404, message: "Not found" },
    suggestions: [],
  });
  expect((await blog.json("/%E0%A4%A")).error.status).toBe(400);
  await request(blog.url).put("/").expect(405).expect("Allow", "GET, HEAD");
  await request(blog.url).put("/search/articles/x").expect(405).expect("Allow", "POST");
  for (const path of ["/admin", "/admin/login", "/repo.git/info/refs?service=git-upload-pack", "/_donabe/changes"])
    expect(await blog.status(path)).toBe(404);
  await request(blog.url).post("/webhook").send({}).expect(404);
});

test("other spellings of a URL redirect to it, with their query", async () => {
  const blog = await serveFiles({ ...files, "static/demo/index.html": "Demo" });
  const expected = {
    "/x/a": "/article/x/a",
    "/article": "/",
    "/article/x/a/?a=1": "/article/x/a?a=1",
    "/tags/": "/tags",
    "/page/1": "/",
    "/demo": "/demo/",
  };
  for (const [from, to] of Object.entries(expected)) expect(await blog.location(from)).toBe(to);
  expect(await blog.text("/demo/")).toBe("Demo");
  expect((await blog.get("//other.example/")).headers.location).toBeUndefined();
});

test("the URLs that Hugo, Zola and Hexo gave to feeds, sections, tags and bundled files redirect", async () => {
  const blog = await serveFiles({
    "config.yml": "permalink: /:name/",
    ...{
      "articles/blog/2024-03-01-tea/index.md": post({ tags: "Green" }),
      "articles/blog/2024-03-01-tea/a/b.pdf": "Slides.",
    },
    ...{ "articles/hidden/d/index.md": post({ draft: true, tags: "secret" }), "articles/hidden/d/b.pdf": "Secret." },
  });
  const expected = {
    ...{ "/index.xml": "/feed.xml", "/rss.xml": "/feed.xml", "/blog/": "/category/blog" },
    ...{ "/blog/index.xml": "/category/blog/feed.xml", "/tags/green/": "/tag/green" },
    ...{
      "/categories/Green/atom.xml": "/tag/green/atom.xml",
      "/blog/tea/a/b.pdf": "/article/blog/2024-03-01-tea/a/b.pdf",
    },
  };
  for (const [from, to] of Object.entries(expected)) expect(await blog.location(from)).toBe(to);
  for (const path of ["/hidden/", "/hidden/index.xml", "/tags/secret/", "/hidden/d/b.pdf", "/blog/tea/index.md"])
    expect(await blog.status(path), path).toBe(404);
});

test("ETag, 304, HEAD and compression", async () => {
  const blog = await serveFiles(files);
  const plain = await blog.get("/").set("Accept-Encoding", "identity");
  for (const encoding of ["gzip", "br"]) {
    const response = await fetch(blog.url, { headers: { "accept-encoding": `${encoding}, deflate;q=0.1` } });
    expect(response.headers.get("content-encoding")).toBe(encoding);
    expect(await response.text()).toBe(plain.text);
    expect(response.headers.get("etag")).not.toBe(plain.headers.etag);
  }
  const again = () =>
    blog.get("/").set({ "Accept-Encoding": "identity", "If-None-Match": `"other", W/${plain.headers.etag}` });
  expect(await again()).toMatchObject({
    status: 304,
    text: "",
    headers: { etag: plain.headers.etag, vary: plain.headers.vary },
  });
  const head = await request(blog.url).head("/").set("Accept-Encoding", "br;q=0");
  expect(head.headers["content-length"]).toBe(String(Buffer.byteLength(plain.text)));

  blog.repo.commit({ "articles/new.md": "New." });
  await blog.reload();
  expect((await again()).status).toBe(200);
});

test.each([
  [{ Accept: "application/json; charset=utf-8" }, "content-type", /json/],
  [{ Accept: "text/html;charset=utf-8, application/json;q=0.5" }, "content-type", /html/],
  [{ "Accept-Encoding": "gzip, deflate, br, zstd" }, "content-encoding", /br/],
  [{ "Accept-Encoding": "gzip;q=1, br;q=0.1" }, "content-encoding", /gzip/],
  [{ "Accept-Encoding": "identity, gzip;q=0.1" }, "content-encoding", /^$/],
])("the weights and parameters in %j decide the answer", async (headers, name, value) => {
  const blog = await smallBlog();
  expect((await fetch(blog.url, { headers })).headers.get(name) ?? "").toMatch(value);
});

test("a script on another site may ask conditionally, and read the ETag", async () => {
  const blog = await smallBlog();
  const { status, headers } = await request(blog.url).options("/index.json");
  expect([status, headers["access-control-allow-origin"], headers["access-control-allow-headers"]]).toEqual([
    204,
    "*",
    "*",
  ]);
  await blog.get("/index.json").expect("Access-Control-Expose-Headers", "ETag");
  await request(blog.url).options("/admin/api/save").expect(404);
});

test("a page that is asked for again and again on one connection is the same bytes each time", async () => {
  const blog = await smallBlog();
  const { text, headers } = await blog.get("/").set("Accept-Encoding", "identity");
  const ask = (method, more = "") => `${method} / HTTP/1.1\r\nHost: x\r\n${more}\r\n`;
  const socket = connect(new URL(blog.url).port, "127.0.0.1");
  socket.write(
    ask("GET").repeat(4) +
      ask("HEAD") +
      ask("GET", `If-None-Match: ${headers.etag}\r\n`) +
      ask("GET", "Connection: close\r\n"),
  );
  const wire = Buffer.concat(await socket.toArray()).toString();
  const [first, ...others] = wire.replace(/^Date: \w{3}, .* GMT/gm, "Date").split(/(?=HTTP\/1.1 )/);
  const head = first.slice(0, -text.length);
  expect(head + text).toBe(first);
  expect(others).toEqual([
    first,
    first,
    first,
    head,
    expect.stringMatching(/^HTTP\/1.1 304/),
    first.replace("keep-alive", "close"),
  ]);
});

test.each([1000, 600_000])("a file of %i bytes takes ranges and conditions", async (size) => {
  const blog = await serveFiles({ "articles/clip.mp4": "0123456789".repeat(size / 10) });
  const get = (headers) => blog.get("/article/clip.mp4").set(headers);
  const { etag } = (await get({}).expect("Content-Type", "video/mp4").expect("Content-Length", String(size))).headers;
  expect(await get({ Range: "bytes=2-4", "If-Range": etag })).toMatchObject({
    status: 206,
    text: "234",
    headers: { "content-range": `bytes 2-4/${size}` },
  });
  expect((await get({ Range: "bytes=-2" })).text).toBe("89");
  await get({ Range: "bytes=2-4", "If-Range": '"older"' }).expect(200);
  await get({ Range: `bytes=${size}-` })
    .expect(416)
    .expect("Cache-Control", "no-store");
  await get({ Range: "bytes=-9999999" })
    .expect(206)
    .expect("Content-Range", `bytes 0-${size - 1}/${size}`);
  await get({ Range: "bytes=2-4", "If-Match": `"older", ${etag}` }).expect(206);
  for (const tag of ['"older"', `W/${etag}`]) await get({ Range: "bytes=2-4", "If-Match": tag }).expect(412);
  await get({ "If-None-Match": etag }).expect(304);
});

test("under a base path every link, redirect, asset, form and cookie stays below it", async () => {
  const blog = await serveWithToken(newRepo({ ...files, "config.yml": "url: https://example.com/blog/" }));
  const pages = await crawl(blog.url, ["/blog/", "/blog/x/a", "/blog/article", "/blog/admin", "/blog/search?q=text"]);
  expect([...pages.keys()].filter((path) => !path.startsWith("/blog/"))).toEqual([]);
  expect(brokenIn(pages)).toEqual([]);
  expect(pages.size).toBeGreaterThan(20);
  expect(await blog.location("/blog")).toBe("/blog/");
  expect((await logIn(blog.url, {}, "/blog")).setCookie).toMatch(/Path=\/blog\/admin; HttpOnly; SameSite=Strict/);
});

test("the public address is never taken from the Host header", async () => {
  // This blog is not shared, because a feed that is already cached would pass whatever the header does.
  const blog = await serveFiles(files);
  const { text } = await blog.get("/feed.xml").set({ Host: "other.example", "X-Forwarded-Host": "other.example" });
  expect(text).toContain(`${blog.url}/article/x/a`);
  expect(text).not.toContain("other.example");
});

test("the handler can be mounted in Express", async () => {
  const blog = await createBlog({ dir: newRepo(files).dir });
  onTestFinished(() => blog.close());
  const app = express().use("/notes", blog.handler);
  expect((await request(app).get("/notes/index.json")).body.articles[0].url).toBe("/notes/article/x/a");
  await request(app).get("/notes/x/a").expect("Location", "/notes/article/x/a");
  await request(app).get("/notes/healthz").expect(200);
  await request(app)
    .post("/notes/search/articles/")
    .type("form")
    .send({ q: "text" })
    .expect(200, /<mark>Text/);
});

test("a form that is sent to a page is refused unread, and one that Express has read already gets an answer", async () => {
  const blog = await createBlog({ dir: newRepo(files).dir });
  onTestFinished(() => blog.close());
  const tooLong = { q: "a".repeat(20_000) };
  expect((await request(blog.handler).post("/").type("form").send(tooLong)).status).toBe(405);
  const app = express().use(express.urlencoded(), blog.handler);
  await request(app).post("/").type("form").send({ q: "a" }).timeout(5000).expect(405);
  await request(app)
    .post("/search/articles")
    .type("form")
    .send({ q: "a" })
    .expect(500, /before it/);
});

test("no path, encoded or through a link, reaches a file that is never served", async () => {
  const outside = new Repo().write({ "secret.txt": "zebra", "secret.md": "zebra" });
  const repo = newRepo({
    ...{ "config.yml": "# zebra\nstatic:\n  /: static\n  /all: .", ".env": "zebra", "articles/.hidden/a.txt": "zebra" },
    ...{
      "articles/a.md": "<!-- zebra -->",
      "articles/a.md~": "zebra",
      "articles/a.md.orig": "zebra",
      "articles/a.Rmd": "zebra",
      "static/b.markdown": "zebra",
      "static/.htpasswd": "zebra",
    },
    ...{
      "themes/default/templates/tags.liquid": "{% comment %}zebra{% endcomment %}",
      "articles/_drafts/d.png": "zebra",
      "articles/ok.txt": "fine",
    },
  });
  const links = {
    ...{
      "articles/out.txt": outside.path("secret.txt"),
      "articles/out.md": outside.path("secret.md"),
      "articles/dir": outside.dir,
      "static/dir": outside.dir,
    },
    ...{
      "articles/config.txt": "../config.yml",
      "articles/env.txt": "../.env",
      "articles/source.txt": "a.md",
      "articles/git": "../.git",
    },
    ...{
      "articles/draft.png": "_drafts/d.png",
      "articles/loop": ".",
      "articles/up": "..",
      "articles/fine.txt": "ok.txt",
    },
  };
  for (const [link, target] of Object.entries(links)) symlinkSync(target, repo.path(link));
  repo.commit({}, { message: "Link" });
  repo.git("config", "some.thing", "zebra");
  const blog = await startServer(repo.dir);

  const targets = [
    ..."config.yml .env .git/config themes/default/templates/tags.liquid templates/tags.liquid b.markdown .htpasswd articles/a.md".split(
      " ",
    ),
    ..."a.md a.MD a.md~ a.md.orig a.Rmd a.md/ a.md%00.png .hidden/a.txt _drafts/d.png out out.txt out.md dir/secret dir/secret.txt".split(
      " ",
    ),
    ..."config.txt env.txt source.txt git/config draft.png up/config.yml loop/a.md".split(" "),
  ];
  const prefixes = [
    "/",
    "/all/",
    "/article/",
    "/article/../",
    "/article/%2e%2e/",
    "/article/..%2f",
    "/article/..%5c",
    "/article/%252e%252e/",
    "//",
  ];
  for (const path of prefixes.flatMap((prefix) => targets.map((target) => prefix + target))) {
    // Sent as written, since a client would tidy the path.
    const [response] = await once(rawRequest(blog.url, { path }).end(), "response");
    expect((await response.toArray()).join(""), path).not.toContain("zebra");
    expect([301, 404], path).toContain(response.statusCode);
  }
  expect(await blog.text("/article/fine.txt")).toBe("fine");
  expect(await blog.titles()).toEqual(["a"]);
});

test.each([
  ["", "script-src 'self' HASH; object-src 'none'; base-uri 'self'"],
  [
    "disqus: site",
    "script-src 'self' HASH https://disqus.com https://*.disqus.com https://*.disquscdn.com; object-src 'none'; base-uri 'self'",
  ],
  ["html: allow", "base-uri 'self'"],
])("with %j the pages' policy fits", async (config, policy) => {
  const blog = await serve(newRepo({ "config.yml": config }));
  const { headers, text } = await blog.get("/");
  const [, script] = /<script>(.*?)<\/script>/s.exec(text);
  expect(headers).toMatchObject({
    "content-security-policy": policy.replace(
      "HASH",
      `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    ),
    "x-content-type-options": "nosniff",
  });
});

test("junk queries and spellings add nothing to the cache, because they get the one stored page", async () => {
  const template = '{{ "now" | date: "%s%L" }}';
  const blog = await serveFiles({ ...files, "themes/default/templates/layout.liquid": template });
  await expect
    .poll(async () => (await blog.text("/tags")) === (await blog.reload().then(() => blog.text("/tags"))))
    .toBe(true);
  const texts = [];
  for (const path of ["/tag/t", "/tag/t?utm=1", "/tag/t?v=2", "/tag/%74", "/tag/T"]) texts.push(await blog.text(path));
  expect(new Set(texts).size).toBe(1);
  expect(await blog.text("/nothing/1")).toBe(await blog.text("/nothing/2"));
});

test("the cache does the work of identical misses once, and is bounded by bytes", async () => {
  const cache = new ResponseCache(25_000);
  let made = 0;
  const prepare = async () => ++made && new Prepared({ type: "image/png", body: Buffer.alloc(8000), headers: [] });
  await Promise.all([cache.getOrPrepare("a", prepare), cache.getOrPrepare("a", prepare)]);
  expect(made).toBe(1);
  await cache.getOrPrepare("b", prepare);
  cache.get("a");
  await cache.getOrPrepare("c", prepare);
  expect(["a", "b", "c"].filter((key) => cache.get(key))).toEqual(["a", "c"]);
});
