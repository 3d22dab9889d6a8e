// The entry point of the process that runs sharp. sharp.ts is the other side.
import { reasonOf } from "../base/errors.js";
import { drawCard } from "./cards/draw-card.js";
import { canDecode, resize } from "./with-sharp.js";

const jobs = { resize, canDecode, drawCard };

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
});
// Exiting would wait for a picture that is being made.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

// A processor may lack an instruction that only the first picture needs.
await resize(Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"/>'), 1);
reply("ready");
