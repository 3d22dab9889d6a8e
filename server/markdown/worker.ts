// The entry point of the pool's threads. jobs.ts is the other side.
import { timed } from "../base/deadline-clock.js";
import { reasonOf } from "../base/errors.js";
import type { Job } from "../base/worker-pool.js";
import { prepareConversion } from "./convert.js";
import type { ProseText } from "./diff/prose-diff.js";
import type { Conversion, Converted } from "./types.js";
import { unconverted } from "./unconverted.js";

/** Gives JSON, which crosses between threads faster than objects do, and is what the cache keeps. */
export async function convert({ input, clock }: Job<readonly Conversion[]>): Promise<string[]> {
  const results: string[] = [];
  for (const conversion of input) {
    const run = await prepareConversion(conversion);
    let converted: Converted;
    try {
      converted = timed(clock, run);
    } catch (error) {
      const isOverflow = error instanceof RangeError && error.message.includes("call stack");
      converted = unconverted(conversion.source, isOverflow ? "it is nested too deeply" : reasonOf(error));
    }
    results.push(JSON.stringify(converted));
  }
  return results;
}

export async function diff({ input, clock }: Job<readonly (readonly [ProseText, ProseText])[]>): Promise<string[]> {
  const { proseDiff } = await import("./diff/prose-diff.js");
  return input.map((pair) => JSON.stringify(timed(clock, () => proseDiff(...pair))));
}
