// The entry point of the process that runs sharp. sharp.ts is the other side.

import sharp from "sharp";
import { reasonOf } from "../base/errors.js";
import { drawCard } from "./cards/draw-card.js";
import { canDecode, makeCopy, resize } from "./with-sharp.js";

const jobs = { makeCopy, canDecode, drawCard };

export type PictureJobs = typeof jobs;

export interface PictureRequest {
  readonly id: number;
  readonly name: keyof PictureJobs;
  readonly args: readonly unknown[];
}

export type PictureReply = "ready" | { readonly id: number; readonly result?: unknown; readonly error?: string };

const reply = (message: PictureReply): unknown => process.send?.(message);

process.on("message", async ({ id, name, args }: PictureRequest) => {
  try {
    reply({ id, result: await Reflect.apply(jobs[name], undefined, args) });
  } catch (error) {
    reply({ id, error: reasonOf(error) });
  }
  // Garbage is collected after each job, since the heap is so small that V8 would let some 60 MB of photos pile up.
  globalThis.gc?.();
});
// Exiting would wait for a picture that is being made.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

// A processor may lack an instruction that only the first picture needs.
await resize(
  await sharp(Buffer.alloc(12), { raw: { width: 2, height: 2, channels: 3 } })
    .jpeg()
    .toBuffer(),
  1,
);
reply("ready");
