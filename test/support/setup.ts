import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeEach } from "vitest";
import { restartCommitClock } from "./repo.js";

// The tests run as on a machine where nobody has configured git or donabe.
for (const name of Object.keys(process.env)) {
  if (/^(GIT_(?!EXEC_PATH)|DONABE_|GITHUB_TOKEN$|PORT$|EMAIL$)/.test(name)) delete process.env[name];
}
Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: fileURLToPath(new URL("gitconfig", import.meta.url)),
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_TERMINAL_PROMPT: "0",
});

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220) });

beforeEach(restartCommitClock);
