import { setImmediate } from "node:timers/promises";

const sliceMs = 4;

/** Visits the items one after another, and lets waiting requests through every few milliseconds. */
export async function forEachInSlices<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Promise<void> {
  let sliceEnd = performance.now() + sliceMs;
  let count = 0;
  for (const item of items) {
    const visited = visit(item);
    // A promise that is settled already lets no request through by itself.
    if (visited instanceof Promise) await visited;
    else if (++count % 32 !== 0) continue;
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + sliceMs;
  }
}
