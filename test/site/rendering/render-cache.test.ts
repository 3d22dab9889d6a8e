import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { RunawayError } from "../../../server/base/worker-pool.js";
import { cached, retryAfterMs } from "../../../server/site/rendering/render-cache.js";
import { serve } from "../../support/blog.js";
import { donabe, startServer } from "../../support/command.js";
import { crawl } from "../../support/crawl.js";
import { applyEdit, linkedBlog, randomEdits } from "../../support/random-edits.js";
import { cloneOf, newRepo, post, Repo } from "../../support/repo.js";

const snapshot = async ({ url }) =>
  [...(await crawl(url, ["/", "/index.json", "/sitemap.xml"]))].map(([path, { status, text }]) => [path, status, text]);

test("after any edits, a site with a warm cache equals one with none", async () => {
  const property = fc.asyncProperty(randomEdits, async (edits) => {
    const repo = linkedBlog();
    const warm = await serve(repo);
    await snapshot(warm);
    for (const [index, edit] of edits.entries()) {
      await applyEdit(repo, edit);
      await warm.reload();
      const seen = await snapshot(warm);
      // Another process and another clone, since both the memory and the disk hold the cache.
      if (index % 4 === 3) expect(seen).toEqual(await snapshot(await startServer((await cloneOf(repo.dir)).dir)));
    }
    await warm.close();
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1), endOnFailure: true });
});

test("the cache outlives the process, never links to a new draft, and is rebuilt if damaged or unwritable", async () => {
  const repo = newRepo({ "config.yml": "history: false", "articles/a.md": "Kettle [b](b.md)", "articles/b.md": "Pot" });
  const folder = repo.path(".git/donabe/cache/rendered");
  const entries = () => readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const exported = async () => {
    const out = new Repo();
    await donabe(["build", repo.dir, "--out", out.dir, "--no-search"]);
    return JSON.parse(out.read("article/a.json")).article.html;
  };
  expect(await exported()).toBe('<p>Kettle <a href="/article/b">b</a></p>\n');
  const before = entries();
  expect(before.join()).toContain("Kettle");

  const unlinked = "<p>Kettle <a>b</a></p>\n";
  repo.commit({ "articles/b.md": post({ draft: true }) });
  expect(await exported()).toBe(unlinked);
  expect(entries()).toEqual(before);

  for (const [index, name] of readdirSync(folder).entries())
    writeFileSync(`${folder}/${name}`, before[index].replaceAll("Kettle", "Nettle"));
  expect(await exported()).toBe(unlinked);
  expect(entries().join()).toContain("Kettle");

  rmSync(folder, { recursive: true });
  writeFileSync(folder, "");
  expect(await exported()).toBe(unlinked);
});

test("a text that ran out of time is left alone for a while, and then tried again", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const convert = vi.fn().mockRejectedValueOnce(new RunawayError("slow")).mockResolvedValue("{}");
  const conversion = { source: randomUUID(), options: { html: "escape", words: {} } };
  const attempt = () => cached(convert, undefined)(conversion);
  await expect(attempt()).rejects.toThrow("slow");
  await expect(attempt()).rejects.toThrow("slow");
  vi.setSystemTime(Date.now() + retryAfterMs);
  expect([await attempt(), await attempt(), convert.mock.calls.length]).toEqual(["{}", "{}", 2]);
});
