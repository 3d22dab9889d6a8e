import { defineConfig } from "vitest/config";

// These mock a module, or count on empty process-wide caches and queues.
const needOwnProcess = [
  "test/browser/search.test.ts",
  "test/browser/search-alike.test.ts",
  "test/export/search.test.ts",
  "test/base/worker-pool.test.ts",
  "test/live/watcher.test.ts",
  "test/site/rendering/render-cache.test.ts",
];

const common = {
  setupFiles: ["test/support/setup.ts"],
  testTimeout: 90_000,
  hookTimeout: 60_000,
  // Most of a test's time is spent waiting for git or a browser.
  maxWorkers: 3,
  expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 25 } },
  unstubEnvs: true,
};

export default defineConfig({
  test: {
    globalSetup: ["test/support/missing-programs.ts", "test/support/build-workers.ts"],
    projects: [
      // Loading the server takes longer than most files' tests, so they share it.
      {
        test: {
          ...common,
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: needOwnProcess,
          isolate: false,
        },
      },
      { test: { ...common, name: "isolated", include: needOwnProcess } },
    ],
  },
});
