import { expect, test } from "vitest";
import { serveFiles } from "../support/blog.js";
import { post } from "../support/repo.js";

const drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40"/>';

test("social links are named by their real host, and stay text", async () => {
  const addresses = [
    "https://www.github.com/a",
    "https://notgithub.com/a",
    "https://mastodon.social/@a",
    "https://medium.com/@a",
    'mailto:"><b>@example.com',
  ];
  const blog = await serveFiles({ "config.yml": `social: ${JSON.stringify(addresses)}` });
  expect((await blog.json("/")).social.map(({ title, service }) => `${service} ${title}`)).toEqual([
    "github GitHub",
    "website notgithub.com",
    "mastodon Mastodon",
    "website medium.com",
    'email "><b>@example.com',
  ]);
  const page = await blog.text("/");
  expect(page).toContain('<a rel="me" href="https://www.github.com/a" title="GitHub" aria-label="GitHub"><svg');
  expect(page).not.toContain("<b>");
});

test("a link that could run is refused with a warning, and a draft's picture is no logo", async () => {
  const blog = await serveFiles({
    "config.yml": "social: ['javascript:x']\nlogo: articles/a/logo.svg",
    "articles/a/index.md": post({ draft: true }),
    "articles/a/logo.svg": drawing,
  });
  expect(await blog.json("/")).toMatchObject({ social: [], logo: null });
  expect(blog.logged.join("\n")).toMatch(/config.yml:1: .*social.*mailto:/);
});

test("pinned posts lead the home page only, and pages choose their place in the menu", async () => {
  const blog = await serveFiles({
    "config.yml": "perPage: 2",
    "articles/a.md": post({ date: "2020-01-01", pinned: true }),
    "articles/b.md": post({ date: "2020-01-02", pinned: false }),
    "articles/c.md": post({ date: "2020-01-03", sticky: 1 }),
    "articles/d.md": post({ date: "2020-01-04" }),
    "articles/_pages/any.md": "Text.",
    "articles/_pages/hidden.md": post({ menu: false }),
    "articles/_pages/later.md": post({ menu: 10 }),
    "articles/_pages/sooner.md": post({ menu: 2 }),
  });
  expect([await blog.titles("/"), await blog.titles("/page/2")].join(" ")).toBe("c,a d,b");
  expect(await blog.titles("/archives")).toEqual(["d", "c", "b", "a"]);
  expect((await blog.json("/feed.json")).items.map(({ title }) => title)).toEqual(["d", "c", "b", "a"]);
  expect((await blog.json("/")).menu.map(({ url }) => url)).toEqual(["/sooner", "/later", "/any"]);
});

test.each(["default", "folio", "slate"])("%s shows the logo, covers, pins and a player", async (theme) => {
  const blog = await serveFiles({
    "config.yml": `theme: ${theme}\nlogo: /logo.svg`,
    "static/logo.svg": drawing,
    "static/cover.svg": drawing,
    "articles/a.mp3": "sound",
    "articles/a.md": post({ cover: "/cover.svg", audio: "a.mp3", pinned: true }),
    "articles/b.md": post({ cover: "/cover.svg" }, "Text.\n\n![Again](/cover.svg)"),
  });
  const coversOn = async (path) => (await blog.text(path)).match(/<img src="\/cover.svg"[^>]*>/g);
  const cover = (loading) => `<img src="/cover.svg" alt="" width="80" height="40" ${loading}>`;
  expect(await coversOn("/")).toEqual([cover('fetchpriority="high"'), cover('loading="lazy"')]);
  expect(await coversOn("/article/a")).toEqual([cover('fetchpriority="high"')]);
  expect(await coversOn("/article/b")).toEqual([expect.stringContaining("Again")]);
  expect((await blog.text("/")).match(/Pinned<\/strong>/g)).toHaveLength(1);
  const page = await blog.text("/article/a");
  expect(page).toContain('<img class="look-logo" src="/logo.svg" alt="" height="36" width="72">');
  expect(page).toContain('<audio class="look-recording" src="/article/a.mp3" controls');
});
