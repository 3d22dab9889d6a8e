import { describe, expect, test } from "vitest";
import { logIn, serve, serveWithToken, sharedBlog } from "../support/blog.js";
import { cloneOf, newRepo, post } from "../support/repo.js";
import { textsAt } from "../support/xml.js";

const correcting = (text) => `Fix the weight\n\nPrivate remark.\n\nCorrection: ${text}\nReviewed-by: Nobody`;

function editedBlog(config = "") {
  const repo = newRepo({
    "config.yml": `url: https://example.com\nperPage: 2\n${config}`,
    "articles/a.md": "Intro.\n\nUse 4 grams.[^n]\n\n[^n]: Dry.",
    "articles/b.md": "Plain tea.",
    "articles/quiet.md": post({ feed: false }, "One."),
    "articles/hidden.md": post({ history: false }, "Secret one."),
    "articles/unlisted.md": post({ unlisted: true }, "Secret one."),
    "articles/draft.md": post({ draft: true }, "Secret one."),
    "articles/_pages/about.md": "Secret one.",
  });
  const edited = (name, from, to) => ({ [`articles/${name}.md`]: repo.read(`articles/${name}.md`).replace(from, to) });
  const others = Object.assign(
    {},
    ...["hidden", "unlisted", "draft", "_pages/about"].map((name) => edited(name, "one", "two")),
  );
  repo.commit(others, { date: "2024-02-01", message: "Secret subject\n\nCorrection: Secret note" });
  repo.commit(
    { ...edited("a", "4", "5"), ...edited("b", "tea", "*tea*") },
    { date: "2024-03-01", message: correcting("It is <5>,\n  not 4.") },
  );
  repo.commit(edited("quiet", "One", "Two"), { date: "2024-04-01", message: "Count on" });
  repo.commit(edited("b", "Plain", "Green"), { date: "2024-05-01", message: "Name the tea" });
  repo.commit({ "articles/b.md": "Green *tea*.\n\n[unused]: /x" }, { date: "2024-06-01", message: "Nothing to see" });
  repo.commit(edited("draft", "draft: true", "title: Out"), {
    date: "2024-07-01",
    message: "Publish\n\nCorrection: Secret too",
  });
  return repo;
}

describe("a blog with edits", () => {
  const shared = sharedBlog(editedBlog);

  test("a correction is under each post whose words its commit changed, and in its feeds", async () => {
    const blog = await shared();
    const { corrections, revisions } = await blog.article("a");
    expect(corrections).toEqual([
      { date: "2024-03-01T00:00:00.000Z", text: "It is <5>, not 4.", diffUrl: revisions[0].diffUrl },
    ]);
    expect(await blog.text("/article/a")).toMatch(/Correction, Friday, March 1, 2024:.*It is &lt;5&gt;, not 4\./);
    expect((await blog.json(revisions[1].url)).article.corrections).toEqual([]);
    for (const name of ["b", "hidden", "draft"]) expect((await blog.article(name)).corrections, name).toEqual([]);
    expect((await blog.json("/feed.json")).items.find(({ title }) => title === "a").content_html).toContain(
      "It is &lt;5&gt;",
    );
  });

  test("/changes lists the public edits of listed posts, newest first, and no reformat", async () => {
    const blog = await shared();
    const [first, second] = [await blog.json("/changes"), await blog.json("/changes/page/2.json")];
    expect(first).toMatchObject({ view: "changes", pagination: { total: 3, next: "/changes/page/2" } });
    expect(
      [...first.changes, ...second.changes].map(({ url, message, correction }) => [url, message, correction]),
    ).toEqual([
      ["/article/b", "Name the tea", null],
      ["/article/quiet", "Count on", null],
      ["/article/a", "Fix the weight", "It is <5>, not 4."],
    ]);
    const [{ html, diffUrl }] = second.changes;
    expect(html).toMatch(new RegExp(`^<p>Use <del>4</del><ins>5</ins> grams.*href="${diffUrl}#fn-1"`));
    expect([await blog.status("/changes/page/3"), await blog.location("/changes/page/1")]).toEqual([404, "/changes"]);
    expect(await blog.text("/subscribe")).toContain("https://example.com/changes/feed.xml");
  });

  test("its feeds have the same, apart from a post that is in no feed, and nothing tells a secret", async () => {
    const blog = await shared();
    const [rss, atom] = [await blog.text("/changes/feed.xml"), await blog.text("/changes/atom.xml")];
    const { items } = await blog.json("/changes/feed.json");
    expect(items.map(({ summary }) => summary)).toEqual(["Name the tea", "Correction: It is <5>, not 4."]);
    expect([textsAt(rss, "item/guid"), textsAt(atom, "entry/id")]).toEqual([0, 1].map(() => items.map(({ id }) => id)));
    expect(items[0].url).toMatch(/^https:\/\/example.com\/diff\/\w{40}\/b$/);
    for (const path of ["/changes", "/changes.json", "/changes/page/2", "/changes/feed.xml", "/article/a.json"])
      expect(await blog.text(path), path).not.toMatch(/Secret|Private|Nobody/);
  });
});

test("without history there are no changes and no corrections", async () => {
  const blog = await serve(editedBlog("history: false"));
  expect([await blog.status("/changes"), await blog.status("/changes/feed.xml")]).toEqual([404, 404]);
  expect((await blog.article("a")).corrections).toEqual([]);
});

test.each([
  ["a page", { "articles/_pages/changes.md": "Mine." }, 200],
  ["a post", { "articles/changes.md": "Mine." }, 301],
  ["a category", { "articles/changes/a.md": "Mine." }, 301],
])("/changes gives way to %s", async (_what, files, status) => {
  const blog = await serve(newRepo(files));
  expect(await blog.status("/changes")).toBe(status);
  expect(await blog.status("/changes/feed.json")).toBe(404);
  expect((await blog.json("/subscribe")).changes).toBeNull();
});

test("each language has its own", async () => {
  const repo = newRepo({ "config.yml": "languages: [en, fr]", "articles/a.md": "Tea.", "articles/a.fr.md": "Thé." });
  repo.commit({ "articles/a.fr.md": "Café." });
  const blog = await serve(repo);
  expect((await blog.json("/changes")).changes).toEqual([]);
  expect(await blog.json("/fr/changes")).toMatchObject({
    title: "Modifications récentes",
    changes: [{ url: "/fr/article/a" }],
  });
  expect((await blog.json("/fr/changes/feed.json")).items).toHaveLength(1);
});

test("the editor's box makes a correction, also through a proposal, and refuses one that nobody would see", async () => {
  const blog = await serveWithToken(newRepo({ "articles/a.md": "Use 4 g.\n", "articles/d.md": post({ draft: true }) }));
  const { api, form, get } = await logIn(blog.url);
  const save = (base, text, more) => api("save", { file: "articles/a.md", base, text, ...more });
  await save("Use 4 g.\n", "Use 5 g.\n", { correction: "Five,\nnot four." }).expect(200);
  expect(blog.repo.git("log", "-1", "--format=%B")).toBe("Correct a.md\n\nCorrection: Five, not four.");
  expect((await save("Use 5 g.\n", "Use *5* g.\n", { correction: "None." }).expect(400)).text).toContain(
    "change to the words",
  );
  await api("save", {
    file: "articles/d.md",
    base: post({ draft: true }),
    text: post({ draft: true }, "New."),
    correction: "x",
  }).expect(400);

  const { branch } = (await save("Use 5 g.\n", "Use 7 g.\n", { correction: "Seven.", propose: true }).expect(200)).body
    .post;
  await save("Use 7 g.\n", "Use 6 g.\n", { branch, correction: "Six." }).expect(200);
  await save("Use 6 g.\n", "Use 6 g!\n", { branch }).expect(200);
  const screen = (await get(`/proposal?branch=${encodeURIComponent(branch)}`)).text;
  expect(screen).toContain("Six.");
  const [commit, changes] = ["commit", "changes"].map(
    (name) => new RegExp(`name="${name}" value="([^"]*)"`).exec(screen)[1],
  );
  await form("proposal/publish", { branch, commit, changes });
  expect((await blog.article("a")).corrections.map(({ text }) => text)).toEqual(["Five, not four.", "Six."]);
});

test("a push names each correction, and warns of one that is under no post", async () => {
  const blog = await serveWithToken(newRepo({ "articles/a.md": "Four.", "articles/b.md": "Tea." }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ "articles/a.md": "Five." }, { message: "Fix\n\nCorrection: Five it is." });
  writer.commit({ "articles/b.md": "*Tea.*" }, { message: "Fix\n\nCorrection: For nobody." });
  writer.commit({ "articles/new.md": "Eight." });
  writer.commit({ "articles/new.md": "Nine." }, { message: "Fix\n\nCorrection: Nine it is." });
  const { output } = await writer.tryGit("push");
  expect(output).toContain('correction: nothing → "Five it is."');
  expect(output).toContain('correction: nothing → "Nine it is."');
  expect((await blog.article("new")).corrections).toMatchObject([{ text: "Nine it is." }]);
  expect(output.match(/warning: .*/g)).toEqual([expect.stringContaining('"For nobody." is under no post')]);
});
