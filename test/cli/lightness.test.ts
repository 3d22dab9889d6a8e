import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startServer } from "../support/command.js";
import { newRepo, Repo } from "../support/repo.js";

/** The packages in CommonJS, and the number of threads in the pool, as a running server reports them. */
const reporter = `const workers = new Set();
process.on("worker", (worker) => workers.add(worker.on("exit", () => workers.delete(worker))));
process.on("SIGUSR2", () => require("node:fs").writeFileSync(__dirname + "/report", JSON.stringify({
  packages: Object.keys(require.cache).flatMap((path) => /node_modules\\/([^/]+)/.exec(path)?.[1] ?? []),
  threads: workers.size,
})));`;

test("a plain blog loads no parser of templates and no table of file types, and its thread ends when it is idle", async () => {
  const probe = new Repo().write({ "reporter.cjs": reporter });
  const repo = newRepo({ "articles/a.md": "Tea.", "static/a.txt": "Text." });
  const blog = await startServer(repo.dir, { env: { NODE_OPTIONS: `--require=${probe.path("reporter.cjs")}` } });
  const report = async () => {
    probe.write({ report: "" });
    blog.child.kill("SIGUSR2");
    await expect.poll(() => readFileSync(probe.path("report"), "utf8")).toMatch(/}$/);
    return JSON.parse(probe.read("report"));
  };
  const heavy = async () =>
    [...new Set((await report()).packages)].filter((name) => /liquid|mime-db|sharp|^fastify$/.test(name));

  expect(await blog.text("/article/a")).toContain("Tea.");
  expect(await heavy()).toEqual([]);
  expect((await report()).threads).toBeGreaterThan(0);
  await blog.get("/a.txt").expect("Content-Type", /text\/plain/);
  expect(await heavy()).toEqual(["mime-db"]);
  await expect.poll(async () => (await report()).threads, { timeout: 40_000, interval: 500 }).toBe(0);
});
