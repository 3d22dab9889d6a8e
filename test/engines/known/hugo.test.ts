import { expect, test } from "vitest";
import { hugo } from "../../../server/engines/known/hugo/hugo.js";
import { donabe } from "../../support/command.js";
import { serveFolder } from "../../support/folder.js";
import { newRepo } from "../../support/repo.js";

const page = (front, body = "Words.") => `---\n${front}\n---\n${body}\n`;
const post = (title, more = "", body = undefined) => page(`title: ${title}\ndate: 2020-01-02\n${more}`, body);

const postIn = (model) => model.article ?? model.page;

/** The title of the post that is at exactly this URL. */
const titleAt = async (blog, path) => {
  const response = await blog.get(encodeURI(path)).set("Accept", "application/json");
  return response.status === 200 ? postIn(JSON.parse(response.text))?.title : response.status;
};
const answersOf = async (paths, ask) =>
  Object.fromEntries(await Promise.all(paths.map(async (one) => [one, await ask(one)])));
const expectTitles = async (blog, titles) =>
  expect(await answersOf(Object.keys(titles), (path) => titleAt(blog, path))).toEqual(titles);
const expectStatus = async (blog, status, paths) =>
  expect(await answersOf(paths, async (path) => (await blog.get(path).redirects(3)).status)).toEqual(
    Object.fromEntries(paths.map((path) => [path, status])),
  );

test.each([
  [{ "hugo.yaml": "" }, "hugo.yaml"],
  [{ "config.toml": 'baseurl = "/"' }, "config.toml"],
  [{ "config.json": '{"title": "T", "baseURL": "/"}' }, "config.json"],
  [{ "config/_default/hugo.toml": "" }, "config/_default/hugo.toml"],
  [{ "config.yml": "baseURL: [broken", content: "" }, "config.yml"],
  [{ "config.yml": "params: {}", "config/_default/hugo.toml": "", content: "" }, "config.yml"],
  [{ "config.yml": "baseURL: /", "hugo.toml": "", content: "" }, "hugo.toml"],
  [{ "config.yml": "title: T\ntheme: x\nurl: https://example.com\nparams: {}", content: "" }, undefined],
  [{ "config.yml": "articleDir: content\nbaseURL: /\nparams: {}", content: "" }, undefined],
  [{ "config.toml": 'base_url = "/"\n[extra]\npaginate = 2', content: "" }, undefined],
  [{ "config.json": '{"port": 80}' }, undefined],
])("%j is recognised by %s", (files, sign) => {
  expect(hugo.recognise({ has: (path) => path in files, readConfig: (path) => files[path] })).toBe(sign);
});

test("posts, pages, files and lists are at Hugo's URLs, under its settings", async () => {
  const blog = await serveFolder({
    "config/_default/hugo.toml": `title = "Pot"\npaginate = 1\n[taxonomies]\ntag = "tags"\nmood = "moods"
[frontmatter]\ndate = [":default"]\n[[menu.main]]\nname = "Me"\npageRef = "about"\nweight = 2`,
    "config/_default/permalinks.yaml": "page:\n  notes: /n/:year/:02/:sections[1:]/:slug/",
    "config/_default/params.json": '{"description": "Slow food", "author": {"name": "Cook"}, "apiKey": "hunter2"}',
    "config/production/hugo.toml": 'title = "Clay pot"',
    "config/development/hugo.toml": 'title = "Test pot"',
    "content/_index.md": page("title: Home", "Welcome in."),
    "content/about.md": post("About"),
    "content/work/_index.md": page("title: Work\nmenu: {main: {weight: 1}}", ""),
    "content/work/kiln.md": page("title: Kiln"),
    "content/archives.md": page("title: All\nlayout: archives", ""),
    "content/posts/_old/a.md": post("Old"),
    "content/posts/2020-01-01-a.md": post("Dated", "tags: [green tea]\nmoods: calm\naliases: [was, /long/ago.html]"),
    "content/posts/Big Pot.md": post("Big"),
    "content/posts/b.md": post("Slugged", "slug: Crème Brûlée!"),
    "content/posts/c.md": post("Own", "url: mine/C.html"),
    "content/posts/d.html": post(
      "Html",
      "",
      "<p>One</p>\n\n    <p>*Two*</p>\n{{<highlight text>}}\na\n  b\n{{</highlight>}}",
    ),
    "content/posts/tea/index.md": post("Tea", "slug: cha", "[a](a.txt) ![](img/logo.svg)"),
    "content/posts/tea/a.txt": "a",
    "content/notes/deep/_index.md": page("title: Deep", ""),
    "content/notes/deep/late.md": page("title: Salt & Rice\ndate: 2021-12-31T23:30:00-08:00"),
    "content/notes/next.md": post("C++ too"),
    "content/files/b.txt": "b",
    "assets/img/logo.svg": "<svg/>",
    "assets/img/unused.svg": "<svg/>",
    "static/c.txt": "c",
  });
  await expectTitles(blog, {
    "/posts/_old/a/": "Old",
    "/posts/2020-01-01-a/": "Dated",
    "/posts/big-pot/": "Big",
    "/posts/crème-brûlée/": "Slugged",
    "/mine/C.html": "Own",
    "/n/2021/31/deep/salt-rice/": "Salt & Rice",
    "/about/": "About",
    "/n/2020/02/c-too/": "C++ too",
  });
  expect((await blog.titles()).sort()).toEqual([
    "Big",
    "C++ too",
    "Dated",
    "Html",

    "Old",
    "Own",
    "Salt & Rice",
    "Slugged",
    "Tea",
  ]);
  await expectStatus(blog, 200, [
    ...["/posts/cha/a.txt", "/files/b.txt", "/c.txt", "/img/logo.svg", "/posts/was/", "/long/ago.html", "/archives/"],
    ...["/tags/green-tea/", "/moods/calm/", "/moods/", "/posts/", "/page/2/", "/posts/page/2/", "/notes/deep/"],
    ...["/index.xml", "/posts/index.xml", "/tags/green-tea/index.xml"],
  ]);
  await expectStatus(blog, 404, ["/img/unused.svg", "/posts/b.md", "/config/_default/params.json"]);
  expect(await blog.text("/posts/cha/")).toContain('src="/img/logo.svg"');
  expect((await blog.json("/posts/d/")).article.html).toMatch(/<p>\*Two\*<\/p>[\s\S]*<code[^>]*>a\n {2}b/);
  expect(postIn(await blog.json("/work/")).html).toContain('<a href="/work/kiln/">Kiln</a>');

  const home = await blog.json("/");
  expect(home.config).toMatchObject({ title: "Clay pot", description: "Slow food", author: "Cook", perPage: 1 });
  expect(home.config.menu).toEqual([
    { title: "Work", url: "/work/" },
    { title: "Me", url: "/about/" },
  ]);
  expect(JSON.stringify(home)).toContain("Welcome in.");
  expect(JSON.stringify(home)).not.toContain("hunter2");
});

test("what Hugo hides is hidden", async () => {
  const blog = await serveFolder({
    "hugo.yaml": `ignoreFiles: ['skipped/']\ndisableLanguages: [de]\nlanguages: {en: {}, de: {}}
cascade: [{draft: true, target: {path: '/posts/wip/**'}}]
module: {mounts: [{source: content, target: content, files: ['! **.priv.md']}, {source: more, target: content/posts}]}`,
    "more/mounted.md": post("Mounted"),
    "content/posts/tea/index.md": post("Tea", "build: {publishResources: false}", "[used](used.txt)"),
    "content/posts/tea/notes.md": post("Notes"),
    "content/posts/tea/used.txt": "a",
    "content/posts/tea/unused.txt": "a",
    "content/posts/tea/index.de.md": post("Tee"),
    "content/posts/expired.md": post("Expired", "expiryDate: 2021-01-01\nmenu: main"),
    "content/posts/later.md": post("Later", "publishDate: 2999-01-01\nmenu: main"),
    "content/posts/headless/index.md": post("Headless", "headless: true"),
    "content/posts/headless/a.txt": "a",
    "content/posts/never.md": post("Never", "_build: {render: false}"),
    "content/posts/quiet.md": post("Quiet", "build: {list: never}"),
    "content/posts/skipped/a.md": post("Skipped"),
    "content/posts/a.priv.md": post("Unmounted"),
    "content/posts/a.org": "#+DRAFT: true",
    "content/posts/wip/a.md": post("Cascaded"),
    "content/posts/wip/b.md": post("Ready", "draft: false"),
    "content/diary/_index.md": page("cascade: {build: {render: never, publishResources: false}}"),
    "content/diary/a.md": post("Diary"),
    "content/diary/a.txt": "a",
    "content/offers/_index.md": page("expiryDate: 2021-01-01"),
    "content/offers/a.md": post("Offer"),
    "content/plans/_index.md": page("draft: true"),
    "content/plans/a.md": post("Plans"),
  });
  expect((await blog.titles()).sort()).toEqual(["Mounted", "Ready", "Tea"]);
  await expectStatus(blog, 200, ["/posts/quiet/", "/posts/mounted/", "/posts/tea/used.txt"]);
  await expectStatus(blog, 404, [
    ...["tea/notes/", "tea/notes.md", "tea/unused.txt", "expired/", "later/", "headless/", "headless/a.txt"].map(
      (one) => `/posts/${one}`,
    ),
    ...["/posts/never/", "/posts/skipped/a/", "/posts/a.priv/", "/posts/a.org", "/posts/wip/a/", "/de/posts/tea/"],
    ...["/diary/", "/diary/a/", "/diary/a.txt", "/plans/", "/plans/a/", "/offers/a/"],
  ]);
  expect(await blog.text("/")).not.toMatch(/Expired|Later/);
});

test("translations are found by file name, by folder and by key", async () => {
  const blog = await serveFolder({
    "config.yml": `baseURL: /\ntitle: Pot\ndefaultContentLanguageInSubdir: true\nuglyURLs: true
languages: {en: {weight: 1}, fr: {weight: 2, title: Marmite}, de: {weight: 3, contentDir: content/de}}`,
    "content/posts/tea/index.md": post("Tea"),
    "content/posts/tea/index.fr.md": post("Thé", "tags: [vert]", '[riz]({{< ref path="rice" lang="en" >}})'),
    "content/posts/tea/a.txt": "a",
    "content/posts/rice.md": post("Rice", "translationKey: rice"),
    "content/de/posts/reis.md": post("Reis", "translationKey: rice"),
  });
  const translationsOf = async (path) => (await blog.json(path)).article.translations.map(({ url }) => url);
  expect(await translationsOf("/en/posts/tea.html")).toEqual(["/fr/posts/tea.html"]);
  expect(await translationsOf("/en/posts/rice.html")).toEqual(["/de/posts/reis.html"]);
  await expectStatus(blog, 200, ["/en/", "/en/index.xml", "/fr/posts/tea/a.txt", "/fr/tags/vert.html"]);
  const french = await blog.text("/fr/posts/tea.html");
  expect(french).toContain("Marmite");
  expect(french).toContain('<a href="/en/posts/rice.html">riz</a>');
});

test("a config that cannot be read is an error with its line", async () => {
  await expect(serveFolder({ "hugo.toml": 'title = "Pot"\nignoreFiles = [\n= 1' })).rejects.toThrow("hugo.toml:3");
  await expect(serveFolder({ "hugo.toml": 'title = "Pot"\nignoreFiles = ["("]' })).rejects.toThrow("hugo.toml:2");
});

test("a post keeps its day when dates have offsets and the site has no time zone", async () => {
  const blog = await serveFolder({
    "hugo.toml": "",
    "content/posts/a.md": page("title: Early\ndate: 2020-01-02T01:00:00+09:00"),
  });
  expect(await blog.text("/posts/a/")).toContain("January 2, 2020");
});

test("a new post goes into the main section, with front matter that Hugo reads", async () => {
  const repo = newRepo({ "hugo.toml": "", "content/blog/a.md": post("A") });
  await donabe(["new", "Salt: a pinch"], { cwd: repo.dir });
  expect(repo.read("content/blog/salt-a-pinch.md")).toMatch(/^---\ntitle: "Salt: a pinch"\ndate: \d{4}-\d\d-\d\dT/);
});
