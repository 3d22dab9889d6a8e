// Makes a fresh clone runnable: installs the dependencies if they are missing or outdated, and builds.
import { execSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";

const needed = JSON.parse(readFileSync("package.json", "utf8")).engines.node.slice(">=".length);
if (process.versions.node.localeCompare(needed, "en", { numeric: true }) < 0) {
  console.error(
    `donabe: Node ${needed} or later is needed, and this is ${process.versions.node}; install a newer one from https://nodejs.org/`,
  );
  process.exit(1);
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  // Under `npm pack` or `npm install --global`, that command's flags reach this one, and its output is read by scripts.
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false", {
    stdio: [0, 2, 2],
  });
}
await import("./build.mjs");
