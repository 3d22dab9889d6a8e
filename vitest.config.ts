import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    globalSetup: ["test/support/missing-programs.ts", "test/support/build-workers.ts"],
    testTimeout: 90_000,
    hookTimeout: 60_000,
    // Most of a test's time is spent waiting for git or a browser.
    maxWorkers: 3,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 25 } },
    unstubEnvs: true,
  },
});
