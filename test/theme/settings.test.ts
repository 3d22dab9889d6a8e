// What a blog changes by a setting, by metadata or by a command, with no template.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { axeViolations, browserTest, openPage } from "../support/browser.js";
import { donabe, problemsOf } from "../support/command.js";
import { newRepo, post, Repo, tempDir } from "../support/repo.js";

test.each(["default", "folio", "slate"])("intro and footer are markdown, in %s", async (theme) => {
  const blog = await serveFiles({
    "config.yml": `theme: ${theme}\nintro: See [it](a.md)\nfooter: "*Mine* <script>x</script>"`,
    "articles/a.md": "A",
  });
  expect(await blog.text("/")).toContain('See <a href="/article/a">it</a>');
  expect(await blog.text("/article/a")).toMatch(/<footer class="site-footer">.*<em>Mine<\/em> <\/p>/s);
});

test("a setting of another shape is a theme's own", async () => {
  const blog = await serveFiles({
    "config.yml": 'accent: "red}"\nintro: {a: 1}\nfooter: [a]\nredirects: 3',
    "articles/a.md": "A",
  });
  expect(await blog.json("/")).toMatchObject({
    accent: null,
    introduction: null,
    footer: null,
    config: { intro: { a: 1 } },
  });
  expect((await problemsOf(blog.repo)).map(({ line }) => line)).toEqual([1, 2, 3, 4]);
});

const redirecting = {
  "config.yml":
    "url: https://example.com/blog\nredirects:\n  /old/: /article/a#top\n  /shop: https://shop.example/é\n  /article/a: /x\n  /gone: /nowhere\n",
  _redirects:
    "# Mine\n/posts/:year/* /article/:splat 302\n/out/* https://other.example/:splat\n/any/* /:splat\n/* /index.html 200\n",
  "static/_redirects": "/second /article/a 308!\r\n",
  "articles/a.md": "A",
};

test.each([
  ["/old?x=1", 301, "/blog/article/a?x=1#top"],
  ["/shop", 301, "https://shop.example/%C3%A9"],
  ["/posts/2020/a", 302, "/blog/article/a"],
  ["/out/a%20b/c", 301, "https://other.example/a%20b/c"],
  ["/any//elsewhere.example", 301, "/blog/elsewhere.example"],
  ["/second", 308, "/blog/article/a"],
  ["/article/a", 200, undefined],
  ["/other", 404, undefined],
])("%s answers %i with %s", async (path, status, location) => {
  const response = await (await serve(new Repo().write(redirecting))).get(`/blog${path}`);
  expect([response.status, response.headers.location]).toEqual([status, location]);
});

test("check names the redirects that do nothing, and an export holds the others", async () => {
  const [repo, out] = [newRepo(redirecting), `${tempDir()}/out`];
  expect((await problemsOf(repo)).map(({ file, line }) => `${file}:${line}`)).toEqual([
    "_redirects:5",
    "config.yml:5",
    "config.yml:6",
  ]);
  await donabe(["build", repo.dir, "--out", out]);
  expect(readFileSync(`${out}/shop/index.html`, "utf8")).toContain("url=https://shop.example/");
});

test("home and toc take a post off the home page and its contents away", async () => {
  const headings = "## A\n## B\n## C\n## D";
  const blog = await serveFiles({
    "config.yml": "perPage: 1",
    "articles/a.md": post({ title: "A", home: false, toc: false }, headings),
    "articles/b.md": post({ title: "B" }, headings),
  });
  expect([await blog.titles("/"), await blog.status("/page/2"), (await blog.json("/feed.json")).items.length]).toEqual([
    ["B"],
    404,
    2,
  ]);
  expect([(await blog.article("a")).toc.length, (await blog.article("b")).toc.length]).toEqual([0, 4]);
});

test.each([
  ["The *kettle* is [on](https://example.com).\n\nMore.", "The kettle is on."],
  ["<!-- SECRET -->\n![](a.png)\n\nA pot <span hidden>SECRET</span>", "A pot"],
  ["word ".repeat(30), `${"word ".repeat(12).trim()}…`],
  ["- milk\n- [//]: # (SECRET)", "milk"],
  ["> > [//]: # (SECRET)", "n"],
  ["[//]: # (SECRET)\n\n> [!NOTE]\n> See [this][r] <?php SECRET ?>\n\n[r]: /", "See this"],
  ["Hi\n\n*[X]: SECRET", "Hi"],
  ["| a | b |\n| - | - |\n| 1 | 2 | SECRET |", "a b"],
  ["<div hidden>\n\nSECRET\n\n</div>", "n"],
])("the note %j is called %j, and lists show it whole", async (body, title) => {
  const note = await (await serveFiles({ "articles/n.md": post({ type: "note" }, body) })).article("n");
  expect(note).toMatchObject({ isNote: true, title, hasMore: false });
  expect(note.summary.includes("More.")).toBe(body.includes("More."));
});

test("a small blog's pages have no reading time, no empty overview in the menu, and one way into search", async () => {
  const html = await (await serveFiles({ "articles/a.md": "Three short words." })).text("/article/a");
  expect([html.match(/min read|"\/tags"|"\/categories"/), html.match(/"\/search"/g).length]).toEqual([null, 1]);
});

test("a cascade gives defaults, the nearest first, and follows its file", async () => {
  const blog = await serveFiles({
    "articles/_index.md": "---\ncascade: {author: Ann, tags: [all], slug: same}\n---\n",
    "articles/books/_index.md": "---\ncascade:\n  tags: [books]\n  stars: 3\n---\n",
    "articles/books/a.md": post({ stars: 5 }),
    "articles/b.md": "B",
  });
  expect(await blog.article("books/a")).toMatchObject({ author: "Ann", tags: [{ name: "books" }], meta: { stars: 5 } });
  blog.repo.write({ "articles/_index.md": "Hello." });
  await blog.reload();
  expect((await blog.article("b")).tags).toEqual([]);
});

test("a cascade's drafts stay hidden while its file is empty or broken, and so do their versions afterwards", async () => {
  const repo = newRepo();
  const hiding = "---\ncascade:\n  draft: true\n---\n";
  const first = repo.commit({
    "articles/w/_index.md": hiding,
    "articles/w/a.md": "SECRET",
    "articles/w/b.md": post({ draft: false }),
  });
  repo.commit({ "articles/w/a.md": "Clean." });
  const blog = await serve(repo);
  for (const text of [hiding, "", "---\ncascade:\n  draft: true\n", "---\ncascade:\n\tdraft: true\nx: [\n---\n"]) {
    repo.write({ "articles/w/_index.md": text });
    await blog.reload();
    expect([text, await blog.status("/article/w/a"), await blog.status("/article/w/b")]).toEqual([text, 404, 200]);
  }
  repo.commit({ "articles/w/_index.md": "Open." });
  await blog.reload();
  expect([await blog.status("/article/w/a"), await blog.status(`/${first}/w/a`)]).toEqual([200, 404]);
  expect(await blog.text("/changes")).not.toContain("SECRET");
});

test.each(["publishDate: 2099-01-01", "expiryDate: 2020-01-01", "published: false"])(
  "a version that a cascade's %s hid stays hidden",
  async (line) => {
    const repo = newRepo();
    const first = repo.commit({
      "articles/w/_index.md": `---\ncascade: {${line}}\n---\n`,
      "articles/w/a.md": "SECRET",
    });
    repo.commit({ "articles/w/_index.md": "Open.", "articles/w/a.md": "Clean." });
    const blog = await serve(repo);
    expect([await blog.status("/article/w/a"), await blog.status(`/${first}/w/a`)]).toEqual([200, 404]);
  },
);

test("below a cascade of drafts a blank draft: publishes nothing, publish does, and a draft's cascade tells nothing", async () => {
  const repo = newRepo({
    "config.yml": "title: T",
    "articles/w/_index.md": "---\ndraft: true\ncascade: {published: false, client: SECRET}\n---\n",
    "articles/w/a.md": "---\ndraft:\n---\nA",
  });
  const blog = await serve(repo);
  expect(await blog.status("/article/w/a")).toBe(404);
  await donabe(["publish", "articles/w/a.md"], { cwd: repo.dir });
  expect(repo.read("articles/w/a.md")).toBe("---\ndraft: false\n---\nA");
  await blog.reload();
  expect(JSON.stringify(await blog.article("w/a"))).not.toContain("SECRET");
});

test("a block with no text may stand in another, and what a block prints is not read as markdown", async () => {
  const blog = await serveFiles({
    "data/d.csv": "n\n*a*",
    "themes/default/templates/shortcodes/stars.liquid": "<span>{{ args.n }} {{ site.data.d[0].n }}</span>",
    "themes/default/templates/shortcodes/box.liquid": "<aside>{{ body | raw }}</aside>",
    "articles/a.md": "::: box\n::: tip\n::: stars n=“4 of 5”\n\nafter\n:::\n:::\n\nend",
  });
  expect((await blog.article("a")).html).toMatch(
    /<span>4 of 5 \*a\*<\/span>\s*<p>after<\/p>\s*<\/div>\s*<\/aside>\s*<p>end/,
  );
});

test("check names a hook in the wrong place, and slips in a post's layout, link and cascade", async () => {
  const repo = newRepo({
    "config.yml": "theme: folio",
    "themes/default/public/custom.css": "",
    "themes/folio/templates/extra_head.liquid": "",
    "themes/folio/templates/layouts/review.liquid": "",
    "articles/a.md": "---\nlayout: reveiw\nlink: clay.example/x\ncascade: {a: b}\n---\nA",
  });
  const { stdout, stderr } = await donabe(["check"], { cwd: repo.dir });
  for (const advice of [
    "to themes/folio/public/custom.css",
    "to themes/folio/templates/partials/extra-head.liquid",
    "mean review?",
    "https://",
    "_index.md",
  ])
    expect(stdout + stderr).toContain(advice);
});

test("new puts a post in a folder, and gives notes names that do not collide", async () => {
  const repo = newRepo({ "config.yml": "title: T" });
  const made = async (...words) => (await donabe(["new", ...words], { cwd: repo.dir })).stdout.trim();
  expect([await made("notes/hello"), await made("TCP/IP")]).toEqual(["articles/notes/hello.md", "articles/tcp-ip.md"]);
  const notes = [await made("--note", "One"), await made("--note", "Two")];
  expect(repo.read(notes[0])).toBe("---\ntype: note\n---\n\nOne\n");
  expect(await problemsOf(repo)).toEqual([]);
});

test("theme copy puts a built-in file where it overrides, once, and theme list says so", async () => {
  const repo = newRepo({ "config.yml": "theme: folio" });
  const theme = (...words) => donabe(["theme", ...words], { cwd: repo.dir });
  expect((await theme("copy", "partials/entries")).stdout).toBe("themes/folio/templates/partials/entries.liquid\n");
  expect(repo.read("themes/folio/templates/partials/entries.liquid")).toContain('class="cards"');
  expect(await theme("copy", "partials/entries")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already exists"),
  });
  expect((await theme("copy", "templates/layuot.liquid")).stderr).toContain("did you mean templates/layout.liquid");
  expect((await theme("list")).stdout).toMatch(
    /folio.css +built in, folio\n.*layout.liquid +built in, default\n.*entries.liquid +themes\/folio/s,
  );
});

test.each([
  [":root {\n  --color-page: #fff;\n}", [2]],
  [":root { --color-page: light-dark(#fff, #000); --font-text: serif }", []],
  [":root { --color-page: #fff }\n@media (prefers-color-scheme: dark) { :root { --color-page: #000 } }", []],
])("check on the stylesheet %j warns at %j", async (css, lines) => {
  const repo = newRepo({ "articles/a.md": "A", "themes/default/public/custom.css": css });
  expect((await problemsOf(repo)).map(({ line }) => line)).toEqual(lines);
});

browserTest.each(["yellow", "#00f", "lime", "#000", "white"])(
  "the accent %s is legible in light and dark",
  async (accent) => {
    const blog = await serveFiles({
      "config.yml": `accent: ${accent}`,
      "articles/a.md": "[A link](https://example.com/)",
    });
    const { page } = await openPage();
    await page.goto(`${blog.url}/article/a`);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      expect(await page.getByText("A link").evaluate((link) => getComputedStyle(link).color)).toMatch(/^oklch/);
      expect(await axeViolations(page)).toEqual([]);
    }
  },
);

browserTest.each(["default", "folio", "slate"])(
  "in %s, code is copied, and the chosen scheme holds from the first paint",
  async (theme) => {
    const blog = await serveFiles({
      "config.yml": `theme: ${theme}`,
      [`themes/${theme}/public/custom.css`]:
        "h1 { color: #000 } @media (prefers-color-scheme: dark) { h1 { color: #fff } }",
      "articles/a.md": "# A\n\nText.\n\n```js del={2}\none();\nold();\ntwo();\n```",
    });
    const { page, complaints } = await openPage({
      colorScheme: "dark",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.goto(blog.url);
    await page.getByRole("link", { name: "A", exact: true }).click();
    await page.getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("one();\ntwo();");

    const ink = () => page.locator("h1").evaluate((heading) => getComputedStyle(heading).color);
    await page.getByRole("button", { name: "Switch between" }).click();
    await page.addInitScript(() =>
      new MutationObserver(() => {
        if (document.body) window.schemeAtStart ??= document.documentElement.dataset.scheme;
      }).observe(document, { childList: true, subtree: true }),
    );
    await page.reload();
    expect([await ink(), await page.evaluate(() => window.schemeAtStart), await axeViolations(page)]).toEqual([
      "rgb(0, 0, 0)",
      "light",
      [],
    ]);
    await page.getByRole("button", { name: "Switch between" }).click();
    expect([await ink(), complaints]).toEqual(["rgb(255, 255, 255)", []]);
  },
);
