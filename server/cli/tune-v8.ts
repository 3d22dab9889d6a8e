// For the command's own process only: a program that uses donabe as a library keeps its own settings.
import { executionAsyncResource } from "node:async_hooks";
import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { orUndefined } from "../base/errors.js";

const kept: object[] = [];

/** Judges a blog's size before it is read, by git's index, which takes about a hundred bytes for each file. */
function isLarge(dir: string): boolean {
  const index = orUndefined(() => statSync(join(dir, ".git/index")));
  return index ? index.size > 200_000 : dirname(dir) !== dir && isLarge(dirname(dir));
}

/** Gives the function to call once the blog has been loaded, if the process goes on for long after that. */
export function tuneForStarting(dir: string): () => void {
  // A full collection that finds none of nextTick's objects alive drops their shape, and every later call then takes
  // a slow path. Holding on to one makes cached pages about a fifth faster.
  process.nextTick(() => kept.push(executionAsyncResource()));
  // Nearly all that start-up makes is kept, so collecting garbage then is wasted time. A small blog would only lose memory.
  if (isLarge(resolve(dir))) {
    setFlagsFromString("--semi-space-growth-factor=16");
    setFlagsFromString("--heap-growing-percent=600");
  }
  // Left alone, the heap grows to four times what is in use on a machine with memory to spare.
  return () => setFlagsFromString("--heap-growing-percent=40");
}
