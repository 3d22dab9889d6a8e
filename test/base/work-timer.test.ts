import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { withDeadline } from "../../server/content/deadline.js";
import { startServer } from "../support/command.js";
import { newRepo, Repo } from "../support/repo.js";

test("a deadline stops work, and gives another try to what has only waited", () => {
  const waiting = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
  expect(withDeadline(500, waiting)).toBe("timed-out");
  expect(() => withDeadline(100, () => /(x+x+)+y/.test("x".repeat(60)))).toThrow("limit of 0.1 s");
});

test("a post is rendered though the machine gives the server no time for longer than the limit", async () => {
  // The pattern keeps the renderer at it for a moment, so that the pause falls in the middle.
  const repo = newRepo({ "config.yml": "summary:\n  delim: (x+x+)+y", "articles/warm.md": "Warm." });
  const blog = await startServer(repo.dir);
  await blog.article("warm");
  repo.write({ "articles/a.md": `*Tea.*\n\n${"x".repeat(25)}` });
  await expect.poll(() => blog.text("/sitemap.xml")).toContain("/article/a<");
  const article = blog.article("a");
  await sleep(150);
  blog.child.kill("SIGSTOP");
  await sleep(3500);
  blog.child.kill("SIGCONT");
  expect((await article).html).toContain("<em>Tea.</em>");
});

test("a library whose loading a deadline has stopped is loaded anew", () => {
  const library = "while (!globalThis.mayFinishLoading); exports.word = 'whole';";
  const load = () => createRequire(import.meta.url)(folder.path("library.cjs")).word;
  const folder = new Repo().write({ "library.cjs": library });
  expect(() => withDeadline(100, load)).toThrow("limit");
  vi.stubGlobal("mayFinishLoading", true);
  expect(load()).toBe("whole");
});
