import { utimesSync } from "node:fs";
import request from "supertest";
import { expect, test, vi } from "vitest";
import { logIn, serve, serveWithToken, token } from "../support/blog.js";
import { editing } from "../support/editing.js";
import { cloneOf, newRepo, Repo } from "../support/repo.js";

test.each(["a push", "--follow"])(
  "%s brings a CRLF post, a rule for line ends, then the renormalised post",
  async (way) => {
    const origin = newRepo({ "articles/a.md": "One.\r\n" });
    const isPush = way === "a push";
    const served = isPush ? origin : await cloneOf(origin.dir);
    const blog = await serveWithToken(served, isPush ? {} : { follow: { remote: origin.dir, interval: 0.1 } });
    const writer = isPush ? await cloneOf(blog.remote()) : origin;
    for (const [file, text] of [
      [".gitattributes", "*.md text eol=lf\n"],
      ["articles/b.md", "B."],
      ["articles/a.md", "Two.\n"],
    ]) {
      // Makes git compare the file's content.
      utimesSync(served.path("articles/a.md"), text.length, text.length);
      writer.write({ [file]: text }).git("add", file);
      writer.git("commit", "-m", "Change");
      if (isPush) expect(await writer.tryGit("push")).toMatchObject({ ok: true });
      await expect.poll(async () => (await blog.json("/healthz")).commit).toBe(writer.head());
    }
    expect(await blog.text("/article/a")).toContain("Two.");
  },
);

test.each(["*.md text eol=lf", "*.md text eol=crlf", "* text=auto"])(
  "the editor saves a CRLF post after a push of %s",
  async (rule) => {
    const blog = await serveWithToken(newRepo({ "articles/a.md": "One.\r\n\r\nEnd.\r\n" }));
    const writer = await cloneOf(blog.remote());
    writer.write({ ".gitattributes": `${rule}\n` }).git("add", ".gitattributes");
    writer.git("commit", "-m", "Change");
    expect(await writer.tryGit("push")).toMatchObject({ ok: true });
    utimesSync(blog.repo.path("articles/a.md"), 1, 1);
    const { api } = await logIn(blog.url);
    for (const [before, after] of [
      ["One", "Two"],
      ["Two", "Three"],
    ]) {
      const edit = { file: "articles/a.md", base: `${before}.\n\nEnd.\n`, text: `${after}.\n\nEnd.\n` };
      expect(await api("save", edit)).toMatchObject({ status: 200 });
      expect(await blog.text("/article/a")).toContain(after);
      expect(blog.repo.status()).toBe("");
    }
  },
);

test("with submodule.recurse, a push moves a submodule; a file that was staged and deleted stops one", async () => {
  const [repo, theme] = [newRepo({ "articles/a.md": "A." }), newRepo({ a: "1" })];
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", theme.dir, "articles/more");
  repo.commit();
  repo.git("config", "submodule.recurse", "true");
  const writer = await cloneOf((await serveWithToken(repo)).remote());
  writer.git("update-index", "--cacheinfo", `160000,${theme.commit({ a: "2" })},articles/more`);
  writer.git("commit", "-m", "Move the submodule");
  expect(await writer.tryGit("push")).toMatchObject({ ok: true, output: expect.stringContaining("stale") });

  repo.write({ staged: "Text." }).git("add", "staged");
  repo.write({ staged: null });
  writer.commit({ "articles/b.md": "B." });
  expect((await writer.tryGit("push")).output).toContain('uncommitted edits to "staged"');
});

test("--follow works with clone.defaultRemoteName and safe.bareRepository set", async ({ onTestFinished }) => {
  const bare = await cloneOf(newRepo({ "articles/a.md": "A." }).dir, "--bare");
  const home = new Repo().write({ config: "[clone]\ndefaultRemoteName=upstream\n[safe]\nbareRepository=explicit\n" });
  vi.stubEnv("GIT_CONFIG_GLOBAL", home.path("config"));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await (await serve(new Repo(), { follow: { remote: bare.dir } })).status("/article/a")).toBe(200);
});

test("a Git LFS upload is told what does work", async () => {
  const { url } = await serveWithToken(newRepo({ "articles/a.md": "A." }));
  const answer = await request(url).post("/repo.git/info/lfs/objects/batch").auth("me", token).send({}).expect(422);
  expect(answer.headers["content-type"]).toBe("application/vnd.git-lfs+json");
  expect(answer.body.message).toMatch(/ordinary files.*lfs\.url/);
});

test("a post can be moved before the first commit of a repository with SHA-256 object names", async () => {
  const repo = new Repo();
  repo.git("init", "--object-format=sha256");
  const { api } = await editing(repo.write({ "articles/a.md": "A." }));
  await api("move", { file: "articles/a.md", to: "articles/b.md" }).expect(200);
  expect([repo.git("ls-files"), repo.status()]).toEqual(["articles/b.md", ""]);
});
