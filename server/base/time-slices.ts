import { setImmediate } from "node:timers/promises";

const sliceMs = 4;

/** Gives a function to call between pieces of work. Every few milliseconds it gives a pause to wait for. */
export function sliceTimer(): () => Promise<void> | undefined {
  let sliceEnd = performance.now() + sliceMs;
  const pause = async (): Promise<void> => {
    await setImmediate();
    sliceEnd = performance.now() + sliceMs;
  };
  return () => (performance.now() < sliceEnd ? undefined : pause());
}

/** Visits the items one after another, and lets waiting requests through every few milliseconds. */
export async function forEachInSlices<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Promise<void> {
  const pauseIfDue = sliceTimer();
  for (const item of items) {
    const visited = visit(item);
    // A promise that is settled already lets no request through by itself.
    if (visited instanceof Promise) await visited;
    const pause = pauseIfDue();
    if (pause) await pause;
  }
}
