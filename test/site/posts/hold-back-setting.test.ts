import { describe, expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { donabe, problemsOf } from "../../support/command.js";
import { cloneOf, newRepo, png } from "../../support/repo.js";

test("the pictures of a held text stay private when it is renamed and a post imports it", async () => {
  const importing = (name) => `import Part from "./${name}.mdx";\n\n<Part />`;
  const part = "Secret. ![](part.png)";
  const repo = newRepo({
    "donabe.yml": "engine: plain\narticleDir: posts\nholdBack: [posts/part.mdx]",
    "posts/a.mdx": importing("part"),
    "posts/part.mdx": part,
    "posts/part.png": png(1, 1),
  });
  repo.commit({ "posts/a.mdx": importing("piece"), "posts/part.mdx": null, "posts/piece.mdx": part });
  const blog = await serve(repo);
  const paths = ["/article/a", "/article/piece", "/article/part.png"];
  expect(await Promise.all(paths.map(blog.status))).toEqual([200, 404, 404]);
});

test("versions that a config named on the command line held back stay hidden", async () => {
  const repo = newRepo({ "live.yml": "holdBack: [articles/diary.md]", "articles/diary.md": "Secret." });
  const held = repo.head();
  repo.commit({ "live.yml": "title: Open", "articles/diary.md": "Public." });
  const blog = await serve(repo, { config: repo.path("live.yml") });
  expect(await Promise.all([held, repo.head()].map((sha) => blog.status(`/${sha}/diary`)))).toEqual([404, 200]);
});

test("a public post cannot include a held file from its own folder", async () => {
  const blog = await serveFiles({
    "donabe.yml": "engine: jekyll\nholdBack: [tea/notes.txt]",
    "tea/index.md": "---\ntitle: Tea\n---\n{% include_relative notes.txt %} {% include_relative open.txt %}",
    "tea/notes.txt": "Secret.",
    "tea/open.txt": "Public.",
  });
  const html = await blog.text("/tea/");
  expect(html).toContain("Public.");
  expect(html).not.toContain("Secret.");
});

const diary = "Dear diary,\nthe kiln cracked\nagain today.\n";
const moved = (from, to) => ({ [`articles/${from}.md`]: null, [`articles/${to}.md`]: diary });

test.each([
  ["on the disk", (repo) => repo.write(moved("own/diary", "log"))],
  ["and only its deletion is committed", (repo) => repo.write(moved("own/diary", "log")).git("commit", "-am", "Go")],
  [
    "in two commits, and then rewritten",
    (repo) => {
      repo.write(moved("own/diary", "log")).git("commit", "-am", "Go");
      repo.commit();
      repo.commit({ "articles/log.md": "All is well now." });
    },
  ],
  [
    "in a commit, and again on the disk",
    (repo) => {
      repo.commit(moved("own/diary", "journal"));
      repo.write(moved("journal", "log"));
    },
  ],
  ["in one commit", (repo) => repo.commit(moved("own/diary", "log"))],
])("a held post stays hidden when it is renamed %s, and another new post is public", async (_, rename) => {
  for (const entry of ["articles/own/diary.md", "articles/own"]) {
    const repo = newRepo({ "config.yml": `holdBack: [${entry}]`, "articles/own/diary.md": diary });
    const blog = await serve(repo);
    rename(repo);
    repo.write({ "articles/tea.md": "Warm the pot first." });
    await blog.reload();
    expect(await Promise.all(["/article/log", "/article/tea"].map(blog.status))).toEqual([404, 200]);
  }
});

test("a push that renames a held folder, and so would publish its files, is refused until the entry is renamed", async () => {
  const others = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`articles/${n}.md`, `Post ${n}.`]));
  const served = newRepo({ ...others, "config.yml": "holdBack: [articles/own]", "articles/own/a.png": png(1, 1) });
  await donabe(["setup-push", served.dir]);
  const writer = await cloneOf(served.dir);
  writer.move("articles/own", "articles/mine");
  expect(await writer.tryGit("push")).toMatchObject({
    ok: false,
    output: expect.stringContaining('config.yml:1: this removes "articles/own", which holdBack names, and publishes'),
  });
  writer.commit({ "config.yml": "holdBack: [articles/mine]" });
  expect((await writer.tryGit("push")).ok).toBe(true);
});

test.each(["holdback", "hold_back", "holdBak"])("a list under %s is an error", async (key) => {
  const problems = await problemsOf(newRepo({ "config.yml": `${key}: [articles/a.md]`, "articles/a.md": "A." }));
  expect(problems).toMatchObject([{ severity: "error", line: 1, message: expect.stringContaining("write holdBack") }]);
});

test("the folder that a hidden post leaves behind stays hidden", async () => {
  const repo = newRepo({ "articles/boss.md": `---\ndraft: true\n---\n${diary}`, "articles/boss/b.png": png(1, 1) });
  repo.move("articles/boss.md", "articles/work.md");
  expect(await (await serve(repo)).status("/article/boss/b.png")).toBe(404);
});

test("a name that a post had while it was held by an earlier one leads nowhere", async () => {
  const repo = newRepo({ "config.yml": "holdBack: [articles/diary.md]", "articles/diary.md": diary });
  repo.commit(moved("diary", "quitting"));
  repo.commit({ ...moved("quitting", "news"), "config.yml": "title: Open" });
  const blog = await serve(repo);
  expect(await Promise.all(["news", "quitting"].map((name) => blog.status(`/article/${name}`)))).toEqual([200, 404]);
});

test("Hugo's menu does not name a held section that has no text", async () => {
  const blog = await serveFiles({
    "hugo.toml": "",
    "donabe.yml": "engine: hugo\nholdBack: [content/plans]",
    ...Object.fromEntries(
      ["plans", "posts"].flatMap((name) => [
        [`content/${name}/_index.md`, `---\ntitle: All ${name}\nmenu: main\n---\n`],
        [`content/${name}/a.md`, "---\ntitle: A\ndate: 2020-01-01\n---\nA."],
      ]),
    ),
  });
  expect((await blog.json("/")).menu).toMatchObject([{ title: "All posts" }]);
});

test("what Hugo's cascade hid stays hidden when the cascade is removed, even before that is committed", async () => {
  const text = (title) => `---\ntitle: ${title}\ndate: 2020-01-01\n---\n${diary}![](desk.png)`;
  const repo = newRepo({
    "hugo.toml": "",
    "donabe.yml": "engine: hugo\nhistory: true",
    "content/posts/wip/_index.md": "---\ncascade: {draft: true}\n---\n",
    "content/posts/wip/a.md": text("Secret"),
    "content/posts/wip/b.md": text("Secret too"),
    "content/posts/wip/quitting/index.md": "---\ntitle: News\ndate: 2020-01-01\n---\nI have news. ![](desk.png)",
    "content/posts/wip/quitting/desk.png": png(1, 1),
  });
  const first = repo.head();
  repo.commit({ "content/posts/wip/a.md": text("A") });
  repo.move("content/posts/wip/quitting", "content/posts/news");
  repo.write({ "content/posts/wip/_index.md": null, "content/posts/wip/b.md": text("B") });
  const blog = await serve(repo);
  const open = ["/posts/wip/a/", "/posts/wip/b/", "/posts/news/"];
  const closed = [
    `/${first}/posts/wip/a`,
    `/${first}/posts/wip/b`,
    "/posts/wip/quitting/",
    "/article/wip/quitting/desk.png",
  ];
  expect(await Promise.all([...open, ...closed].map(blog.status))).toEqual([200, 200, 200, 404, 404, 404, 404]);
  expect(await blog.text("/changes")).not.toContain("Secret");
});

test.each([
  ["Hugo", { "hugo.toml": "", "content/posts/a.md": "---\ntitle: A\n---\nA." }, "content/", "menu: main"],
  ["Jekyll", { "_config.yml": "header_pages: [about.md, plans.md]", "_posts/2020-01-01-a.md": "---\n---\nA." }, "", ""],
])("the menu that %s makes does not name a held page", async (engine, files, folder, entry) => {
  const blog = await serveFiles({
    ...files,
    "donabe.yml": `engine: ${engine.toLowerCase()}\nholdBack: [${folder}plans.md]`,
    [`${folder}about.md`]: `---\ntitle: About\n${entry}\n---\nUs.`,
    [`${folder}plans.md`]: `---\ntitle: Secret plans\n${entry}\n---\nSoon.`,
  });
  const home = await blog.json("/");
  expect([home.menu, home.config.menu]).toMatchObject([[{ title: "About" }], [{ title: "About" }]]);
  expect(JSON.stringify(home)).not.toContain("plans");
});

describe.each([
  ["holdBack", { "config.yml": "holdBack: [articles/wip]" }, { "config.yml": "title: Open" }],
  [
    "a cascade",
    { "articles/wip/_index.md": "---\ncascade: {draft: true}\n---\n" },
    { "articles/wip/_index.md": "Open." },
  ],
])("the old name of a post that %s hid", (_, hiding, showing) => {
  const files = {
    "articles/wip/quitting.md": "I have news for all of you.",
    "articles/wip/quitting/desk.png": png(1, 1),
    "articles/wip/other.md": "It stays.",
  };
  async function statusesAfterMoving(repo) {
    repo.git("mv", "articles/wip/quitting", "articles/news");
    repo.move("articles/wip/quitting.md", "articles/news.md");
    const blog = await serve(repo);
    return Promise.all(["/article/news", "/article/wip/quitting", "/article/wip/quitting/desk.png"].map(blog.status));
  }

  test("leads nowhere", async () => {
    expect(await statusesAfterMoving(newRepo({ ...files, ...hiding }))).toEqual([200, 404, 404]);
  });

  test("redirects if readers had it before, or afterwards", async () => {
    const [before, afterwards] = [newRepo(files), newRepo({ ...files, ...hiding })];
    before.commit(hiding);
    afterwards.commit(showing);
    for (const repo of [before, afterwards]) expect(await statusesAfterMoving(repo)).toEqual([200, 301, 301]);
  });
});

test("a past version does not show the code that was held back in its day", async () => {
  const text = (words) => `${words}\n\n\`\`\`sh file=run.sh\n\`\`\``;
  const repo = newRepo({
    "config.yml": "holdBack: [articles/run.sh]",
    "articles/a.md": text("One."),
    "articles/run.sh": "echo secret",
  });
  const first = repo.head();
  repo.commit({ "config.yml": "title: Open", "articles/a.md": text("Two."), "articles/run.sh": "echo public" });
  const blog = await serve(repo);
  expect(await blog.text("/article/a")).toContain("public");
  expect(await blog.text(`/${first}/a`)).toMatch(/One\./);
  expect(await blog.text(`/${first}/a`)).not.toContain("secret");
});

describe("what is public stays so", () => {
  test("a post that was moved out of a held folder, when that folder is emptied later", async () => {
    const repo = newRepo({
      "config.yml": "holdBack: [articles/wip]",
      "articles/wip/a.md": diary,
      "articles/wip/b.md": "B.",
    });
    repo.commit(moved("wip/a", "a"));
    repo.commit({ "articles/wip/b.md": null });
    expect(await (await serve(repo)).status("/article/a")).toBe(200);
  });

  test("a post with no text, after a held one with no text was deleted", async () => {
    const repo = newRepo({ "config.yml": "holdBack: [articles/a.md]", "articles/a.md": "---\ntitle: A\n---\n" });
    repo.commit({ "articles/a.md": null });
    repo.commit({ "articles/b.md": "---\ntitle: B\n---\n" });
    expect(await (await serve(repo)).status("/article/b")).toBe(200);
  });

  test("the pictures of a post that has taken a draft's former name", async () => {
    const repo = newRepo({ "articles/tea.md": `---\ndraft: true\n---\n${diary}` });
    repo.move("articles/tea.md", "articles/tea-old.md");
    repo.commit({ "articles/tea.md": "![](tea.assets/a.png)", "articles/tea.assets/a.png": png(1, 1) });
    expect(await (await serve(repo)).status("/article/tea.assets/a.png")).toBe(200);
  });

  test("under Hugo, the old URL of a post that a cascade is not aimed at, and its latest version while the config is edited", async () => {
    const repo = newRepo({
      "hugo.toml": "title = 'T'\n",
      "donabe.yml": "engine: hugo\nhistory: true",
      "content/_index.md": "---\ncascade: [{_target: {path: /posts/wip/**}, draft: true}]\n---\n",
      "content/posts/old.md": `---\ntitle: A\ndate: 2020-01-01\n---\n${diary}`,
    });
    const latest = repo.move("content/posts/old.md", "content/posts/new.md");
    const blog = await serve(repo.write({ "hugo.toml": "title = 'T'\npublishDir = 'out'\n" }));
    expect(await Promise.all(["/posts/old/", `/${latest}/posts/new`].map(blog.status))).toEqual([301, 200]);
  });
});
