import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { poolSize } from "../../server/base/worker-pool.js";
import { serveFiles } from "../support/blog.js";
import { projectDir, startServer } from "../support/command.js";
import { render } from "../support/markdown.js";
import { newRepo } from "../support/repo.js";

const runaway = () => render(`Text.\n\n${"x".repeat(60)}`, { summaryDelimiter: "(x+x+)+y" });

test("a runaway text holds up no other, and a full queue refuses new pages but fails no job", async () => {
  const blog = await serveFiles({ "articles/a.md": "Tea.", "articles/b.md": "Pot.", "articles/c.md": "Cup." });
  const first = runaway();
  expect(await Promise.race([first, blog.text("/article/a")])).toContain("Tea.");

  const slow = [first, ...Array.from({ length: poolSize - 1 }, runaway)];
  const queued = Array.from({ length: 300 }, (_, n) => render(`Text ${n}`));
  await blog.get("/article/b").expect(503).expect("Retry-After", "1");
  expect(await blog.status("/article/a")).toBe(200);
  for (const { faults } of await Promise.all(slow)) expect(faults[0].message).toContain("limit of 3 s");
  expect((await Promise.all(queued)).map(({ text }) => text)).toEqual(queued.map((_, n) => `Text ${n}`));
  expect(await blog.text("/article/b")).toContain("Pot.");
});

test("a list and a feed may be longer than the queue", async () => {
  const posts = Array.from({ length: 300 }, (_, n) => [`articles/p${n}.md`, `Post ${n}`]);
  const blog = await serveFiles({ ...Object.fromEntries(posts), "config.yml": "perPage: 300\nfeed:\n  limit: 300" });
  const [list, feed] = await Promise.all([blog.json("/"), blog.json("/feed.json")]);
  expect([list.articles.length, feed.items.length]).toEqual([300, 300]);
});

test("a program that has rendered a page exits after close()", () => {
  const program = `const { createBlog } = await import(${JSON.stringify(`${projectDir}dist/index.js`)});
    const blog = await createBlog();
    console.log(await (await fetch((await blog.listen(0)).url)).text());
    await blog.close();`;
  const options = { cwd: newRepo({ "articles/a.md": "Tea." }).dir, timeout: 60_000, encoding: "utf8" };
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", program], options)).toContain("Tea.");
});

test("if no thread can be started, a page fails with the reason in the log, and works once one can", async () => {
  const repo = newRepo({ "articles/a.md": "Tea." });
  const failing = 'if (!require("node:worker_threads").isMainThread) throw new Error("no room");';
  repo.write({ ".git/threads.cjs": failing });
  const blog = await startServer(repo.dir, { env: { NODE_OPTIONS: `--require=${repo.path(".git/threads.cjs")}` } });
  expect(await blog.status("/article/a")).toBe(500);
  await expect.poll(blog.output).toMatch(/a thread cannot be started.*no room/);
  repo.write({ ".git/threads.cjs": "" });
  expect(await blog.text("/article/a")).toContain("Tea.");
});
