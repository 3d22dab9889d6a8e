#!/usr/bin/env node
import { reasonOf } from "../base/errors.js";
import { printable } from "../base/printable.js";

const [command, ...rest] = process.argv.slice(2);
try {
  // Git waits for its hooks, so they do not pay for loading the other commands.
  if (command === "hook") await (await import("./hook.js")).hook(rest);
  else await (await import("./program.js")).runProgram();
} catch (error) {
  for (const line of reasonOf(error).split("\n")) console.error(`donabe: ${printable(line)}`);
  process.exit(1);
}
