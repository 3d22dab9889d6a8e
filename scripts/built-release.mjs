import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";

/** The release that the benchmark compares with. */
export const latestRelease = "b631fda";

/** The folder that `RELEASE_DIR` names, or else `commit` built from git history in a folder that lasts until exit. */
export function builtRelease(commit) {
  const given = process.env.RELEASE_DIR;
  if (given) {
    if (existsSync(`${given}/dist/cli/main.js`)) return realpathSync(given);
    throw new Error(`RELEASE_DIR names ${given}, which has no dist/cli/main.js; build ${commit} there`);
  }
  const dir = realpathSync(mkdtempSync(`${tmpdir()}/donabe-release-`));
  process.on("exit", () => rmSync(dir, { recursive: true, force: true }));
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ["ignore", "ignore", "inherit"] });
  try {
    run(fileURLToPath(new URL("..", import.meta.url)), "git", "archive", "--output", `${dir}/source.tar`, commit);
  } catch {
    throw new Error(`This clone lacks ${commit}; run git fetch --unshallow, or name a built copy in RELEASE_DIR`);
  }
  run(dir, "tar", "-xf", "source.tar");
  run(dir, "npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
  run(dir, "npm", "run", "build");
  return dir;
}
