import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { serve } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { crawl } from "../support/crawl.js";
import { serveFolder } from "../support/folder.js";
import { newRepo, png, post, Repo } from "../support/repo.js";

const dated = (title, meta = {}, body = undefined) => post({ title, date: "2021-03-04", ...meta }, body);
const sitemap = (paths) =>
  `<urlset>${paths.map((path) => `<url><loc>https://old.example${path}</loc></url>`).join("")}</urlset>`;

async function adopt(repo, old, ...args) {
  const given = old === undefined ? [] : ["--old-urls", new Repo().write({ old }).path("old")];
  const result = await donabe(["adopt", repo.dir, ...given, ...args]);
  return { ...result, config: existsSync(repo.path("donabe.yml")) ? parse(repo.read("donabe.yml")) : undefined };
}

/** The title of the post that a reader gets at each path, or else the status. */
const arrivals = ({ url }, paths) =>
  Promise.all(
    paths.map(async (path) => {
      const response = await fetch(url + path, { headers: { accept: "application/json" } });
      return (response.ok && (await response.json().catch(() => ({}))).article?.title) || response.status;
    }),
  );

const everythingIn = async ({ url }) =>
  JSON.stringify([
    ...(await crawl(url, ["/", "/index.json", "/archives.json", "/sitemap.xml", "/api/articles", "/search?q=text"])),
  ]);

test("a folder of markdown serves nothing, and names the command that adopts it", async () => {
  const notes = await serveFolder({ "README.md": "# Notes", "diary/monday.md": "Private." });
  expect(notes.logged.join()).toContain("donabe adopt");
  expect(await everythingIn(notes)).not.toMatch(/monday|Private/);
  expect((await serveFolder({ "README.md": "# Notes" })).logged.join()).not.toContain("adopt");
});

test("in a plain folder each file is a post, a README introduces its folder, and only the files that posts use are served", async () => {
  const picture = png(2, 2);
  const blog = await serveFolder({
    "donabe.yml": "engine: plain\narticleDir: content",
    "content/README.md": "Welcome.",
    "content/git/README.md": "About git.",
    "content/git/rebase.md": "# Rebase\n\n![](/a.png) ![](/b.png) [Tea](../tea/index.mdx)",
    "content/tea/index.mdx": dated(
      "Tea",
      {},
      'import pot from "./pot.png";\n\n<Image src={pot} alt="Pot" /> {/* ![](unused.png) */}',
    ),
    "content/route/page.mdx": dated("Route"),
    "content/off.md": dated("Off", { published: false }, "![](/c.png)"),
    "content/drafts/idea.md": dated("Idea"),
    ...Object.fromEntries(
      ["public/a", "static/b", "public/c", "content/tea/pot", "content/tea/unused"].map((name) => [
        `${name}.png`,
        picture,
      ]),
    ),
    "content/notes.txt": "Private.",
    "package.json": "{}",
  });
  expect((await blog.json("/archives")).articles.map(({ url }) => url).sort()).toEqual([
    "/article/git/rebase",
    "/article/route",
    "/article/tea",
  ]);
  expect([(await blog.json("/")).introduction, (await blog.json("/category/git")).introduction]).toEqual([
    "<p>Welcome.</p>\n",
    "<p>About git.</p>\n",
  ]);
  expect((await blog.article("git/rebase")).html).toMatch(/src="\/a.png".*src="\/b.png".*href="\/article\/tea"/s);
  expect((await blog.article("tea")).html).toContain('src="/article/tea/pot.png"');
  const [served, hidden] = [
    ["/a.png", "/b.png", "/article/tea/pot.png"],
    ["/c.png", "/article/tea/unused.png", "/article/notes.txt", "/package.json", "/article/off"],
  ];
  expect(await Promise.all([...served, ...hidden].map(blog.status))).toEqual([200, 200, 200, 404, 404, 404, 404, 404]);
});

test.each([
  ["data/blog", (name) => `${name}.mdx`, (name) => `/blog/${name}/`],
  ["app/blog/posts", (name) => `${name}.mdx`, (name) => `/blog/${name}`],
  ["_posts", (name) => `2021-03-04-${name}.md`, (name) => `/posts/2021-03-04-${name}`],
  ["content/blog", (name) => `${name}/index.md`, (name) => `/${name}/`],
  ["posts", (name) => `2021/${name}.md`, (name) => `/2021/03/all-about-${name}.html`],
])("posts in %s keep their URLs, and what the old site lacked stays private", async (folder, fileOf, pathOf) => {
  const names = ["tea", "rye", "jam"];
  const repo = newRepo({
    ...Object.fromEntries(
      [...names, "secret", "odd"].map((name) => [
        `${folder}/${fileOf(name)}`,
        dated(`All about ${name}`, { tags: "Green Tea" }),
      ]),
    ),
    [`${folder}/${fileOf("off")}`]: dated("All about off", { published: false }),
    "README.md": "# For developers",
    "docs/tea.md": "Not the post.",
    "package.json": '{"dependencies": {"next": "15"}}',
    "data/siteMetadata.js": 'module.exports = { title: "Leaves", apiKey: "secret", github: "https://github.com/ann" }',
  });
  const paths = [...names.map(pathOf), "/elsewhere/odd", pathOf("off"), "/tags/secret/", "/gone"];
  const { code, stdout, config } = await adopt(repo, sitemap(paths));
  expect([code, repo.status()]).toEqual([0, "?? donabe.yml"]);
  expect(config).toMatchObject({
    engine: "plain",
    articleDir: folder,
    title: "Leaves",
    url: "https://old.example/",
    feed: { ids: "url" },
    holdBack: [`${folder}/${fileOf("secret")}`],
  });
  expect(Object.keys(config.redirects)).toEqual(["/elsewhere/odd"]);
  expect(stdout).toMatch(/left over[\s\S]*off\S* is not public[\s\S]*\/gone\n[\s\S]*held back[\s\S]*secret/);
  const blog = await serve(repo);
  expect(await arrivals(blog, paths)).toEqual([...[...names, "odd"].map((name) => `All about ${name}`), 404, 404, 404]);
  expect(await blog.status(pathOf("tea"))).toBe(200);
  expect(await everythingIn(blog)).not.toMatch(/secret|developers|Not the post/);
  const ids = (await blog.json("/feed.json")).items.map(({ id }) => id);
  expect(ids.sort()).toEqual(
    paths
      .slice(0, 4)
      .map((path) => `https://old.example${path}`)
      .sort(),
  );
  expect((await adopt(repo, sitemap(paths))).stdout).toContain("needs no change");
});

test("two sections get a pattern each, and of two files that fit one URL neither is published", async () => {
  const names = ["notes/a", "notes/b", "essays/c", "essays/d", "essays/e", "x/twin", "y/twin"];
  const repo = new Repo().write(Object.fromEntries(names.map((name) => [`content/${name}.md`, dated(name)])));
  const paths = ["/n/a", "/n/b", "/2021/c/", "/2021/d/", "/2021/e/", "/twin"];
  expect((await adopt(repo, paths.join("\n"))).config).toMatchObject({
    permalink: { content: "/:year/:slug/", notes: "/n/:slug" },
    holdBack: ["content/x/twin.md", "content/y/twin.md"],
  });
  expect(await arrivals(await serve(repo), paths)).toEqual([...names.slice(0, 5), 404]);
});

test("a feed is no full list, so it holds nothing back, and it gives each item's id", async () => {
  const repo = new Repo().write({ "posts/1.md": dated("Tea & jam"), "posts/2.md": dated("Older") });
  const feed =
    '<feed><title>Leaves</title><entry><title>Tea &amp; jam</title><link href="https://old.example/p/tea-jam"/><id>tag:old,1</id></entry></feed>';
  const { config, stdout } = await adopt(repo, feed);
  expect([config.title, config.holdBack]).toEqual(["Leaves", undefined]);
  expect(stdout).toMatch(/will be public, though the feed[^\n]*\n {2}posts\/2.md/);
  expect((await (await serve(repo)).json("/feed.json")).items.map(({ id }) => id)).toContain("tag:old,1");
});

test("of a WordPress export, only what everyone could read is published", async () => {
  const items = [
    ["open", "Open", "publish"],
    ["locked", "Locked secret", "publish", "post", "pw"],
    ["private", "Private secret", "private"],
    ["", "Pending secret", "pending"],
    ["order", "Order secret", "publish", "shop_order"],
    ["about", "About", "publish", "page"],
    // The converter writes each pair to one file.
    ["shared", "Shared", "publish"],
    ["shared", "Shared secret", "private"],
    ["same", "Same", "publish"],
    ["same", "Same", "private"],
  ];
  const xml = items.map(
    ([slug, title, status, type = "post", password = ""], id) =>
      `<item><title>${title}</title><link>https://old.example/${type === "post" ? "2021/03/" : ""}${slug}/</link><guid>https://old.example/?p=${id}</guid><wp:post_name><![CDATA[${slug}]]></wp:post_name><wp:status>${status}</wp:status><wp:post_type>${type}</wp:post_type><wp:post_password>${password}</wp:post_password></item>`,
  );
  const written = items.map(([slug, title, status, type = "post"]) => [
    `${type}/${slug}/index.md`,
    dated(title, {}, status === "publish" ? "Text." : "Secret text."),
  ]);
  const repo = new Repo().write(Object.fromEntries(written));
  await adopt(repo, `<rss><channel><title>Leaves</title>${xml.join("")}</channel></rss>`);
  const blog = await serve(repo);
  expect([await blog.titles(), await blog.status("/2021/03/open/"), (await blog.json("/about")).page.title]).toEqual([
    ["Open"],
    200,
    "About",
  ]);
  expect(await everythingIn(blog)).not.toMatch(/secret/i);
  expect((await blog.json("/feed.json")).items[0].id).toBe("https://old.example/?p=0");
});

test("under an engine it adds the URLs that code worked out, names what is unlisted, and shows what it changes in the config", async () => {
  const own = "# Mine\nengine: eleventy\ntheme: folio # Serif\n";
  const files = Object.fromEntries(["a", "b", "c"].map((name) => [`posts/${name}.md`, dated(name)]));
  const repo = newRepo({ "eleventy.config.js": "", "donabe.yml": own, ...files });
  const old = sitemap(["/2021/a/", "/2021/b/"]);
  const dry = await adopt(repo, old, "--dry-run");
  expect([repo.read("donabe.yml"), dry.stdout]).toEqual([
    own,
    expect.stringMatching(
      / {2}theme: folio # Serif\n(\+ .*\n)*\+ permalink: \/:year\/:name\/\n[\s\S]*did not list them[^\n]*\n {2}posts\/c.md/,
    ),
  ]);
  expect((await adopt(repo, old)).config.holdBack).toBeUndefined();
  expect(repo.read("donabe.yml")).toContain(own);
  expect(await arrivals(await serve(repo), ["/2021/a/", "/2021/b/"])).toEqual(["a", "b"]);
});

test("with no list it adopts every post, and with a wrong one it writes nothing", async () => {
  const repo = new Repo().write({
    "README.md": "# Today I learned",
    "CONTRIBUTING.md": "How.",
    "git/a.md": "A.",
    "vim/b.md": "B.",
  });
  for (const [old, message] of [
    [sitemap(["/other"]), "no URL of that file fits"],
    ["<sitemapindex/>", "index of sitemaps"],
    [sitemap(["/git/a"]).slice(0, -5), "ends too soon"],
    ["", "no URL here"],
  ])
    expect(await adopt(repo, old)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
      config: undefined,
    });
  expect((await adopt(repo)).config).toMatchObject({
    articleDir: ".",
    title: "Today I learned",
    holdBack: ["CONTRIBUTING.md"],
  });
  expect((await (await serve(repo)).titles()).sort()).toEqual(["a", "b"]);
});

test("holdBack hides a file or a folder in any blog, is never shown, and is an error if it is no list", async () => {
  const files = {
    "articles/a.md": "Text.",
    "articles/secret.md": "Text.",
    "articles/secret/a.png": png(1, 1),
    "articles/hush/b.md": "Text.",
  };
  const blog = await serve(newRepo({ ...files, "config.yml": "holdBack: [articles/secret.md, ./articles/hush/]" }));
  expect([await blog.titles(), await blog.status("/article/secret/a.png")]).toEqual([["a"], 404]);
  expect(await everythingIn(blog)).not.toMatch(/secret|hush/);
  await expect(serveFolder({ ...files, "config.yml": "holdBack: articles/secret.md" })).rejects.toThrow(
    "holdBack must be a list",
  );
});

test("a URL that is repeated, a page that was code, or a README beside the posts publishes nothing", async () => {
  const repo = new Repo().write({
    ...Object.fromEntries(["tea", "jam"].map((name) => [`posts/${name}.md`, dated(name)])),
    "posts/tea.fr.md": dated("thé"),
    "posts/unsent/tea.md": dated("secret"),
    "posts/plans.md": dated("Blog", {}, "secret"),
    "posts/projects.md": dated("secret"),
    "posts/2021.md": dated("secret"),
    "posts/README.md": "secret",
  });
  const paths = ["/blog/tea", "/blog/tea/", "/blog/jam", "/fr/blog/tea", "/", "/blog", "/projects", "/2021/"];
  await adopt(repo, sitemap([...paths, "/blog/tea"]));
  const blog = await serve(repo);
  expect(await arrivals(blog, paths)).toEqual(["tea", "tea", "jam", "thé", 200, 200, 404, 200]);
  expect(await everythingIn(blog)).not.toContain("secret");
});

test("a sitemap and a feed are joined, a project's path is the base, and an id may stand beside the slug", async () => {
  const numbered = (name, id) => [`posts/${id}.${name}.md`, dated(name, { id: 100 + id }, "![](/notes/a.png)")];
  const repo = new Repo().write({
    ...Object.fromEntries(["one", "two", "hush"].map(numbered)),
    "public/a.png": png(1, 1),
  });
  const [home, paths] = ["https://me.github.io", ["/notes/p/100/one", "/notes/p/101/two"]];
  const feed = new Repo()
    .write({ feed: `<rss><channel><item><link>${home}${paths[0]}</link><guid>first</guid></item></channel></rss>` })
    .path("feed");
  const { config } = await adopt(repo, ["/notes/", ...paths].map((path) => home + path).join("\n"), "--old-urls", feed);
  expect(config).toMatchObject({
    url: `${home}/notes/`,
    permalink: "/p/:meta.id/:title",
    holdBack: ["posts/2.hush.md"],
    feedIds: { "/p/100/one": "first" },
  });
  expect(await arrivals(await serve(repo), [...paths, "/notes/a.png"])).toEqual(["one", "two", 200]);
});

test("the settings of a config.yml come along, and comments inside a setting stay", async () => {
  const repo = new Repo().write({
    "config.yml": "title: Mine\nholdBack: [posts/b.md]\nbackend: other",
    ...Object.fromEntries([..."abc"].map((name) => [`posts/${name}.md`, dated(name)])),
  });
  expect((await adopt(repo)).config).toEqual({
    title: "Mine",
    holdBack: ["posts/b.md"],
    engine: "plain",
    articleDir: "posts",
    feed: { ids: "url" },
  });
  repo.write({ "donabe.yml": repo.read("donabe.yml").replace("posts/b.md", "posts/b.md # Not yet") });
  await adopt(repo, sitemap(["/a"]));
  expect(repo.read("donabe.yml")).toContain("  - posts/b.md # Not yet\n  - posts/c.md\n");
});

test("holdBack covers files, imports, slips of the pen and past versions, and names an entry that fits nothing", async () => {
  const config = (held) => `engine: plain\narticleDir: posts\nhistory: true\nholdBack: [${held}]`;
  const repo = newRepo({
    "posts/a.mdx": 'import Part from "./part.mdx";\n\n<Part /> [File](file.pdf)',
    "posts/part.mdx": "secret ![](part.png)",
    "posts/part.png": png(1, 1),
    "posts/file.pdf": "%PDF-",
    "posts/Later.md": "secret",
  });
  repo.commit({ "donabe.yml": config("posts/part.mdx, file.pdf, posts/later.md, gone.md") });
  const blog = await serve(repo);
  expect(await Promise.all(["/article/part.png", "/article/file.pdf", "/article/Later"].map(blog.status))).toEqual([
    404, 404, 404,
  ]);
  expect(blog.logged.filter((line) => line.includes("holdBack names"))).toEqual([expect.stringContaining("gone.md")]);
  repo.commit({ "donabe.yml": config("posts/part.mdx"), "posts/Later.md": "Public." });
  await blog.reload();
  expect(await blog.status("/article/Later")).toBe(200);
  expect(await everythingIn(blog)).not.toContain("secret");
});

test("a held post stays held when it is renamed, with its files and versions, but leaves a held folder", async () => {
  const text = (word) => `${word} words.\n\n${"A line that git can follow.\n".repeat(9)}`;
  const repo = newRepo({
    "config.yml": "holdBack: [articles/diary.md, articles/later]",
    "articles/diary.md": text("secret"),
    "articles/later/tea.md": "Tea.",
    "articles/later/rice.md": "Rice.",
  });
  repo.commit({
    ...{ "articles/diary.md": null, "articles/journal.md": text("secret"), "articles/journal/me.png": png(1, 1) },
    ...{ "articles/later/tea.md": null, "articles/tea.md": "Tea." },
  });
  const blog = await serve(repo);
  const paths = ["/article/journal", "/article/journal/me.png", "/article/tea"];
  expect(await Promise.all(paths.map(blog.status))).toEqual([404, 404, 200]);
  expect(blog.logged.join("\n")).toContain('lists its former name "articles/diary.md" under holdBack');
  repo.commit({ "config.yml": "title: Open", "articles/journal.md": text("Public") });
  await blog.reload();
  expect(await Promise.all(paths.map(blog.status))).toEqual([200, 200, 200]);
  expect(await everythingIn(blog)).not.toContain("secret");
});

test("an RSS item with no link is known by its guid", async () => {
  const repo = new Repo().write({ "posts/a.md": dated("a"), "posts/b.md": dated("b") });
  const items = [..."ab"].map((name) => `<item><guid>https://old.example/notes/${name}/</guid></item>`);
  await adopt(repo, `<rss><channel>${items.join("")}</channel></rss>`);
  expect(await arrivals(await serve(repo), ["/notes/a/", "/notes/b/"])).toEqual(["a", "b"]);
});
