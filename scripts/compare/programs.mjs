import { execFile, execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const env = {
  ...process.env,
  TZ: "UTC",
  LC_ALL: "C.UTF-8",
  JEKYLL_ENV: "production",
  JEKYLL_NO_BUNDLER_REQUIRE: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
};

export const run = (cwd, program, ...args) => promisify(execFile)(program, args, { cwd, env });

export function versionOf(program, ...args) {
  try {
    return execFileSync(program, args, { env, encoding: "utf8" }).trim();
  } catch (error) {
    throw new Error(`${program} does not run; install it, and put it on PATH`, { cause: error });
  }
}

/**
 * Installs the newest release of each package in `folder`, unless it is there, with the newest Node LTS to run it on.
 * A site below that folder can import them. Gives the first one's version, and a function that runs its command.
 */
export function fromNpm(folder, ...names) {
  const [, nodeVersion] = /^version=(.+)/m.exec(
    readFileSync(new URL("../test-newest-node.sh", import.meta.url), "utf8"),
  );
  const node = `node-${process.platform}-${process.arch}`;
  const inside = (...parts) => join(folder, "node_modules", ...parts);
  if (![node, ...names].every((name) => existsSync(inside(name)))) {
    const packages = [`${node}@${nodeVersion}`, ...names.map((name) => `${name}@latest`)];
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    execFileSync("npm", ["install", "--prefix", folder, ...flags, ...packages], { env, stdio: "inherit" });
  }
  const { name, version, bin } = JSON.parse(readFileSync(inside(names[0], "package.json"), "utf8"));
  const command = inside(name, Object.values(bin)[0]);
  return { version: `${name} ${version}`, run: (cwd, ...args) => run(cwd, inside(node, "bin/node"), command, ...args) };
}
