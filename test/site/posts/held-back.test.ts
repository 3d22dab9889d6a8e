import { expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { problemsOf } from "../../support/command.js";
import { newRepo, post } from "../../support/repo.js";

const asFiles = (texts) => Object.fromEntries(texts.map((text, index) => [`articles/p${index}.md`, text]));
const withLine = (line) => `---\n${line}\n---\n\nA zebra.\n`;

test("another tool's mark of a private post withholds it, and check and the log say why", async () => {
  const lines = [
    ...["password: kettle", "Password: 0", "private: true", "private: perhaps", "publish: false", "public: no"],
    ...["status: private", "status: Skip", "visibility: members", "permalink: false", "dg-publish: false"],
    ...["draft: {until: friday}", "date: TBD", "encrypt: true"],
    ...["date: 5/1/2099", "date: 32 Smarch 2099", "date: 5/1/99", "date: 4102444800", "date: {at: 2099}"],
    ...["pubDatetime: 2099-01-01", "date: 2099-1-5 9.00", "publishDate: 2099-01-01\ndate: 2020-01-01"],
  ];
  const otherForms = [
    "Private: true\n\nA zebra.\n",
    "Password: kettle\n\nA zebra.\n",
    '{"private": true}\n\nA zebra.\n',
    "+++\nprivate = true\n+++\nA zebra.\n",
    "---\ntitle: a: b\nextra:\n  private: true\n---\nA zebra.\n",
  ];
  const files = asFiles([...lines.map(withLine), ...otherForms]);
  const blog = await serveFiles({ ...files, "articles/p0/pot.txt": "zebra", "articles/open.md": "Open." });
  expect(await blog.titles()).toEqual(["open"]);
  for (const path of ["/article/p0", "/article/p0/pot.txt", "/false"]) expect(await blog.status(path)).toBe(404);

  const held = (await problemsOf(blog.repo)).filter(({ message }) => message.startsWith("held back"));
  expect(held.map(({ file }) => file).sort()).toEqual(Object.keys(files).sort());
  expect(held.find(({ file }) => file === "articles/p0.md")).toMatchObject({
    line: 2,
    message: expect.stringContaining("password"),
  });
  expect(JSON.stringify(held)).not.toContain("kettle");
  for (const file of Object.keys(files))
    expect(blog.logged).toContainEqual(expect.stringMatching(`${file}:\\d+: held back`));
});

test("what only looks like such a mark publishes", async () => {
  const lines = [
    ...["password:", 'password: ""', "password: false", "private: false", "publish: true", "status: evergreen"],
    ...["hide: [toc]", "hidden: false", "date: 5/1/2019", "date: Spring 2019", "date: soon", "publish: 2020-01-01"],
  ];
  const texts = [...lines.map(withLine), "Private: a novel in three parts.\n"];
  const blog = await serveFiles(asFiles(texts));
  expect(await blog.titles()).toHaveLength(texts.length);
  expect(blog.logged.join()).not.toContain("held back");
});

test("a password is in no JSON, even under --dev", async () => {
  const blog = await serveFiles({ "articles/a.md": post({ password: "kettle" }) }, { dev: true });
  expect((await blog.article("a")).state).toBe("draft");
  expect(await blog.text("/article/a.json")).not.toContain("kettle");
});

test("hidden and hide make a post unlisted", async () => {
  const blog = await serveFiles(asFiles(["hidden: true", "hide: true", "status: hidden"].map(withLine)));
  expect(await blog.titles()).toEqual([]);
  for (const name of ["p0", "p1", "p2"]) expect((await blog.article(name)).state).toBe("unlisted");
  expect(blog.logged.join()).toContain('held back from lists, feeds and search, because of "hidden: true"');
});

test("a date in the file's name still schedules a post whose metadata says when it was begun", async () => {
  const blog = await serveFiles({ "articles/2099-01-01-a.md": post({ created: "2020-01-01" }) });
  expect(await blog.status("/article/a")).toBe(404);
});

test("a folder named drafts is public, with a warning", async () => {
  const blog = await serveFiles({ "articles/drafts/a.md": "Text." });
  expect((await blog.article("drafts/a")).revisions).toHaveLength(1);
  expect(blog.logged.join()).toContain('public, though its folder is named "drafts"');
});

const shared = "A line that stays the same, so that git sees a move.\n".repeat(4);

test.each(["site/drafts", "Private Notes", ".wip", "notes/myDrafts", "articles/drafts"])(
  "versions that lay in %s are hidden",
  async (folder) => {
    const repo = newRepo({ [`${folder}/a.md`]: `${shared}A zebra.\n` }, { date: "2023-01-10" });
    const first = repo.head();
    const moved = repo.commit({ [`${folder}/a.md`]: null, "articles/a.md": shared }, { date: "2024-06-10" });
    const blog = await serve(repo);
    expect(await blog.article("a")).toMatchObject({ created: "2023-01-10T00:00:00.000Z", revisions: [{ sha: moved }] });
    expect(await blog.status(`/${first}/a`)).toBe(404);
    expect(await blog.text(`/diff/${moved}/a`)).not.toContain("zebra");
  },
);

test("where a corrected date moves a post, its earlier URL redirects and its id stays", async () => {
  const files = {
    "config.yml": "permalink: /:year/:month/:slug/",
    "articles/key.md": post({ pubDatetime: "2019-03-01" }, "Key."),
    "articles/clock.md": post({ date: "2018-10-8 0:0:0" }, "Clock."),
    "articles/opened.md": post({ private: true }, "Opened."),
    "articles/plain.md": post({ date: "2017-01-01" }, "Plain."),
    "site/drafts/moved.md": shared,
  };
  const repo = newRepo(files, { date: "2023-01-10" });
  repo.write({ "articles/opened.md": post({ title: "Opened" }, "Opened.") });
  repo.move("site/drafts/moved.md", "articles/moved.md", { date: "2024-06-10" });
  const blog = await serve(repo);
  const targets = await Promise.all(
    ["key", "clock", "opened", "moved"].map((name) => blog.location(`/2023/01/${name}/`)),
  );
  expect(targets).toEqual(["/2019/03/key/", "/2018/10/clock/", "/2024/06/opened/", "/2024/06/moved/"]);
  expect(await blog.status("/2023/01/plain/")).toBe(404);
  // As format 1 gave it.
  expect((await blog.json("/2024/06/moved/")).article.id).toBe("urn:uuid:ed1105c9-bb7b-84f4-852b-9146f512f655");
});

test.each([
  ["true", "true", 3],
  ["true", "2024-02-01", 2],
  ["2024-02-01", "true", 2],
  ["2024-02-01", "2020-01-01", 2],
  ["2024-02-01", "2024-03-01", 1],
  ["true", "false", 0],
  ["false", "true", 0],
  ["true", "sometimes", 0],
  ["true", "{a: 1}", 0],
])("history %s in the config and %s in the post show %i versions", async (inConfig, inPost, count) => {
  const repo = newRepo({ "config.yml": `history: ${inConfig}` });
  const shas = [
    repo.commit({ "articles/a.md": post({ title: "A" }, "One zebra.") }, { date: "2024-01-10" }),
    repo.commit({ "articles/a.md": post({ title: "A" }, "Two.") }, { date: "2024-02-10" }),
    repo.commit({ "articles/a.md": post({ title: "A", history: inPost }, "Three.") }, { date: "2024-03-10" }),
  ].reverse();
  const blog = await serve(repo);
  const { revisions, created, updated } = await blog.article("a");
  expect(revisions.map(({ sha }) => sha)).toEqual(shas.slice(0, count));
  expect([created, updated]).toEqual(["2024-01-10T00:00:00.000Z", "2024-03-10T00:00:00.000Z"]);
  for (const [index, sha] of shas.entries()) {
    for (const path of [`/${sha}/a`, `/diff/${sha}/a`]) {
      const { status, text } = await blog.get(path);
      expect([status, count < 3 && text.includes("zebra")]).toEqual([index < count ? 200 : 404, false]);
    }
  }
});
