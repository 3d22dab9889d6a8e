import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";

const files = { "config.yml": "url: https://example.com\n", "articles/a.md": "One.\n", "articles/b.md": "Bee.\n" };
const everythingIn = (repo) =>
  readdirSync(repo.dir, { recursive: true })
    .filter((path) => !path.startsWith(".git/donabe"))
    .sort();

describe("status", () => {
  test("says what the push then says, of unpushed commits and the working tree, and changes nothing", async () => {
    const blog = await serveWithToken(newRepo(files));
    const writer = await cloneOf(blog.remote());
    writer.commit({ "articles/tea.md": "Rough." }, { date: "2025-11-03T10:00Z", message: "rough notes" });
    writer.write({
      "articles/tea.md": "Fine.",
      "articles/new.md": "New.",
      "articles/new/a.txt": "A.",
      "articles/b.md": null,
      "articles/x/b.md": "Bee.\n",
    });
    const before = [everythingIn(writer), writer.status()];
    const { code, stdout } = await donabe(["status", writer.dir]);
    expect([everythingIn(writer), writer.status()]).toEqual(before);

    writer.commit({}, { date: Date.now() });
    const pushed = (await writer.tryGit("push")).output.match(/(?<=^remote: ).*/gm);
    expect([code, stdout.trimEnd().split("\n")]).toEqual([0, [expect.stringContaining("origin/main"), ...pushed]]);
    expect(pushed.slice(0, 4)).toEqual([
      "Updated   https://example.com/article/x/b (moved from https://example.com/article/b)",
      'Published https://example.com/article/tea, dated 3 November 2025 (its first commit), with 1 earlier version: "rough notes"',
      "Published https://example.com/article/new",
      "Public    https://example.com/article/new/a.txt",
    ]);
    expect((await donabe(["status"], { cwd: writer.dir })).stdout).toContain("Nothing changes for readers");
  });

  test("reads a plugin in any language, as the push does", async () => {
    const repo = newRepo({
      "_config.yml": "title: Tea\n",
      "_posts/2020-01-01-a.md": post({ title: "A" }),
      "_posts/2020-01-02-b.md": post({ title: "B", later: true }),
    }).write({
      "_plugins/later.rb": `Jekyll::Hooks.register :site, :post_read do |site|
  site.posts.docs.reject! { |post| post.data["later"] }
end\n`,
    });
    const { posts } = JSON.parse((await donabe(["status", repo.dir, "--json"])).stdout);
    expect(posts.map(({ action, title }) => [action, title])).toEqual([["withdrawn", "B"]]);
  });

  test("compares with HEAD where there is no upstream, and prints JSON", async () => {
    const repo = newRepo({ "site/articles/a.md": post({ title: "A" }) }).write({
      "site/articles/a.md": post({ title: "B" }),
      "elsewhere.md": "No.",
    });
    expect(JSON.parse((await donabe(["status", "--json", repo.path("site")])).stdout)).toMatchObject({
      against: "HEAD",
      refused: false,
      posts: [
        {
          action: "updated",
          after: { file: "articles/a.md", state: "published" },
          fields: [{ name: "title", before: "A", after: "B" }],
        },
      ],
      lostUrls: [],
    });
  });

  test("finds the blog above the folder that it is run in, and says what it assumes", async () => {
    const writer = await cloneOf(newRepo(files).dir);
    writer.git("push", "origin", "main:side");
    writer.git("checkout", "side");
    const { stdout } = await donabe(["status"], { cwd: writer.write({ "articles/a.md": "Two." }).path("articles") });
    expect(stdout).toMatch(/Updated .*\/article\/a\n.*If origin\/main is, this push publishes nothing/);
    expect(await donabe(["status", newRepo({ "notes.txt": "No blog." }).dir])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("there is no blog"),
    });
  });

  test("leaves out what others have pushed, and says to pull", async () => {
    const origin = newRepo(files);
    const writer = await cloneOf(origin.dir);
    origin.commit({ "articles/theirs.md": "Theirs." });
    writer.git("fetch");
    expect((await donabe(["status", writer.dir])).stdout).toMatch(
      /Nothing changes for readers\norigin\/main has 1 commit that/,
    );
  });

  test("fails if the push would be refused, and works before the first commit", async () => {
    const typo = newRepo(files).write({ "donabe.yml": "articleDir: artcles" });
    expect(await donabe(["status", typo.dir])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("this takes every post off"),
    });
    expect(await donabe(["status", newRepo().write(files).dir])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Published https://example.com/article/a"),
    });
    expect(await donabe(["status", new Repo().write(files).dir])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("git init"),
    });
  });
});

describe("publish", () => {
  test("takes only the mark off, in the file's own form, commits nothing, and can be run twice", async () => {
    const repo = newRepo({ "articles/tea.md": "---\r\n# Mine\r\ntitle: Tea\r\ndraft: true\r\n---\r\nHot.\r\n" });
    for (const said of ["no longer a draft", "was not a draft"])
      expect(await donabe(["publish", "tea.md"], { cwd: repo.path("articles") })).toEqual({
        code: 0,
        stdout: "tea.md\n",
        stderr: expect.stringContaining(said),
      });
    expect([repo.read("articles/tea.md"), repo.status()]).toEqual([
      "---\r\n# Mine\r\ntitle: Tea\r\n---\r\nHot.\r\n",
      "M articles/tea.md",
    ]);
  });

  test("moves a post out of _drafts with its files and links", async () => {
    const repo = newRepo({
      ...files,
      "articles/_drafts/tea.md": "![](tea/pot.png) [a](../a.md)\n",
      "articles/_drafts/tea/pot.png": png(1, 1),
    });
    expect((await donabe(["publish", "articles/_drafts/tea.md"], { cwd: repo.dir })).stdout).toBe("articles/tea.md\n");
    expect([repo.read("articles/tea.md"), readdirSync(repo.path("articles"), { recursive: true }).sort()]).toEqual([
      "![](tea/pot.png) [a](a.md)\n",
      ["a.md", "b.md", "tea", "tea.md", "tea/pot.png"],
    ]);
  });

  test.each([
    [
      "Jekyll",
      { "_config.yml": "title: T" },
      "_drafts/tea.md",
      post({ title: "Tea" }),
      /^_posts\/\d{4}-\d\d-\d\d-tea.md$/,
      post({ title: "Tea" }),
    ],
    [
      "Obsidian",
      { ".obsidian/app.json": "{}" },
      "Tea.md",
      post({ title: "Tea" }),
      /^Tea.md$/,
      post({ publish: true, title: "Tea" }),
    ],
  ])("follows %s's way", async (_engine, config, file, text, path, published) => {
    const repo = newRepo({ ...config, [file]: text });
    const to = (await donabe(["publish", file], { cwd: repo.dir })).stdout.trim();
    expect([to, repo.read(to)]).toEqual([expect.stringMatching(path), published]);
  });

  test.each([
    ["_drafts/tea.html", "_posts/TODAY-tea.html"],
    ["_drafts/2020-05-05-tea.md", "_posts/TODAY-tea.md"],
    ["travel/_drafts/tea.md", "travel/_posts/TODAY-tea.md"],
  ])("moves Jekyll's %s to %s", async (file, to) => {
    const repo = newRepo({
      "_config.yml": "title: T",
      "_posts/2020-01-01-a.md": post({ title: "A" }),
      [file]: post({ title: "Tea" }),
    });
    expect((await donabe(["publish", file], { cwd: repo.dir })).stdout.replace(/\d{4}-\d\d-\d\d/, "TODAY")).toBe(
      `${to}\n`,
    );
  });

  test.each([
    ["articles/none.md", "there is no file"],
    ["config.yml", "is not a post"],
    ["articles/locked.md", "remove line 2"],
    ["articles/_drafts/a.md", "already exists"],
    ["articles/conflict.md", "conflict.md:4: a merge was left unfinished"],
  ])("refuses %s, and changes nothing", async (file, message) => {
    const repo = newRepo({
      ...files,
      "articles/locked.md": post({ password: "x" }),
      "articles/_drafts/a.md": "Another.",
      "articles/conflict.md": post({ draft: true }, "<<<<<<< a\n=======\n>>>>>>> b"),
    });
    expect(await donabe(["publish", file], { cwd: repo.dir })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(repo.status()).toBe("");
  });
});

test("check --strict fails on a warning too", async () => {
  const [sound, warned] = [newRepo(files), newRepo({ "articles/a.md": "[x](gone.md)" })];
  const runs = [["--strict", sound.dir], [warned.dir], ["--strict", warned.dir]].map((args) =>
    donabe(["check", ...args]),
  );
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 0, 1]);
});
