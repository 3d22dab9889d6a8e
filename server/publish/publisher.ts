import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import type { Log } from "../base/log.js";
import type { Identity } from "../git/commit.js";
import type { LiveSite } from "../live/live-site.js";
import { Follower, type FollowOptions, type FollowTrouble } from "./follower.js";
import type { HookReply, HookRequest } from "./hooks/protocol.js";
import { answerHook } from "./hooks/receive.js";
import { listenForHooks } from "./hooks/socket.js";
import { type Edit, type PlanEdit, type Saved, save } from "./save.js";

export const followingRefusal = "this blog follows another repository; push to that one instead";

/** Every write that a running server makes or admits. */
export class Publisher {
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #follower: Follower | undefined;
  // Each kind keeps its own order, and the write lock then orders them among pushes. A slow remote holds up no save.
  readonly #saves = new PQueue({ concurrency: 1 });
  readonly #syncs = new PQueue({ concurrency: 1 });
  readonly #inFlight = new Set<Promise<unknown>>();
  #nextSync: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #socket: { close(): Promise<void> } | undefined;

  static async open(live: LiveSite, follow: FollowOptions | undefined, log: Log): Promise<Publisher> {
    const publisher = new Publisher(live, follow && (await Follower.open(live.forWriters, follow, log)), log);
    const { repository } = live.current;
    publisher.#socket = repository && (await listenForHooks(repository, (request) => publisher.answerHook(request)));
    if (follow) {
      publisher.#timer = setInterval(() => void publisher.sync(), (follow.interval ?? 60) * 1000).unref();
      void publisher.sync();
    }
    return publisher;
  }

  private constructor(live: LiveSite, follower: Follower | undefined, log: Log) {
    this.#live = live;
    this.#follower = follower;
    this.#log = log;
  }

  get isFollowing(): boolean {
    return this.#follower !== undefined;
  }

  get trouble(): FollowTrouble | undefined {
    return this.#follower?.trouble;
  }

  async answerHook(request: HookRequest): Promise<HookReply> {
    const reply = await this.finishing(
      answerHook(this.#live.forWriters, request, this.isFollowing ? followingRefusal : undefined),
    );
    for (const line of reply.lines) this.#log.info(`push: ${line}`);
    return reply;
  }

  /** Fetches now. Calls that come while one is waiting for its turn share it. */
  sync(): Promise<void> {
    this.#nextSync ??= this.#syncs.add(async () => {
      // An idle queue starts the job before `#nextSync` has been assigned.
      await Promise.resolve();
      this.#nextSync = undefined;
      await this.#follower?.sync();
    });
    return this.#nextSync;
  }

  /** When following, the save goes on top of the remote's newest commit and is then pushed; `trouble` says if not. */
  save<Planned extends Edit>(
    plan: PlanEdit<Planned>,
    author: Identity,
  ): Promise<Saved<Planned> & { trouble: FollowTrouble | undefined }> {
    const job = async () => {
      await this.#syncWithin(3000);
      const saved = await save(this.#live.forWriters, plan, author, this.#follower);
      return { ...saved, trouble: saved.commit ? await this.#syncWithin(10_000) : undefined };
    };
    return this.finishing(this.#saves.add(job));
  }

  async #syncWithin(ms: number): Promise<FollowTrouble | undefined> {
    if (!this.#follower) return undefined;
    const slow = { reason: "the remote is slow", detail: "the remote has not answered yet, and is still being tried" };
    return Promise.race([this.sync().then(() => this.trouble), sleep(ms, slow, { ref: false })]);
  }

  /** Makes `close` wait for a write. */
  finishing<Result>(write: Promise<Result>): Promise<Result> {
    this.#inFlight.add(write);
    return write.finally(() => this.#inFlight.delete(write));
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#socket?.close();
    while (this.#inFlight.size > 0) await Promise.allSettled(this.#inFlight);
    this.#follower?.stop();
    await this.#syncs.onIdle();
  }
}
