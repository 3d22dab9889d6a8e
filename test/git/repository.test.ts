import { rmSync, symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../support/blog.js";
import { newRepo, Repo, tempDir } from "../support/repo.js";

const withSecret = () =>
  newRepo({ ".gitignore": "private.md", "articles/a.md": "Public." }).write({ "articles/private.md": "Secret." });
const withoutDotGit = (repo) => {
  rmSync(repo.path(".git"), { recursive: true });
  return repo;
};
const setVariable = (name, value) => {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
};

test.each([
  ["another owner", () => setVariable("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"), /dubious ownership.*chown/],
  ["git missing", () => setVariable("PATH", tempDir()), /not installed.*install git/],
  ["a damaged HEAD", (repo) => repo.write({ ".git/HEAD": "?" }), /git fsck/],
  ["a damaged branch", (repo) => repo.write({ ".git/refs/heads/main": "?" }), /git fsck/],
  ["a damaged index", (repo) => repo.write({ ".git/index": "?" }), /index.*git fsck/],
  ["a .git file to nowhere", (repo) => withoutDotGit(repo).write({ ".git": "gitdir: gone" }), /clone it again/],
  ["a .git link to nowhere", (repo) => symlinkSync("gone", withoutDotGit(repo).path(".git")), /clone it again/],
])("a repository with %s is not served, and the error gives the cause and the fix", async (_name, damage, message) => {
  const repo = withSecret();
  damage(repo);
  await expect(serve(repo)).rejects.toThrow(message);
});

test("a damaged repository is not taken for a folder of the one above it", async () => {
  const inner = new Repo(newRepo({ a: "a" }).path("blog")).write({ ".git/HEAD": "?", "articles/a.md": "A." });
  await expect(serve(inner)).rejects.toThrow("its .git is damaged");
});

test("a running server keeps its last good site while git cannot read the repository", async () => {
  const blog = await serve(withSecret());
  blog.repo.write({ ".git/HEAD": "?", "articles/b.md": "New." });
  await blog.reload();
  expect(await blog.json("/healthz")).toMatchObject({ status: "degraded", articles: 1 });
  expect(await blog.status("/article/private")).toBe(404);
  blog.repo.write({ ".git/HEAD": "ref: refs/heads/main\n" });
  await blog.reload();
  expect(await blog.json("/healthz")).toMatchObject({ status: "ok", articles: 2 });
});
