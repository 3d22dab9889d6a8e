import { EventEmitter } from "node:events";
import { expect, test, vi } from "vitest";
import { serveFiles } from "../support/blog.js";

// The kernel's limit on watches is the whole machine's, so a test cannot exhaust it.
vi.mock("chokidar", () => ({
  watch() {
    const watcher = Object.assign(new EventEmitter(), { close: async () => {} });
    setImmediate(() => watcher.emit("error", new Error("ENOSPC: System limit for number of file watchers reached")));
    return watcher;
  },
}));

test("if the watcher fails, it warns once and polls", async () => {
  const blog = await serveFiles({ "articles/a.md": "One." });
  await expect.poll(() => blog.logged).toEqual([expect.stringMatching(/cannot be watched \(ENOSPC.*every second/)]);
  blog.repo.write({ "articles/a.md": "Two." });
  await expect.poll(() => blog.text("/")).toContain("Two.");
});
