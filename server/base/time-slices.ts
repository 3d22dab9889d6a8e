import { setImmediate } from "node:timers/promises";

const sliceMs = 4;

/** Visits every item, and lets waiting requests through every few milliseconds. */
export async function forEachInSlices<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  let sliceEnd = performance.now() + sliceMs;
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % 32 === 0 && performance.now() > sliceEnd) {
      await setImmediate();
      sliceEnd = performance.now() + sliceMs;
    }
  }
}

/** The same for visits that give promises. One that is settled already lets no request through by itself. */
export async function forEachInTurn<Item>(items: Iterable<Item>, visit: (item: Item) => Promise<void>): Promise<void> {
  let sliceEnd = performance.now() + sliceMs;
  for (const item of items) {
    await visit(item);
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + sliceMs;
  }
}
