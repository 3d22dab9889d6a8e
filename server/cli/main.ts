#!/usr/bin/env node
import { reasonOf } from "../base/errors.js";
import { printable } from "../base/printable.js";

const [command, ...rest] = process.argv.slice(2);
try {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  // The version is checked before the other modules are loaded, since an older Node could not parse them.
  if (major < 20 || (major === 20 && minor < 19))
    throw new Error(
      `Node 20.19 or later is needed, and this is ${process.versions.node}; install a newer one from https://nodejs.org/`,
    );
  // Git waits for its hooks, so they do not pay for loading the other commands.
  if (command === "hook") await (await import("./hook.js")).hook(rest);
  else await (await import("./program.js")).runProgram();
} catch (error) {
  for (const line of reasonOf(error).split("\n")) console.error(`donabe: ${printable(line)}`);
  process.exit(1);
}
