import { existsSync, readFileSync, symlinkSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { logIn, serveWithToken } from "../support/blog.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";

const file = "articles/a.md";
const base = "---\n# Keep this\nzeta: 1\ntitle: Tea\n---\n\nFirst line.\nSecond line.\nThird line.\n";

async function editing(files = { [file]: base }, identity = undefined) {
  const repo = files instanceof Repo ? files : newRepo(files);
  const blog = await serveWithToken(repo);
  const editor = await logIn(blog.url, identity);
  const upload = (bytes, name = "My cat.jpg", to = file) =>
    editor.send("api/image").query({ file: to, name }).type("image/png").send(bytes);
  return { repo, blog, upload, ...editor };
}

test("a save is one commit of only its file, and is live when it returns", async () => {
  const { repo, blog, api } = await editing(
    { [file]: base, "articles/b.md": "B.", "articles/c.md": "C." },
    { name: "A Writer", email: "w@example.com" },
  );
  repo.write({ "articles/b.md": "Staged." }).git("add", "articles/b.md");
  repo.write({ "articles/c.md": "Not staged." });
  const { body } = await api("save", {
    file,
    base,
    text: base.replace("First", "1st"),
    message: "--amend; $(reboot)",
  }).expect(200);
  expect(await blog.text("/article/a")).toContain("1st line.");
  expect(repo.git("show", "--name-only", "--format=%H %an <%ae> %s")).toBe(
    `${body.commit} A Writer <w@example.com> --amend; $(reboot)\n\n${file}`,
  );
  expect(repo.status()).toBe("M  articles/b.md\n M articles/c.md");
});

test.each([
  [
    "the repository's identity",
    { "user.name": "Owner", "user.email": "o@example.com" },
    "author: Blog Author",
    "Owner <o@example.com>",
  ],
  ["the blog's author", {}, "author: Blog Author", "Blog Author <donabe@localhost>"],
  ["donabe itself", {}, "", "donabe <donabe@localhost>"],
])("without a name at login the author is %s", async (_who, settings, config, author) => {
  const { repo, api } = await editing({ [file]: base, "config.yml": config });
  for (const setting of Object.entries(settings)) repo.git("config", ...setting);
  await api("save", { file, base, text: "New." }).expect(200);
  expect(repo.git("log", "-1", "--format=%an <%ae> %s")).toBe(`${author} Edit a.md`);
});

test.each([
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  [
    "mixed line ends and a byte-order mark",
    (text) => Buffer.from(`\ufeff${text.replace(/(Tea|Third line.)\n/g, "$1\r\n")}`),
  ],
  ["UTF-16", (text) => iconv.encode(text, "utf16le", { addBOM: true })],
])("a post with %s: no commit when unchanged, and one word changes only that word", async (_form, saved) => {
  const { repo, api } = await editing({ [file]: saved(base) });
  const head = repo.head();
  expect((await api("save", { file, base, text: base })).body).toMatchObject({ commit: null, post: { text: base } });
  expect(repo.head()).toBe(head);
  await api("save", { file, base, text: base.replace("Second", "2nd") }).expect(200);
  expect(readFileSync(repo.path(file))).toEqual(saved(base.replace("Second", "2nd")));
  expect(repo.status()).toBe("");
});

test("a post that was pushed while open is merged if the lines differ, and otherwise comes back in both versions", async () => {
  const { repo, blog, api } = await editing();
  const writer = await cloneOf(blog.remote());
  const theirs = base.replace("First", "Their first");
  writer.commit({ [file]: theirs });
  await writer.tryGit("push");

  const yours = base.replace("First", "My first");
  const refused = await api("save", { file, base, text: yours }).expect(409);
  expect(refused.body.conflict).toMatchObject({
    yours,
    theirs,
    marked: expect.stringContaining("<<<<<<< yours\nMy first line.\n=======\nTheir first line.\n>>>>>>> theirs\n"),
  });
  await api("save", { file, base: theirs, text: refused.body.conflict.marked }).expect(400);
  expect(repo.head()).toBe(writer.head());

  const merged = await api("save", { file, base, text: base.replace("Second", "My second") }).expect(200);
  expect(merged.body.post.text).toBe(theirs.replace("Second", "My second"));
  expect(repo.read(file)).toBe(merged.body.post.text);
});

test("a save follows a post that was moved meanwhile, and can bring back one that was deleted", async () => {
  const { repo, blog, api } = await editing();
  repo.move(file, "articles/x/b.md");
  const text = base.replace("First", "1st");
  expect((await api("save", { file, base, text })).body.post.file).toBe("articles/x/b.md");

  repo.commit({ "articles/x/b.md": null });
  expect(
    (await api("save", { file: "articles/x/b.md", base: text, text }).expect(409)).body.conflict.theirs,
  ).toBeNull();
  await api("save", { file: "articles/x/b.md", base: null, text }).expect(200);
  expect(await blog.status("/article/x/b")).toBe(200);
});

test("saves at the same time all land", async () => {
  const { repo, api } = await editing();
  await Promise.all(
    ["First", "Second", "Third"].map((word) =>
      api("save", { file, base, text: base.replace(word, "Edited") }).expect(200),
    ),
  );
  expect([repo.read(file).match(/Edited/g).length, repo.git("rev-list", "--count", "HEAD"), repo.status()]).toEqual([
    3,
    "4",
    "",
  ]);
});

test("a save that the check refuses, or whose commit fails, leaves everything as it was", async () => {
  const { repo, api } = await editing();
  const head = repo.head();
  const refused = await api("save", { file, base, text: "---\ntitle: Open\n" }).expect(422);
  expect(refused.body.problems).toMatchObject([{ file, line: 1, severity: "error" }]);

  repo.write({ ".git/refs/heads/main.lock": "" });
  expect((await api("save", { file, base, text: "New." }).expect(409)).body.error.message).toContain(
    "delete .git/refs/heads/main.lock there",
  );
  expect([repo.read(file), repo.head(), repo.status()]).toEqual([base, head, ""]);
});

test("without a repository the file is written, and the author is told that there is no history", async () => {
  const { repo, blog, api } = await editing(new Repo().write({ [file]: base }));
  expect((await api("save", { file, base, text: "New." })).body).toMatchObject({
    commit: null,
    warning: expect.stringContaining("no history"),
  });
  expect([repo.read(file), (await blog.article("a")).description]).toEqual(["New.", "New."]);
});

test.each([
  ["draft", post({ draft: true }, "A zebra."), post({ title: "A" }, "A horse.")],
  ["draft", post({ date: "2999-01-01" }, "A zebra."), post({ title: "A" }, "A horse.")],
  ["hidden", post({ title: "A" }, "A zebra."), post({ history: false }, "A horse.")],
])("a %s version is shown to its writer, and never restored unread onto a live post", async (audience, then, now) => {
  const repo = newRepo({ [file]: then });
  const sha = repo.head();
  const head = repo.commit({ [file]: now });
  const { api, blog } = await editing(repo);
  const { status } = await api("restore", { file, base: now, sha });
  expect([status, repo.head()]).toEqual([409, head]);
  expect(await blog.text("/article/a")).not.toContain("zebra");
  const { body } = await api("version", { file, sha }).expect(200);
  expect(body).toMatchObject({ audience, text: expect.stringContaining("A zebra.") });
});

test("Publish does not take a password away unasked", async () => {
  const text = post({ password: "kettle" });
  const { api, blog } = await editing({ [file]: text });
  const { body } = await api("save", { file, base: text, text, draft: false }).expect(400);
  expect([body.error.message, await blog.status("/article/a")]).toEqual([expect.stringContaining("line 2"), 404]);
});

test("a save keeps the legacy encoding that the blog's culture settles", async () => {
  const { api, repo } = await editing({ "config.yml": "culture: ru", [file]: iconv.encode("Чай.\n", "win1251") });
  await api("save", { file, base: "Чай.\n", text: "Чай и хлеб.\n" }).expect(200);
  expect(iconv.decode(readFileSync(repo.path(file)), "win1251")).toBe("Чай и хлеб.\n");
});

test("create, publish, unpublish, restore and delete", async () => {
  const { repo, blog, api, send, upload } = await editing();
  const created = await send("new").type("form").send({ title: "Tea: twice?", folder: "drinks" }).expect(303);
  const file = new URL(created.headers.location, blog.url).searchParams.get("file");
  expect([file, await blog.status("/article/drinks/tea-twice")]).toEqual(["articles/drinks/tea-twice.md", 404]);
  await send("new")
    .type("form")
    .send({ title: "Tea: twice?", folder: "drinks" })
    .expect("Location", created.headers.location);
  const save = (more, draft) =>
    api("save", { file, base: repo.read(file), text: repo.read(file) + more, draft }).expect(200);

  const { commit: sha } = (await save("Version one.\n", false)).body;
  await save("Version two.\n");
  expect((await blog.article("drinks/tea-twice")).title).toBe("Tea: twice?");
  await api("restore", { file, base: repo.read(file), sha }).expect(200);
  expect((await blog.article("drinks/tea-twice")).html).toBe("<p>Version one.</p>\n");
  await save("", true);
  expect(await blog.status("/article/drinks/tea-twice")).toBe(404);

  await upload(png(1, 1), "a.png", file).expect(200);
  await api("delete", { file, base: "Stale." }).expect(409);
  await api("delete", { file, base: repo.read(file) }).expect(200);
  expect([existsSync(repo.path("articles/drinks")), repo.status()]).toEqual([false, ""]);
  const verbs = repo
    .git("log", "--reverse", "--format=%s")
    .split("\n")
    .map((subject) => subject.split(" ")[0]);
  expect(verbs).toEqual(["Change", "Start", "Publish", "Edit", "Restore", "Unpublish", "Add", "Delete"]);
});

test("a move takes the history, the images and the links along, and the old URL redirects", async () => {
  const text = "![](a/cat.png) [b](b.md#x) `[b](b.md)`\n";
  const { repo, blog, api } = await editing({ [file]: text, "articles/a/cat.png": png(1, 1), "articles/b.md": "B." });
  const { created } = await blog.article("a");
  await api("move", { file, to: "articles/b.md" }).expect(409);
  const moved = await api("move", { file, to: "articles/x/c.md" }).expect(200);
  expect(moved.body.post.text).toBe("![](c/cat.png) [b](../b.md#x) `[b](b.md)`\n");
  expect(await blog.location("/article/a")).toBe("/article/x/c");
  expect((await blog.article("x/c")).created).toBe(created);
  expect([await blog.status("/article/x/c/cat.png"), repo.status()]).toEqual([200, ""]);
});

test("publishing a post in _drafts moves it out", async () => {
  const { blog, api } = await editing({ "articles/_drafts/a.md": base });
  expect(
    (await api("save", { file: "articles/_drafts/a.md", base, text: base, draft: false })).body.post,
  ).toMatchObject({ file, state: "published" });
  expect((await blog.article("a")).revisions).toHaveLength(1);
});

test("an image is checked by its content, and committed beside the post", async () => {
  const { repo, blog, upload } = await editing();
  expect((await upload(png(2, 2))).body.address).toBe("a/my-cat.png");
  expect((await upload(png(2, 2))).body).toMatchObject({ address: "a/my-cat.png", commit: null });
  expect((await upload(png(3, 3), "../../My cat.html")).body.address).toBe("a/my-cat-2.png");
  expect([repo.git("show", "--name-only", "--format="), await blog.status("/article/a/my-cat.png")]).toEqual([
    "articles/a/my-cat-2.png",
    200,
  ]);
  for (const fake of ["<script>", '<svg width="1" height="1"></svg>'])
    await upload(Buffer.from(fake), "cat.png").expect(415);
});

test("no write lands outside articleDir, in a dot folder or through a link", async () => {
  const outside = new Repo().write({ "x.md": "Outside." });
  const repo = newRepo({ [file]: base, "top.md": "Top.", ".gitignore": "ignored" });
  for (const [link, target] of [
    ["out", outside.dir],
    ["up", ".."],
    ["link.md", "../top.md"],
    ["a", outside.dir],
  ])
    symlinkSync(target, repo.path(`articles/${link}`));
  const head = repo.commit();
  const { api, send, get, upload } = await editing(repo);
  const inArticles = [
    "../top.md",
    "./b.md",
    "/b.md",
    ".git/x.md",
    ".hidden/x.md",
    "x\\..\\y.md",
    "x\0.md",
    "out/x.md",
    "up/top.md",
    "link.md",
    "x.html",
    "a.md/x.md",
  ];
  for (const path of [
    "top.md",
    "config.yml",
    outside.path("x.md"),
    "articles2/x.md",
    ...inArticles.map((path) => `articles/${path}`),
  ]) {
    const attempts = [
      api("save", { file: path, base: null, text: "x" }),
      // As a place to move to, these two lie among the posts.
      ...(["top.md", "articles2/x.md"].includes(path) ? [] : [api("move", { file, to: path })]),
      api("delete", { file: path, base: "" }),
      get("/edit").query({ file: path }),
    ];
    for (const attempt of attempts) expect((await attempt).status, path).toBe(400);
  }
  for (const folder of ["..", ".git", "out", "ignored"])
    await send("new").type("form").send({ title: "x", folder }).expect(400);
  await upload(png(1, 1)).expect(400);
  expect([repo.head(), repo.status(), outside.read("x.md")]).toEqual([head, "", "Outside."]);
});

test("the list shows every post with its state, and can be filtered and searched", async () => {
  const { get } = await editing({
    ...{
      "articles/live.md": "Sencha.",
      "articles/draft.md": post({ draft: true }, "Sencha."),
      "articles/later.md": post({ date: "2999-01-01" }),
    },
    ...{
      "articles/quiet.md": post({ unlisted: true }),
      "articles/open.md": "---\ntitle: x\n",
      "articles/_pages/about.md": "Text.",
    },
  });
  const listed = async (query) =>
    [...(await get("").query(query)).text.matchAll(/<small>articles\/(.*?)\.md</g)]
      .map((match) => match[1])
      .sort()
      .join();
  expect(await listed({})).toBe("_pages/about,draft,later,live,open,quiet");
  const expected = {
    published: "_pages/about,live",
    draft: "draft",
    scheduled: "later",
    unlisted: "quiet",
    problems: "open",
  };
  for (const [state, names] of Object.entries(expected)) expect(await listed({ state })).toBe(names);
  expect([await listed({ q: "SENCHA" }), await listed({ q: "_pages" })]).toEqual(["draft,live", "_pages/about"]);
});

test.each([
  ["scheduled", post({ date: "2999-01-01" }), "scheduled"],
  ["unlisted", post({ unlisted: true }), "unlisted"],
  ["a draft", post({ published: false }), "draft"],
  ["unreadable", "---\ntitle: Open\n", "draft"],
])("restoring an old version of a post that is %s does not publish it", async (_state, now, state) => {
  const repo = newRepo({ [file]: base });
  const sha = repo.head();
  repo.commit({ [file]: now });
  const { body } = await (await editing(repo)).api("restore", { file, base: now, sha }).expect(200);
  expect(body.post).toMatchObject({ state, text: expect.stringContaining("First line.") });
});

test("restoring and deleting first commit whatever was uncommitted", async () => {
  const { repo, api } = await editing();
  const sha = repo.head();
  repo.write({ [file]: "Never committed.", "articles/new.md": "Nor this.", "articles/new/a.txt": "Nor that." });
  await api("restore", { file, base: "Never committed.", sha }).expect(200);
  await expect.poll(async () => (await api("delete", { file: "articles/new.md", base: "Nor this." })).status).toBe(200);
  expect(repo.git("log", "-p")).toMatch(/Nor this.*Nor that.*Never committed/s);
});

test("a post neither takes over nor deletes a folder that others use", async () => {
  const shared = {
    "articles/images/cat.png": "cat",
    "articles/b.md": "![](a/used.png)",
    "articles/a/used.png": "x",
    "articles/a/own.png": "x",
  };
  const { repo, api, send } = await editing({ [file]: base, ...shared });
  await send("new")
    .type("form")
    .send({ title: "Images" })
    .expect("Location", /images-2\.md/);
  await api("move", { file, to: "articles/images.md" }).expect(409);
  await api("delete", { file, base }).expect(200);
  expect(repo.git("ls-files").split("\n")).toEqual([
    "articles/a/used.png",
    "articles/b.md",
    "articles/images-2.md",
    "articles/images/cat.png",
  ]);
});
