import { defineConfig } from "vitest/config";

// These mock a module, or count on empty process-wide caches and queues.
const needOwnProcess = [
  "test/browser/search.test.ts",
  "test/base/worker-pool.test.ts",
  "test/live/watcher.test.ts",
  "test/site/rendering/render-cache.test.ts",
];

// The slowest for what they cover, which CI has no time for. test/support/long.ts does the same for single tests.
const needLongRun = process.env.LONG
  ? []
  : [
      "test/browser/finding.test.ts",
      "test/git/history/random-histories.test.ts",
      "test/http/replicas.test.ts",
      "test/images/commands.test.ts",
      "test/live/git-records.test.ts",
      "test/publish/faults.test.ts",
      "test/publish/git-habits.test.ts",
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
          exclude: [...needOwnProcess, ...needLongRun],
          isolate: false,
        },
      },
      { test: { ...common, name: "isolated", include: needOwnProcess } },
    ],
  },
});
