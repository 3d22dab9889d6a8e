// For the command's own process only: a program that uses donabe as a library keeps its own settings.
import { executionAsyncResource } from "node:async_hooks";
import { setFlagsFromString } from "node:v8";

const kept: object[] = [];

/** Nearly all that start-up makes is kept, so collecting garbage then is wasted time. */
export function tuneForStarting(): void {
  setFlagsFromString("--semi-space-growth-factor=16");
  setFlagsFromString("--heap-growing-percent=600");
  // A full collection that finds none of nextTick's objects alive drops their shape, and every later call then takes
  // a slow path. Holding on to one makes cached pages about a fifth faster.
  process.nextTick(() => kept.push(executionAsyncResource()));
}

export function tuneForServing(): void {
  // Left alone, the heap grows to four times what is in use on a machine with memory to spare.
  setFlagsFromString("--heap-growing-percent=40");
}
