import { chmodSync, existsSync, renameSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { preparePushes } from "../../server/cli/setup-push.js";
import { serve, serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";

const files = { "config.yml": "url: https://example.com\n", "articles/a.md": "One.\n", "articles/b.md": "Bee.\n" };
/** A post that is committed today needs no word about its date. */
const today = () => ({ date: Date.now() });
const remoteLines = ({ output }) => output.match(/(?<=^remote: ).*/gm) ?? [];

function installHook(repo, name, script) {
  repo.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(repo.path(`.git/hooks/${name}`), 0o755);
}

const ways = {
  async HTTP(served) {
    const blog = await serveWithToken(served);
    return { blog, writer: await cloneOf(blog.remote()) };
  },
  async "a path"(served) {
    await preparePushes(served.dir);
    return { blog: await serve(served), writer: await cloneOf(served.dir) };
  },
};

describe.each(Object.keys(ways))("a push over %s", (way) => {
  const start = async (more = {}) => {
    const served = newRepo({ ...files, ...more });
    return { served, ...(await ways[way](served)) };
  };

  test("is live when it returns, and says what it did to each post", async () => {
    const { blog, writer, served } = await start();
    await blog.get("/");
    writer.commit(
      {
        ...{ "articles/new one.md": "New. [x](gone.md)", "articles/a.md": "Two.", "articles/b.md": null },
        ...{ "articles/later.md": post({ date: "2999-01-01" }), "articles/d.md": post({ draft: true }) },
      },
      today(),
    );
    const push = await writer.tryGit("push");
    expect(await blog.titles("/")).toEqual(["new one", "a"]);
    expect(remoteLines(push).sort()).toEqual([
      "Published https://example.com/article/new%20one",
      "Removed   https://example.com/article/b",
      "Scheduled https://example.com/article/later for 2999-01-01T00:00:00.000Z",
      "Updated   https://example.com/article/a",
      "Withheld  articles/d.md (draft)",
      expect.stringMatching(/^warning: articles\/new one.md:1: the link "gone.md"/),
    ]);
    expect([push.ok, served.head(), served.status()]).toEqual([true, writer.head(), ""]);
  });

  test("of a rename, and then a forced one, leaves the site equal to the new tree, history included", async () => {
    const { blog, writer } = await start();
    const first = writer.head();
    writer.move("articles/a.md", "articles/x/c.md");
    expect(remoteLines(await writer.tryGit("push"))).toEqual([
      "Updated   https://example.com/article/x/c (moved from https://example.com/article/a)",
      '          title: "a" → "c"',
    ]);
    expect(await blog.location("/article/a")).toBe("/article/x/c");

    writer.git("reset", "--hard", first);
    const rewritten = writer.commit({ "articles/a.md": "Rewritten." });
    expect((await writer.tryGit("push", "--force")).ok).toBe(true);
    expect((await blog.article("a")).revisions.map(({ sha }) => sha)).toEqual([rewritten, first]);
    expect(await blog.status("/article/x/c")).toBe(404);
  });

  test("that would break the config, the theme or a post's metadata is refused, and changes nothing", async () => {
    const { blog, writer, served } = await start();
    const before = served.head();
    const broken = writer.commit({
      ...{
        "config.yml": "title: T\nperPage: ten",
        "themes/default/templates/tag.liquid": "\n\n{% if %",
        "articles/a.md": "Two.",
      },
      "articles/open.md": "---\ntitle: Open\n",
    });
    const push = await writer.tryGit("push");
    expect(remoteLines(push)).toEqual([
      'error: config.yml:2: perPage cannot be "ten"; it must be a whole number from 1 to 1000',
      expect.stringMatching(/^error: themes\/default\/templates\/tag.liquid:3: /),
      expect.stringMatching(/^error: articles\/open.md:1: the front matter never closes; add a line/),
      "The push was refused, and the site is unchanged.",
    ]);
    expect([push.ok, served.head(), served.status()]).toEqual([false, before, ""]);
    expect((await served.tryGit("cat-file", "-e", broken)).ok).toBe(false);
    expect(await blog.text("/article/a")).toContain("One.");
  });

  test("is not blocked by a problem that was there before", async () => {
    const { blog, writer } = await start({ "articles/open.md": "---\ntitle: Open\n" });
    writer.commit({ "articles/open.md": "\n---\ntitle: Still open\n", "articles/a.md": "Two." });
    expect((await writer.tryGit("push")).ok).toBe(true);
    expect(await blog.text("/article/a")).toContain("Two.");
  });

  test("is refused while the checkout has uncommitted edits, which survive", async () => {
    const { writer, served } = await start();
    served.write({ "articles/b.md": "Edited on the server.", "articles/new.md": "Written on the server." });
    writer.commit({ "articles/new.md": "Pushed." });
    const push = await writer.tryGit("push");
    expect(push).toEqual({
      ok: false,
      output: expect.stringContaining('uncommitted edits to "articles/b.md", "articles/new.md"'),
    });
    expect([served.read("articles/b.md"), served.read("articles/new.md")]).toEqual([
      "Edited on the server.",
      "Written on the server.",
    ]);
  });

  test("to another branch is stored and publishes nothing, and the served branch cannot be deleted", async () => {
    const { blog, writer, served } = await start();
    writer.commit({ "config.yml": "perPage: broken", "articles/a.md": "Two." });
    expect(remoteLines(await writer.tryGit("push", "origin", "HEAD:idea")).join("\n")).toMatch(
      /^Stored idea; it publishes nothing, because main is served\n.*error: config.yml:1: perPage cannot be/s,
    );
    expect(served.git("rev-parse", "idea")).toBe(writer.head());
    expect(await blog.text("/article/a")).toContain("One.");
    expect(await writer.tryGit("push", "origin", ":main")).toEqual({
      ok: false,
      output: expect.stringContaining("cannot be deleted"),
    });
    expect((await writer.tryGit("push", "origin", ":idea")).ok).toBe(true);
  });

  test("of a branch whose name git cannot keep beside another is refused in plain words", async () => {
    const { writer } = await start();
    expect((await writer.tryGit("push", "origin", "main:bo/tea")).ok).toBe(true);
    expect((await writer.tryGit("push", "origin", "main:bo")).output).toContain("bo beside the branch bo/tea; give");
    expect((await writer.tryGit("push", "origin", "main:main/x")).output).toContain("main/x beside the branch main;");
  });

  test("to another name for the served branch is refused, since git would leave the files behind", async () => {
    const { writer, served } = await start();
    served.git("symbolic-ref", "refs/heads/master", "refs/heads/main");
    const before = served.head();
    writer.commit({ "config.yml": "perPage: broken" });
    expect((await writer.tryGit("push", "origin", "main:master")).output).toContain("only another name for main");
    expect(served.head()).toBe(before);
  });

  test("is refused while the checkout has a staged file, even one that is no longer on disk", async () => {
    const { writer, served } = await start();
    served.write({ "articles/n.md": "The only copy." }).git("add", "articles");
    served.write({ "articles/n.md": null });
    writer.commit({ "articles/a.md": "Two." });
    expect(await writer.tryGit("push")).toEqual({ ok: false, output: expect.stringContaining("articles/n.md") });
    expect(served.git("show", ":articles/n.md")).toBe("The only copy.");
  });

  test("replaces a file that was touched but not changed", async () => {
    const { blog, writer, served } = await start();
    utimesSync(served.path("articles/a.md"), 1, 1);
    writer.commit({ "articles/a.md": "Two." });
    expect((await writer.tryGit("push")).ok).toBe(true);
    expect(await blog.text("/article/a")).toContain("Two.");
  });

  test("reaches a checkout whose git directory lies elsewhere", async () => {
    const served = newRepo(files);
    served.git("init", "--separate-git-dir", new Repo().path("git"));
    const { blog, writer } = await ways[way](served);
    writer.commit({ "articles/a.md": "Two." });
    expect((await writer.tryGit("push")).ok).toBe(true);
    expect([served.status(), await blog.text("/article/a")]).toEqual(["", expect.stringContaining("Two.")]);
  });

  test("is seen with all that follows from it: ignored files, and links that now lead somewhere", async () => {
    const { blog, writer, served } = await start();
    served.write({ "articles/local.md": "Not committed." });
    const titlesAfter = async (changes) => {
      await blog.reload();
      writer.commit(changes);
      await writer.tryGit("push");
      return (await blog.titles()).sort();
    };
    expect(await titlesAfter({ ".gitignore": "local.md" })).toEqual(["a", "b"]);
    symlinkSync("../notes/c.md", writer.path("articles/c.md"));
    expect(await titlesAfter({})).toEqual(["a", "b"]);
    expect(await titlesAfter({ "notes/c.md": "Linked." })).toEqual(["a", "b", "c"]);
  });

  test("at the same time as another lets exactly one through", async () => {
    const { blog, writer, served } = await start();
    const writers = [writer, await cloneOf(writer.git("remote", "get-url", "origin"))];
    for (const [i, one] of writers.entries()) one.commit({ [`articles/w${i}.md`]: "Text." });
    const results = await Promise.all(writers.map((one) => one.tryGit("push")));
    const winner = results.findIndex(({ ok }) => ok);
    expect(results.filter(({ ok }) => ok)).toHaveLength(1);
    expect([served.head(), served.status()]).toEqual([writers[winner].head(), ""]);

    await writers[1 - winner].tryGit("pull", "--rebase");
    expect((await writers[1 - winner].tryGit("push")).ok).toBe(true);
    expect((await blog.titles()).sort()).toEqual(["a", "b", "w0", "w1"]);
  });

  test("of 500 files shows a reader only the old site or the new one", async () => {
    const version = (word) => ({
      ...Object.fromEntries(
        Array.from({ length: 500 }, (_, i) => [`articles/many/p${i}.md`, post({ title: word }, `Common ${word}.`)]),
      ),
      "articles/many/a.png": png(1, 1, word.repeat(100_000)),
    });
    const { blog, writer } = await start(version("old"));
    writer.commit(version("new"));
    const states = { archive: new Set(), search: new Set(), image: new Set() };
    let round = 0;
    const look = async () => {
      const paths = [
        "/archives.json",
        `/search.json?q=old${"+common".repeat(++round % 15)}&page=1&${round}`,
        "/article/many/a.png",
      ];
      const [archive, search, image] = await Promise.all(paths.map((path) => blog.get(path).expect(200)));
      const posts = JSON.parse(archive.text).articles.filter(({ category }) => category === "many");
      states.archive.add(
        `${posts.length} ${[...new Set(posts.map(({ title, created, updated }) => `${title} ${created === updated}`))]}`,
      );
      states.search.add(JSON.parse(search.text).pagination.total);
      states.image.add(`${image.body.length} ${image.text.slice(-3)}`);
    };
    await look();
    let push: { output: string } | undefined;
    void writer.tryGit("push").then((result) => {
      push = result;
    });
    while (!push) await look();
    await look();
    expect(states).toEqual({
      archive: new Set(["500 old true", "500 new false"]),
      search: new Set([500, 0]),
      image: new Set(["300033 old", "300033 new"]),
    });
    expect(remoteLines(push)).toContain("… and 496 more; in all 500 updated, 1 replaced");
  });
});

test("over SSH, with no server running, a push is checked and updates the files", async () => {
  const served = newRepo({ "site/config.yml": "url: https://example.com" });
  await donabe(["setup-push", served.path("site")]);
  const moved = new Repo();
  renameSync(served.dir, moved.dir);
  // In place of ssh: runs the remote command here.
  const writer = await cloneOf(
    `host:${moved.dir}`,
    "-c",
    "ssh.variant=simple",
    "-c",
    "core.sshCommand=sh -c 'eval \"$2\"' -",
  );
  writer.commit({ "site/articles/a.md": "Text." }, today());
  expect(remoteLines(await writer.tryGit("push"))).toEqual(["Published https://example.com/article/a"]);
  expect(moved.read("site/articles/a.md")).toBe("Text.");

  writer.commit({ "site/config.yml": "html: yes" });
  expect(await writer.tryGit("push")).toEqual({
    ok: false,
    output: expect.stringContaining("config.yml:1: html cannot be"),
  });
});

test("setup-push warns of the uncommitted edits that would have pushes refused", async () => {
  const served = newRepo({ "articles/a.md": "One." }).write({ "articles/new.md": "Not in the way." });
  expect((await donabe(["setup-push", served.dir])).stderr).toBe("");
  served.write({ "articles/a.md": "Two." });
  const { code, stderr } = await donabe(["setup-push", served.dir]);
  expect([code, stderr]).toEqual([0, expect.stringContaining('uncommitted edits to "articles/a.md", and pushes are')]);
});

test("setup-push never overwrites a hook, and says what to add to it", async () => {
  const served = newRepo(files);
  installHook(served, "pre-receive", 'echo "mine saw $updates"');
  const hook = served.read(".git/hooks/pre-receive");
  const refused = await donabe(["setup-push", served.dir]);
  expect([refused.code, served.read(".git/hooks/pre-receive")]).toEqual([1, hook]);

  installHook(served, "pre-receive", `${/^ {2}(updates=.*)/m.exec(refused.stderr)[1]}\necho "mine saw $updates"`);
  expect((await donabe(["setup-push", served.dir])).code).toBe(0);
  const writer = await cloneOf(served.dir);
  writer.commit({ "articles/c.md": "Text." }, today());
  expect(remoteLines(await writer.tryGit("push"))).toEqual([
    expect.stringMatching(/^mine saw .* refs\/heads\/main/),
    "Published https://example.com/article/c",
  ]);
});

test("over HTTP the repository's own hooks still run, and donabe's run once", async () => {
  const served = newRepo(files);
  await donabe(["setup-push", served.dir]);
  installHook(served, "update", '[ "$1" != refs/heads/closed ]');
  installHook(served, "post-update", "touch updated");
  const { writer } = await ways.HTTP(served);
  writer.commit({ "articles/c.md": "Text." }, today());
  expect((await writer.tryGit("push", "origin", "HEAD:closed")).ok).toBe(false);
  expect(remoteLines(await writer.tryGit("push"))).toEqual(["Published https://example.com/article/c"]);
  expect(existsSync(served.path(".git/updated"))).toBe(true);
});

test("a pushed .gitignore above the blog's folder hides what it names", async () => {
  const served = newRepo({ "site/articles/a.md": "One." }).write({ "site/articles/local.md": "Not committed." });
  const { blog, writer } = await ways.HTTP(new Repo(served.path("site")));
  await blog.reload();
  expect(await blog.status("/article/local")).toBe(200);
  writer.commit({ ".gitignore": "local.md" });
  await writer.tryGit("push");
  expect(await blog.status("/article/local")).toBe(404);
});

test("a first push leaves what was staged before any commit alone", async () => {
  const served = newRepo().write({ "articles/n.md": "The only copy." });
  served.git("add", "articles");
  const blog = await serveWithToken(served);
  expect((await newRepo(files).tryGit("push", blog.remote(), "main")).ok).toBe(false);
  expect(served.read("articles/n.md")).toBe("The only copy.");
});

test("a repository with no commit takes its first push", async () => {
  const blog = await serveWithToken(newRepo());
  expect((await newRepo(files).tryGit("push", blog.remote(), "main")).ok).toBe(true);
  expect((await blog.article("a")).revisions).toHaveLength(1);
});

test("a push never rewrites files that were not checked: not during a rebase, nor in another working tree", async () => {
  const served = newRepo(files);
  const other = new Repo();
  served.git("worktree", "add", "-b", "staging", other.dir);
  const { writer } = await ways.HTTP(served);
  writer.commit({ "config.yml": "title: [" });
  expect((await writer.tryGit("push", "origin", "HEAD:staging")).output).toContain("another working tree");
  served.git("-c", "sequence.editor=echo break >", "rebase", "-i", "HEAD");
  expect((await writer.tryGit("push")).output).toContain("middle of a merge, rebase or bisect");
  expect([served.read("config.yml"), other.read("config.yml")]).toEqual([files["config.yml"], files["config.yml"]]);
});

test("a branch that git itself turns down is not reported as published, and leaves staged work alone", async () => {
  const served = newRepo(files);
  served.git("config", "receive.denyNonFastForwards", "true");
  await donabe(["setup-push", served.dir]);
  const writer = await cloneOf(served.dir);
  writer.write({ "articles/a.md": "Amended." }).git("commit", "-a", "--amend", "-m", "Amended");
  expect((await writer.tryGit("push", "-f", "origin", "main", "main:backup")).output).not.toContain("Updated");

  await writer.tryGit("push", "-f");
  served.write({ "articles/a.md": "Staged." }).git("add", "articles");
  await serve(served.write({ "articles/a.md": "Edited again." }));
  expect(served.status()).toBe("MM articles/a.md");
});

test("setup-push does not take a hook that git would skip for a working one", async () => {
  const served = newRepo(files);
  await donabe(["setup-push", served.dir]);
  chmodSync(served.path(".git/hooks/pre-receive"), 0o644);
  expect(await donabe(["setup-push", served.dir])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("chmod +x"),
  });
});

test("with a server running, the hooks of a push over a path do without Node", async () => {
  const served = newRepo(files);
  const { writer } = await ways["a path"](served);
  for (const hook of ["pre-receive", "post-receive"].map((name) => `.git/donabe-hooks/${name}`)) {
    served.write({ [hook]: served.read(hook).replace(/^node=.*/m, "exit 1") });
  }
  writer.commit({ "articles/c.md": "Text." }, today());
  expect(remoteLines(await writer.tryGit("push"))).toEqual(["Published https://example.com/article/c"]);
});

test("a blog's own hook that pushes on to a second blog does not skip that one's check", async () => {
  const first = newRepo({ ...files, "site/articles/a.md": "One." });
  const second = await cloneOf(first.dir);
  await donabe(["setup-push", second.path("site")]);
  installHook(first, "post-update", `git push ${second.dir} main`);
  const { writer } = await ways.HTTP(first);
  writer.commit({ "site/config.yml": "perPage: broken" });
  expect((await writer.tryGit("push")).output).toContain('perPage cannot be "broken"');
  expect([first.head() === writer.head(), second.head() === writer.head()]).toEqual([true, false]);
});

test("a hook that hangs is stopped, although git keeps the connection alive, and the client is not left waiting", async () => {
  vi.stubEnv("DONABE_GIT_TIMEOUT", "2");
  const served = newRepo(files);
  served.git("config", "receive.keepAlive", "1");
  installHook(served, "update", "[ ! -f hang ] || exec sleep 20");
  const { blog, writer } = await ways.HTTP(served.write({ ".git/hang": "" }));
  writer.commit({ "articles/a.md": "Two." });
  expect((await writer.tryGit("push")).ok).toBe(false);
  expect(blog.logged).toContain("git gave no answer for 2 s and was stopped");
  served.write({ ".git/hang": null });
  expect((await writer.tryGit("push")).ok).toBe(true);
});
