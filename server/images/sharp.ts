// sharp runs in a process of its own, which starts on demand and ends when it is idle. So its memory is given back, and
// neither a processor that cannot run it nor a picture that crashes it takes the server along.

import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import once from "lodash/once.js";
import PQueue from "p-queue";
import { orUndefined } from "../base/errors.js";
import { jobLimit } from "../base/job-limit.js";
import { serverLog } from "../base/log.js";
import { packagePath } from "../base/package-path.js";
import { readOrEmpty } from "../base/whole-files.js";
import type { PictureJobs, PictureReply, PictureRequest } from "./picture-process.js";

const idleMs = 10_000;

/** Undefined until the process has first been started. */
let isWorking: boolean | undefined;
let running: PictureProcess | undefined;

class ProcessEndedError extends Error {}

type PictureOutcome = Exclude<PictureReply, "ready"> & { readonly hasEnded?: boolean };

class PictureProcess {
  readonly ready: Promise<boolean>;
  readonly #child: ChildProcess;
  readonly #waiting = new Map<number, (outcome: PictureOutcome) => void>();
  #lastId = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor() {
    const { DONABE_TOKEN: _token, DONABE_WEBHOOK_SECRET: _secret, GITHUB_TOKEN: _github, ...inherited } = process.env;
    this.#child = fork(packagePath("dist/workers/pictures.js"), {
      // Left to itself, glibc keeps much of what a picture has used, and does so for each thread.
      env: { ...inherited, MALLOC_MMAP_THRESHOLD_: "65536", MALLOC_ARENA_MAX: "1" },
      execArgv: ["--expose-gc"],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.ready = new Promise((resolve) => {
      this.#child.on("message", (reply: PictureReply) => {
        if (reply === "ready") isWorking = true;
        else this.#waiting.get(reply.id)?.(reply);
        resolve(true);
        if (this.#waiting.size === 0) this.#rest();
      });
      this.#child.on("error", () => resolve(this.#end()));
      this.#child.on("exit", (_code, signal) => {
        // These signals are sent from outside the process, so they do not show that sharp cannot run here.
        if (isWorking === undefined && !/^SIG(INT|TERM|KILL|HUP)$/.test(signal ?? "")) giveUp();
        resolve(this.#end());
      });
    });
  }

  async run<Result>(name: PictureRequest["name"], args: readonly unknown[]): Promise<Result> {
    const id = ++this.#lastId;
    const replied = new Promise<PictureOutcome>((resolve) => this.#waiting.set(id, resolve));
    clearTimeout(this.#timer);
    this.#child.ref();
    if (await this.ready) this.#child.send({ id, name, args } satisfies PictureRequest, () => {});
    const { result, error, hasEnded } = await replied;
    this.#waiting.delete(id);
    if (this.#waiting.size === 0) this.#rest();
    if (hasEnded) throw new ProcessEndedError("the process that makes pictures has ended");
    if (error !== undefined) throw new Error(error);
    // The compiler cannot follow a value from one process to another.
    return result as Result;
  }

  /** Lets the main program exit without waiting for the idle process, and ends that process after `idleMs`. */
  #rest(): void {
    this.#child.unref();
    this.#child.channel?.unref();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#end(), idleMs).unref();
  }

  #end(): false {
    if (running === this) running = undefined;
    this.#child.kill();
    for (const [id, answer] of this.#waiting) answer({ id, hasEnded: true });
    return false;
  }
}

function pictureProcess(): PictureProcess {
  running ??= new PictureProcess();
  return running;
}

function giveUp(): void {
  isWorking = false;
  const fix = lacksInstructions()
    ? "it needs a processor with x86-64-v2, so choose a newer kind of processor for this machine"
    : "install donabe again with npm's --include=optional";
  serverLog().warn(`sharp cannot be loaded, so photos are not resized and link previews have no cards; ${fix}`);
}

const lacksInstructions = (): boolean =>
  process.arch === "x64" && /^flags\b(?!.*\bsse4_2\b)/m.test(readOrEmpty("/proc/cpuinfo"));

/** False, after one warning, if its binary is missing or does not run here. */
export const hasSharp = async (): Promise<boolean> => isWorking ?? pictureProcess().ready;

const looksUsable = once(
  () => [process.platform, `${process.platform}musl`].some(hasBinaryFor) && !lacksInstructions(),
);

/**
 * A quick guess at `hasSharp`, for the link to its card that every page has. Finding out for sure takes a quarter of a
 * second, which no page of prose should wait for.
 */
export const seemsToHaveSharp = async (): Promise<boolean> => isWorking ?? (looksUsable() || hasSharp());

function hasBinaryFor(platform: string): boolean {
  const binary = `@img/sharp-${platform}-${process.arch}/package`;
  return Boolean(orUndefined(() => createRequire(createRequire(import.meta.url).resolve("sharp")).resolve(binary)));
}

/** Runs a function of picture-process.ts, and rejects if that does. */
export function withSharp<Name extends keyof PictureJobs>(
  name: Name,
  ...args: Parameters<PictureJobs[Name]>
): Promise<Awaited<ReturnType<PictureJobs[Name]>>> {
  const run = (): Promise<Awaited<ReturnType<PictureJobs[Name]>>> => pictureProcess().run(name, args);
  // Another picture may have crashed the process, or the machine was short of memory, so there is a second try.
  return run().catch((error) => (error instanceof ProcessEndedError && isWorking ? run() : Promise.reject(error)));
}

export const picturesAtOnce = Math.min(2, availableParallelism());

export const inPictureQueue = jobLimit("pictures to make", picturesAtOnce, 100);

/** Pictures that take much memory are made one at a time. Each joins this queue from within `inPictureQueue`. */
export const largePictures = new PQueue({ concurrency: 1 });
