import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { startServer } from "../../support/command.js";
import { cloneOf, newRepo, post, Repo, tempDir } from "../../support/repo.js";

const january = "2024-01-10T10:00:00.000Z";
const march = "2024-03-10T10:00:00.000Z";
const june = "2024-06-10T10:00:00.000Z";
const lines = (...changed) =>
  `${Array.from({ length: 12 }, (_, i) => changed[i] ?? `Line ${i} of the post.`).join("\n\n")}\n`;
const at = (index, text) => Object.assign([], { [index]: text });
const shasOf = (article) => article.revisions.map(({ sha }) => sha);

test.each(["año", "two words", "v1.0@2", "what?", "100%", "a#b", "-dash", 'say "hi"', ":(top)*"])(
  "the post %s has its git dates and a working URL",
  async (name) => {
    const repo = newRepo({ [`articles/${name}.md`]: "First." }, { date: january });
    repo.commit({ [`articles/${name}.md`]: "Second." }, { date: march });
    const blog = await serve(repo);

    const [summary] = (await blog.json("/")).articles;
    expect(summary).toMatchObject({ name, date: january, created: january, updated: march, author: "Test Author" });
    const { article } = await blog.json(summary.url);
    expect(await blog.text(article.revisions[1].url)).toContain("First.");
    expect(await blog.search("second")).toEqual([name]);
  },
);

test("a post moved into the blog and then again keeps its history, its date and its feed id", async () => {
  const repo = newRepo();
  const first = repo.commit({ "a.md": lines() }, { date: january });
  repo.move("a.md", "articles/x/b.md", { date: march });
  const blog = await serve(repo);
  const { id } = (await blog.json("/feed.json")).items[0];

  repo.move("articles/x/b.md", "articles/c.md", { date: june });
  await blog.reload();

  const article = await blog.article("c");
  expect(article).toMatchObject({ created: january, updated: january });
  expect(article.revisions).toHaveLength(3);
  expect(await blog.status(`/${first}/c`)).toBe(200);
  expect(await blog.location("/article/x/b")).toBe("/article/c");
  expect(await blog.location("/article/x/b.json")).toBe("/article/c.json");
  expect(await blog.location(`/${first}/x/b`)).toBe(`/${first}/c`);
  expect((await blog.json("/feed.json")).items[0].id).toBe(id);
});

test("a feed id is the same in every release", async () => {
  const blog = await serve(newRepo({ "articles/a.md": "Text." }, { date: january }));
  expect((await blog.article("a")).id).toBe("urn:uuid:6f9bf238-0d4d-8e9c-8b1e-ccf8054f2f16");
});

test("an earlier slug or permalink redirects too, unless another post has taken it", async () => {
  const repo = newRepo({ "articles/a.md": post({ slug: "one" }), "articles/b.md": post({ permalink: "/old/" }) });
  repo.commit({ "articles/a.md": post({ slug: "two" }), "articles/b.md": post({ title: "B" }) });
  repo.commit({ "articles/a.md": post({ slug: "three" }), "articles/two.md": "Newcomer." });
  const blog = await serve(repo);
  expect(await blog.location("/article/one")).toBe("/article/three");
  expect(await blog.location("/old/")).toBe("/article/b");
  expect(await blog.text("/article/two")).toContain("Newcomer.");
});

test("a copy starts its own history, and so does a new post where another was moved away", async () => {
  const repo = newRepo({ "articles/a.md": lines("A"), "articles/b.md": "Only this." }, { date: january });
  repo.move("articles/a.md", "articles/z.md", { date: march });
  const later = repo.commit({ "articles/c.md": "Only this.", "articles/a.md": "Fresh." }, { date: june });
  const blog = await serve(repo);
  for (const name of ["a", "c"])
    expect(await blog.article(name)).toMatchObject({ created: june, revisions: [{ sha: later }] });
  expect(new Set((await blog.json("/feed.json")).items.map(({ id }) => id)).size).toBe(4);
});

test("a post deleted and added again keeps its history", async () => {
  const repo = newRepo({ "articles/a.md": lines("Once.") }, { date: january });
  repo.commit({ "articles/a.md": null }, { date: march });
  repo.commit({ "articles/a.md": lines("Again.") }, { date: june });
  const article = await (await serve(repo)).article("a");
  expect(article).toMatchObject({ created: january, updated: june, revisions: [{ date: june }, { date: january }] });
});

test("a January commit rebased in June is from January, with the same feed id", async () => {
  const repo = newRepo({ "config.yml": "title: T" });
  repo.git("switch", "-c", "topic");
  const before = repo.commit({ "articles/a.md": "Text." }, { date: january });
  const blog = await serve(repo);
  const { id } = await blog.article("a");

  repo.git("switch", "main");
  repo.commit({ "other.txt": "x" }, { date: march });
  repo.git("switch", "topic");
  repo.gitAt(june, "rebase", "main");
  await blog.reload();

  expect(repo.head()).not.toBe(before);
  expect(await blog.article("a")).toMatchObject({
    id,
    date: january,
    updated: january,
    revisions: [{ sha: repo.head() }],
  });
});

function divergedRepo() {
  const repo = newRepo();
  const first = repo.commit({ "articles/a.md": lines() });
  repo.git("switch", "-c", "side");
  const side = repo.commit({ "articles/a.md": lines("Top changed.") });
  repo.git("switch", "main");
  const main = repo.commit({ "articles/a.md": lines(...at(11, "Bottom changed.")) });
  return { repo, shas: [main, side, first] };
}

test("a clean merge is no revision, even of a post that both sides edited", async () => {
  const { repo, shas } = divergedRepo();
  repo.git("merge", "side");
  expect(shasOf(await (await serve(repo)).article("a"))).toEqual(shas);
});

test("a typo fixed while merging makes the merge a revision", async () => {
  const { repo, shas } = divergedRepo();
  repo.git("merge", "--no-commit", "side");
  const merge = repo.commit(
    { "articles/a.md": repo.read("articles/a.md").replace("Line 5", "Line five") },
    { date: june },
  );
  const article = await (await serve(repo)).article("a");
  expect(shasOf(article)).toEqual([merge, ...shas]);
  expect(article.updated).toBe(june);
});

test("an edit on one branch follows a move on another", async () => {
  const { repo, shas } = divergedRepo();
  const move = repo.move("articles/a.md", "articles/b.md");
  repo.git("merge", "side");
  expect(shasOf(await (await serve(repo)).article("b"))).toEqual([move, ...shas]);
});

test("a shallow clone gets one warning, with the command that fixes it", async () => {
  const origin = newRepo({ "articles/a.md": "One.", "articles/b.md": "B." }, { date: january });
  origin.commit({ "articles/a.md": "Two." }, { date: june });
  const clone = await cloneOf(`file://${origin.dir}`, "--depth=1");
  const blog = await serve(clone);
  expect(blog.logged).toEqual([expect.stringMatching(/dates from git are unreliable, .*; run: git fetch --unshallow/)]);

  clone.git("fetch", "--unshallow");
  await expect.poll(async () => (await blog.article("a")).created).toBe(january);
});

test("a repository that lacks an old file still gives its history, with a warning", async () => {
  const repo = newRepo({ "articles/a.md": lines(), "big.bin": "Gone." }, { date: january });
  const blob = repo.git("rev-parse", "HEAD:big.bin");
  repo.commit({ "big.bin": null, "other.bin": "Other." });
  repo.move("articles/a.md", "articles/b.md");
  const blog = await serve(repo.write({ [`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`]: null }));
  expect((await blog.article("b")).created).toBe(january);
  expect(blog.logged).toEqual([expect.stringContaining("run git fsck")]);
});

const onePost = { "articles/a.md": "A needle." };
const layouts = {
  "no repository": () => new Repo().write(onePost),
  "no commit": () => newRepo().write(onePost),
  "a detached HEAD": () => {
    const repo = newRepo(onePost);
    repo.git("switch", "--detach");
    return repo;
  },
  "a linked worktree": () => {
    const linked = new Repo();
    newRepo(onePost).git("worktree", "add", linked.dir);
    return linked;
  },
  "a folder inside a repository": () => new Repo(newRepo({ "site/articles/a.md": "A needle." }).path("site")),
  "a folder that its repository ignores": () => new Repo(newRepo({ ".gitignore": "tmp" }).path("tmp")).write(onePost),
  "SHA-256 object names": () => {
    const repo = new Repo();
    repo.git("init", "--object-format=sha256");
    repo.commit(onePost);
    return repo;
  },
};

test.each([
  ["no repository", 0],
  ["no commit", 0],
  ["a folder that its repository ignores", 0],
  ["a detached HEAD", 1],
  ["a linked worktree", 1],
  ["a folder inside a repository", 1],
  ["SHA-256 object names", 1],
])("with %s it serves, search included", async (layout, revisions) => {
  const blog = await serve(layouts[layout]());
  const article = await blog.article("a");
  expect(article.revisions).toHaveLength(revisions);
  expect(article.created === null).toBe(revisions === 0);
  for (const { url } of article.revisions) expect(await blog.text(url)).toContain("A needle.");
  expect(await blog.search("NEEDLE")).toEqual(["a"]);
  expect(blog.logged).toEqual([]);
});

test("without git, a folder with no repository is served and searched", async () => {
  const blog = await startServer(new Repo().write(onePost).dir, { env: { PATH: tempDir() } });
  expect(await blog.search("needle")).toEqual(["a"]);
});

test("a user's git settings do not change the history", async () => {
  const repo = newRepo({ "articles/año.md": lines() }, { date: january });
  repo.move("articles/año.md", "articles/b.md");
  const settings = [
    "diff.renames=false",
    "log.showRoot=false",
    "color.ui=always",
    "log.showSignature=true",
    "grep.patternType=perl",
    "log.decorate=full",
  ];
  for (const setting of settings) repo.git("config", ...setting.split("="));
  const blog = await serve(repo);
  expect((await blog.article("b")).created).toBe(january);
  expect(await blog.search("post.")).toEqual(["b"]);
});

test("no e-mail address from git reaches a reader", async () => {
  const repo = newRepo(onePost, {
    author: "me@private.example <me@private.example>",
    message: "Thanks to <you@private.example>",
  });
  const blog = await serve(repo);
  expect((await blog.article("a")).revisions[0]).toMatchObject({ author: "me", message: "Thanks to you" });
  for (const path of ["/article/a", "/index.json", "/feed.xml", "/atom.xml"])
    expect(await blog.text(path)).not.toContain("private.example");
});

test("history: false hides revisions and diffs, and keeps the dates", async () => {
  const blog = await serveFiles({ ...onePost, "config.yml": "history: false" });
  expect(await blog.article("a")).toMatchObject({ revisions: [], created: expect.stringMatching(/^2024/) });
  for (const prefix of ["", "/diff"]) expect(await blog.status(`${prefix}/${blog.repo.head()}/a`)).toBe(404);
});

function repoWithPosts(count) {
  const repo = newRepo();
  const commits = Array.from(
    { length: count },
    (_, i) =>
      `commit refs/heads/main\ncommitter A <a@example.com> ${1600000000 + i} +0000\ndata 0\nM 100644 inline articles/p${i}.md\ndata <<END\nPost ${i}.\nEND\n`,
  );
  execFileSync("git", ["fast-import", "--quiet"], { cwd: repo.dir, input: commits.join("\n") });
  repo.git("reset", "--hard");
  return repo;
}

async function gitCommandsAtStart(repo) {
  const trace = `${tempDir()}/trace`;
  const blog = await startServer(repo.dir, { env: { GIT_TRACE: trace } });
  const index = await blog.json("/");
  blog.child.kill();
  await blog.exited;
  return { index, output: blog.output(), commands: readFileSync(trace, "utf8").match(/(?<=built-in: git )\S+/g) };
}

test("start-up runs git a few times however many posts there are, and a restart reads no log", async () => {
  const repo = repoWithPosts(300);
  const first = await gitCommandsAtStart(repo);
  expect(first.index.pagination.total).toBe(300);
  expect(first.commands.filter((name) => name === "log")).toHaveLength(1);
  expect(first.commands.filter((name) => name === "cat-file")).toHaveLength(1);
  expect(first.commands.length).toBeLessThan(20);

  const second = await gitCommandsAtStart(repo);
  expect(second.commands).not.toContain("log");
  expect(second.index.articles).toEqual(first.index.articles);
});

test("a damaged cache is reported and rebuilt", async () => {
  const repo = repoWithPosts(300);
  const { index } = await gitCommandsAtStart(repo);
  for (const name of ["history", "versions"]) {
    const file = `.git/donabe/cache/${name}`;
    writeFileSync(repo.path(file), repo.read(file).replace(/1600000|wording/g, "1700000"));
  }
  const after = await gitCommandsAtStart(repo);
  expect(after.output.match(/is damaged; it is being rebuilt/g)).toHaveLength(2);
  expect(after.index.articles).toEqual(index.articles);
});
