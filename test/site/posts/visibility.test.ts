import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve, serveFiles, token } from "../../support/blog.js";
import { donabe, startServer } from "../../support/command.js";
import { crawl } from "../../support/crawl.js";
import { newRepo, post, tempDir } from "../../support/repo.js";

test("a post committed as a draft is dated by its publication, and its draft stays hidden", async () => {
  const repo = newRepo();
  const draft = repo.commit({ "articles/a.md": post({ draft: true }, "A zebra.") }, { date: "2024-01-10" });
  const published = repo.commit({ "articles/a.md": post({ title: "A" }, "A horse.") }, { date: "2024-06-10" });
  const blog = await serve(repo);
  expect(await blog.article("a")).toMatchObject({ date: "2024-06-10T00:00:00.000Z", revisions: [{ sha: published }] });
  expect((await blog.json(`/diff/${published}/a`)).diff.from).toBeNull();
  for (const path of [`/${draft}/a`, `/diff/${draft}/a`]) expect(await blog.status(path)).toBe(404);
});

test("a draft's tag and category have no page and no count", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({ tags: "shared" }),
    "articles/x/b.md": post({ tags: "shared, only", draft: true }),
  });
  expect((await blog.json("/tags")).tags).toEqual([{ name: "shared", url: "/tag/shared", count: 1 }]);
  expect((await blog.json("/categories")).categories).toEqual([]);
  for (const path of ["/tag/only", "/tag/only/feed.xml", "/category/x"]) expect(await blog.status(path)).toBe(404);
});

test("a post dated three seconds ahead appears by itself", async () => {
  const repo = newRepo({ "articles/old.md": "Old." });
  const blog = await serve(repo);
  const due = Date.now() + 3000;
  repo.write({ "articles/soon.md": post({ date: new Date(due).toISOString() }), "articles/soon/a.txt": "file" });
  await blog.reload();
  const seen = [];
  await expect
    .poll(async () => {
      const shown = [
        (await blog.titles("/")).includes("soon"),
        (await blog.text("/feed.xml")).includes("soon"),
        (await blog.status("/article/soon/a.txt")) === 200,
      ];
      seen.push({ shown, at: Date.now() });
      return shown;
    })
    .toEqual([true, true, true]);
  expect(seen.filter(({ shown, at }) => at < due && shown.includes(true))).toEqual([]);
});

test("a commit from a clock that runs a minute fast is published at once", async () => {
  const blog = await serve(newRepo({ "articles/a.md": "Text." }, { date: Date.now() + 60_000 }));
  expect(await blog.status("/article/a")).toBe(200);
});

test("an unlisted post is served at its URL only", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({ series: "Open" }),
    "articles/x/quiet.md": post({ unlisted: true, tags: "hush", author: "hush", series: "[Open, hush]" }, "Text [[a]]"),
  });
  expect(await blog.text("/article/x/quiet")).toContain('<meta name="robots" content="noindex">');
  const pages = await crawl(blog.url, ["/", "/sitemap.xml", "/search?q=text", "/subscribe", "/quiett"]);
  expect([...pages].filter(([, { text }]) => /quiet<|x\/quiet|hush/.test(text))).toEqual([]);
});

test("nothing of a draft, a scheduled post, their images or their past reaches a reader or an export", async () => {
  const secret = (more) => {
    const fields = {
      title: "zebra",
      description: "zebra",
      author: "zebra",
      authors: "[Someone]",
      tags: "[zebra, open]",
      aliases: "[/zebra-alias]",
      series: "[Open, zebra]",
      series_order: 0,
      custom: "zebra",
    };
    return post({ ...fields, ...more }, "# zebra\n\nzebra ![zebra](zebra.png)\n\nA shared line. [[links]]\n".repeat(2));
  };
  const hidden = (version) => ({
    "articles/zebra-folder/draft/index.md": secret({ draft: true, version }),
    "articles/zebra-folder/draft/zebra.png": `zebra ${version}`,
    "articles/later.md": secret({ date: "2999-01-01", permalink: "/zebra-url", version }),
    "articles/later/zebra.png": `zebra ${version}`,
    "articles/_drafts/folder.md": secret({ version }),
    "articles/_drafts/zebra.png": "zebra",
    "articles/broken/index.md": `---\ntitle: zebra ${version}\n`,
    "articles/broken/zebra.png": "zebra",
    "articles/_pages/secret.md": secret({ draft: true, version }),
    "articles/_sidebar.md": secret({ draft: true, version }),
    "articles/_index.md": secret({ draft: true, version }),
    "articles/was-draft.md": secret({ draft: true, version }),
    "articles/was-embargoed.md": secret({ date: "2024-06-01", version }),
  });
  const repo = newRepo({ "config.yml": "static:\n  /files: articles" });
  const signed = {
    message: "zebra\n\nCo-authored-by: zebra two <two@example.com>",
    author: "zebra <zebra@example.com>",
  };
  const past = [repo.commit(hidden(1), signed), repo.commit(hidden(2), signed)];
  const open = { author: "Someone", tags: "open", series: "Open" };
  past.push(
    repo.commit({
      "articles/was-draft.md": post(open, "A shared line."),
      "articles/was-embargoed.md": post({ ...open, date: "2024-06-01" }, "A shared line."),
      "articles/links.md": post(
        open,
        "[a](zebra-folder/draft/index.md) [b](later.md) [[later]] [[zebra|c]] <!-- zebra -->",
      ),
      "articles/withdrawn.md": secret({}),
    }),
  );
  repo.commit({ "articles/withdrawn.md": secret({ draft: true }) });
  const blog = await startServer(repo.dir, { env: { DONABE_TOKEN: token } });

  const names = ["zebra-folder/draft", "later", "folder", "broken", "withdrawn", "was-draft", "was-embargoed", "links"];
  const files = Object.keys(hidden(1)).map((file) => file.slice("articles".length));
  const guesses = [
    ...names.flatMap((name) => [
      `/article/${name}`,
      `/${name}`,
      ...past.flatMap((sha) => [`/${sha}/${name}`, `/diff/${sha}/${name}`]),
    ]),
    ...files.flatMap((file) => [`/article${file}`, `/files${file}`]),
    ...[
      "/zebra-alias",
      "/zebra-url",
      "/secret",
      "/tag/zebra",
      ...["/author/zebra", "/author/zebra-two", "/series/zebra", "/author/someone", "/series/open"].flatMap((list) =>
        ["", "/page/2", "/feed.xml", "/atom.xml", "/feed.json"].map((ending) => list + ending),
      ),
      "/subscribe",
      "/zebr",
      "/category/zebra-folder",
      "/archives/2999",
      "/admin",
      "/repo.git/info/refs",
    ],
  ];
  const pages = await crawl(blog.url, ["/", "/sitemap.xml", "/robots.txt", "/healthz", "/search?q=shared", ...guesses]);
  for (const [path, { text, headers }] of pages) {
    const asJson = await blog.get(path).accept("json");
    expect(
      `${text} ${headers} ${asJson.text} ${await blog.text(path.replace(/(?=\?|$)/, ".json"))}`,
      path,
    ).not.toContain("zebra");
  }
  expect([...pages.values()].filter(({ status }) => status === 200).length).toBeGreaterThan(25);
  expect(await blog.search("zebra")).toEqual([]);
  expect(await blog.article("links")).toMatchObject({ series: { total: 3 }, related: [{}, {}], backlinks: [] });
  expect((await blog.json("/author/someone")).pagination.total).toBe(3);
  expect(await blog.json("/healthz")).toMatchObject({ articles: 3, problems: 1 });

  const out = tempDir();
  expect((await donabe(["build", repo.dir, "--out", out])).code).toBe(0);
  for (const entry of readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())) {
    const path = join(entry.parentPath, entry.name);
    expect(path + readFileSync(path, "utf8")).not.toContain("zebra");
  }
});

test("an unlisted post's name does not lead to its URL", async () => {
  const blog = await serveFiles({ "articles/a.md": post({ unlisted: true, permalink: "/s/8f3k2q" }) });
  expect(await Promise.all(["/a", "/article/a", "/s/8f3k2q"].map(blog.status))).toEqual([404, 404, 200]);
});

test("the folder of anything that is held back is hidden with it", async () => {
  const held = {
    "_wip/index.md": "Text.",
    "emptied/index.md": "",
    "note/note.md": post({ draft: true }),
    "open/README.md": "Text.",
  };
  const files = Object.entries(held).flatMap(([file, text]) => [
    [`articles/${file}`, text],
    [`articles/${file.split("/")[0]}/a.txt`, "x"],
  ]);
  const blog = await serveFiles(Object.fromEntries(files));
  const statuses = Object.keys(held).map((file) => blog.status(`/article/${file.split("/")[0]}/a.txt`));
  expect(await Promise.all(statuses)).toEqual([404, 404, 404, 200]);
});
