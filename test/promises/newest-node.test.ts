import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { startServer } from "../support/command.js";
import { newRepo, Repo } from "../support/repo.js";

// Set by scripts/test-newest-node.sh.
const expected = process.env.EXPECTED_NODE;

test.runIf(expected)("the tests, and the server that they start, run on the Node that was asked for", async () => {
  expect(process.version).toBe(expected);
  const preload = new Repo().write({ "version.mjs": 'console.error("Running on", process.version);' });
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(preload.path("version.mjs"))}` };
  const server = await startServer(newRepo({ "articles/tea.md": "# Tea\n\nHot.\n" }).dir, { env });
  expect(await server.text("/article/tea")).toContain("Hot.");
  expect(server.output()).toContain(`Running on ${expected}\n`);
  // Such as a V8 flag that is gone, or a deprecation.
  expect(server.output()).not.toMatch(/unrecognized flag|illegal value|Warning:/);
});
