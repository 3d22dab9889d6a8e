// What holds for a blog of any engine. Hugo stands for them here.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { plain } from "../images/photos.js";
import { logIn, serve, serveFiles, serveWithToken } from "../support/blog.js";
import { donabe, problemsOf } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";
import { newUpstream } from "../support/upstream.js";

const config = 'baseURL = "https://tea.example/"\ntitle = "Tea notes"\n[params]\napiKey = "zebra"\n';
const site = {
  "hugo.toml": config,
  "content/posts/tea/index.md": post(
    { title: "Tea", date: "2020-01-02", tags: "[green tea]", guid: "tag:old,1" },
    "![Pot](pot.png)",
  ),
  "content/posts/tea/pot.png": await plain(2, 2).png().toBuffer(),
  "content/posts/later/index.md": post({ title: "zebra", draft: true }),
  "content/posts/later/zebra.png": "zebra",
  "content/about.md": post({ title: "About" }),
  "notes/zebra.txt": "zebra",
};

test("a recognised blog says so, hides its history and its config, and keeps its feed's ids", async () => {
  const blog = await serveFiles(site);
  expect(blog.logged).toEqual([
    expect.stringMatching(/^Recognised Hugo by hugo.toml/),
    expect.stringContaining("ids: url"),
  ]);
  expect(await blog.json("/posts/tea/")).toMatchObject({
    config: { title: "Tea notes", engine: "hugo" },
    article: { revisions: [] },
  });
  expect(await blog.text("/feed.xml")).toMatch(/<guid[^>]*>tag:old,1</);
  const guesses = [
    "/hugo.toml",
    "/notes/zebra.txt",
    "/posts/later/",
    "/posts/later/zebra.png",
    "/article/posts/later/zebra.png",
  ];
  const pages = await crawl(blog.url, ["/", "/index.json", "/sitemap.xml", ...guesses]);
  expect(brokenIn(pages)).toEqual(guesses);
  expect([...pages].filter(([, { text }]) => text.includes("zebra"))).toEqual([]);
});

test.each([
  [
    "a config.yml of Hugo's",
    { "hugo.toml": null, "config.yml": "baseURL: https://tea.example/\ntheme: PaperMod" },
    ["Tea"],
  ],
  ["a config.yml of donabe's", { "config.yml": "title: Mine" }, []],
  ["engine: none", { "donabe.yml": "engine: none" }, []],
  ["a post under articles/", { "articles/own.md": "Text." }, ["own"]],
  ["donabe.yml beside config.yml", { "donabe.yml": "engine: hugo", "config.yml": "perPage: many" }, ["Tea"]],
])("with %s the posts are %j", async (_name, files, titles) => {
  const blog = await serve(new Repo().write(site).write(files));
  expect(await blog.titles()).toEqual(titles);
});

test("donabe's own settings win, and history then shows only what the engine published", async () => {
  const repo = newRepo({
    ...site,
    "donabe.yml": "engine: hugo\ntitle: Mine\nhistory: true\npermalink: /t/:slug/\nstatic: {/n: notes}",
  });
  const hidden = repo.commit({ "content/posts/cake.md": post({ title: "Cake", headless: true }, "A zebra.") });
  const shown = repo.commit({ "content/posts/cake.md": post({ title: "Cake" }, "Sweet.") });
  const blog = await serve(repo);
  expect(await blog.json("/t/cake/")).toMatchObject({
    config: { title: "Mine" },
    article: { revisions: [{ sha: shown }] },
  });
  expect(await Promise.all([`/${hidden}/posts/cake`, "/n/zebra.txt", "/donabe.yml"].map(blog.status))).toEqual([
    404, 200, 404,
  ]);
});

test("a moved post's earlier URL redirects, and one that expires goes by itself", async () => {
  const repo = newRepo(site);
  repo.move("content/posts/tea", "content/posts/sencha");
  const blog = await serve(repo);
  expect(await blog.location("/posts/tea/")).toBe("/posts/sencha/");
  repo.write({ "content/posts/brief.md": post({ expiryDate: new Date(Date.now() + 4000).toISOString() }) });
  await blog.reload();
  expect(await blog.status("/posts/brief/")).toBe(200);
  await expect.poll(() => blog.status("/posts/brief/")).toBe(404);
});

test("a push is checked against the engine's config, and can bring an engine to an empty blog", async () => {
  const blog = await serveWithToken(newRepo({ "README.md": "Soon." }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ ...site, "hugo.toml": `${config}oops\n` });
  expect(await writer.tryGit("push")).toMatchObject({
    ok: false,
    output: expect.stringContaining("error: hugo.toml:5: "),
  });
  writer.commit({ "hugo.toml": config });
  expect(await writer.tryGit("push")).toMatchObject({
    ok: true,
    output: expect.stringContaining("Published https://tea.example/posts/tea/"),
  });
  writer.commit({ "hugo.toml": config.replace("Tea notes", "Pots") });
  expect((await writer.tryGit("push")).ok).toBe(true);
  expect((await blog.json("/")).title).toBe("Pots");
});

test("--follow serves a recognised blog and its changes", async () => {
  const { upstream, publish } = await newUpstream(site);
  const blog = await serve(new Repo(), { follow: { remote: upstream.dir, interval: 0.1 } });
  publish({ "content/posts/cake.md": post({ title: "Cake" }) });
  await expect.poll(() => blog.status("/posts/cake/")).toBe(200);
});

test("the editor starts, illustrates and publishes a post, and edits a page", async () => {
  const blog = await serveWithToken(newRepo(site));
  const { send, api } = await logIn(blog.url);
  const created = await send("new").type("form").send({ title: "Rye bread" }).expect(303);
  const file = new URL(created.headers.location, blog.url).searchParams.get("file");
  const base = blog.repo.read(file);
  // The picture makes the post a bundle, and requests that still name its old file follow it there.
  const { address } = (
    await send("api/image").query({ file, name: "loaf.png" }).type("image/png").send(png(3, 2)).expect(200)
  ).body;
  const text = `${base}![Loaf](${address})\n`;
  expect((await api("preview", { file, text }).expect(200)).body.problems).toEqual([]);
  const { url } = (await api("save", { file, base, text, draft: false }).expect(200)).body.post;
  expect(url).toBe("/posts/rye-bread/");
  expect(await blog.status(/src="([^"]+)"/.exec((await blog.json(url)).article.html)[1])).toBe(200);

  const about = site["content/about.md"];
  await api("save", { file: "content/about.md", base: about, text: `${about}More.\n` }).expect(200);
  await api("save", { file: "hugo.toml", base: config, text: "title = 1" }).expect(400);
  expect(await blog.text("/about/")).toContain("More.");
});

test("new, config, check --old-urls and build work on a recognised blog", async () => {
  const repo = newRepo(site);
  const made = await donabe(["new", "Rye bread"], { cwd: repo.dir });
  expect(repo.read(made.stdout.trim())).toMatch(/title.*Rye bread/);

  const { stdout } = await donabe(["config", repo.dir]);
  expect(parse(stdout)).toMatchObject({ engine: "hugo", title: "Tea notes", history: false });
  expect(stdout).toMatch(/^title: Tea notes # hugo.toml/m);
  expect(stdout).not.toContain("zebra");

  const urls = ["posts/tea/", "tags/green-tea/", "index.xml", "gone/?a&amp;b"].map(
    (path) => `<url><loc>https://tea.example/${path}</loc></url>`,
  );
  const old = new Repo().write({ "sitemap.xml": `<urlset>\n${urls.join("\n")}</urlset>` });
  expect(
    JSON.parse((await donabe(["check", repo.dir, "--json", "--old-urls", old.path("sitemap.xml")])).stdout).problems,
  ).toMatchObject([
    {
      severity: "error",
      line: 5,
      message: expect.stringContaining('"https://tea.example/gone/?a&b" would not answer'),
    },
    { severity: "warning", message: expect.stringContaining('"engine: hugo" and "history: true"') },
  ]);

  const out = repo.path("public");
  expect((await donabe(["build", repo.dir, "--out", out])).code).toBe(0);
  expect(readFileSync(`${out}/tags/green-tea/index.html`, "utf8")).toContain("url=/tag/green%20tea");
  expect(readFileSync(`${out}/index.xml`, "utf8")).toBe(readFileSync(`${out}/feed.xml`, "utf8"));
  expect(["posts/tea/pot.png", "posts/later", "notes"].map((path) => existsSync(`${out}/${path}`))).toEqual([
    true,
    false,
    false,
  ]);
});

test("a theme draws a shortcode, and check names the others once, at the lines as written", async () => {
  const body =
    '{{< note >}}\nOne.\n{{< /note >}}\n\n{{< mine "<b onclick=x>" >}}*Two*{{< /mine >}}\n\n{{< odd title="Three" >}} {{< odd >}}\n\n[x](gone.md)';
  const blog = await serveFiles({
    ...site,
    "donabe.yml": "engine: hugo\nhistory: false",
    "content/posts/a.md": post({ title: "A" }, body),
    "themes/default/templates/shortcodes/mine.liquid": "{{ page.title }}: {{ args[0] }} {{ body | raw }}",
  });
  const { html } = (await blog.json("/posts/a/")).article;
  for (const part of ["A: &lt;b onclick=x&gt; <em>Two</em>", "Three", 'class="alert alert-note"'])
    expect(html).toContain(part);
  expect(await problemsOf(blog.repo)).toMatchObject([
    { line: 11, message: expect.stringMatching(/odd \(2 uses\).*themes\/default\/templates\/shortcodes\/odd.liquid/) },
    { line: 13, message: expect.stringContaining("gone.md") },
  ]);
});

test("a folder with nothing in it says what was looked for, on the page only to this machine", async () => {
  const blog = await serve(new Repo().write({ "site/hugo.toml": config, "site/content/posts/a.md": "Text." }));
  const said = /no folder (&quot;|")articles.*no sign of.*Hugo.*site(&quot;|") looks like Hugo/;
  expect(blog.logged.join()).toMatch(said);
  expect(await blog.text("/")).toMatch(said);
  for (const headers of [{ "X-Forwarded-For": "192.0.2.1" }, { Host: "tea.example" }])
    expect((await blog.get("/").set(headers)).text).not.toMatch(said);
});

test("check suggests the engine that a blog with its own config looks like", async () => {
  const repo = newRepo({ ...site, "config.yml": "articleDir: content" });
  expect(await problemsOf(repo)).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining("set engine: hugo") }),
  );
});

test("an export inside a blog that publishes its whole folder is not published", async () => {
  const repo = newRepo({
    "_config.yml": "url: https://tea.example",
    "_posts/2020-01-02-tea.md": post({ title: "Tea" }),
  });
  expect((await donabe(["build", repo.dir, "--out", repo.path("out")])).code).toBe(0);
  const blog = await serve(repo);
  expect(await Promise.all(["/2020/01/02/tea.html", "/out/2020/01/02/tea.html"].map(blog.status))).toEqual([200, 404]);
});
