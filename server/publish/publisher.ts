import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { orUndefined, reasonOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import type { Sign } from "../base/signatures.js";
import { packIfDue, removeAbandonedQuarantines } from "../git/upkeep.js";
import type { LiveSite } from "../live/live-site.js";
import { Branches } from "./branches/branches.js";
import { Previews } from "./branches/previews.js";
import type { Edit } from "./edit.js";
import type { FollowOptions } from "./follow-options.js";
import { Follower, type FollowTrouble } from "./follower.js";
import type { HookReply, HookRequest } from "./hooks/protocol.js";
import { answerHook } from "./hooks/receive.js";
import { listenForHooks } from "./hooks/socket.js";
import type { Writer } from "./people/roles.js";
import { type Save, type SavedLive, save } from "./save.js";

export const followingRefusal = "this blog follows another repository; push to that one instead";

const sweepMs = 3_600_000;

interface PublisherOptions {
  readonly follow: FollowOptions | undefined;
  readonly sign: (() => Promise<Sign>) | undefined;
  readonly log: Log;
}

/** Every write that a running server makes or admits. */
export class Publisher {
  readonly branches: Branches;
  /** Set if the blog has a token to sign their addresses with. */
  readonly previews: Previews | undefined;
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #follower: Follower | undefined;
  // Each kind keeps its own order, and the write lock then orders them among pushes. A slow remote holds up no save.
  readonly #saves = new PQueue({ concurrency: 1 });
  readonly #syncs = new PQueue({ concurrency: 1 });
  readonly #inFlight = new Set<Promise<unknown>>();
  #lastSync: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  readonly #sweeps = setInterval(() => this.#sweep(), sweepMs).unref();
  #closeSocket: (() => Promise<unknown>) | undefined;

  static async open(live: LiveSite, options: PublisherOptions): Promise<Publisher> {
    const { follow, log } = options;
    const publisher = new Publisher(live, follow && (await Follower.open(live.forWriters, follow, log)), options);
    const { repository } = live.current;
    if (repository) publisher.#closeSocket = await listenForHooks(repository, (hook) => publisher.answerHook(hook));
    publisher.#sweep();
    if (follow) {
      publisher.#timer = setInterval(() => void publisher.fetch(), (follow.interval ?? 60) * 1000).unref();
      void publisher.fetch();
    }
    return publisher;
  }

  private constructor(live: LiveSite, follower: Follower | undefined, { sign, log }: PublisherOptions) {
    this.#live = live;
    this.#follower = follower;
    this.#log = log;
    this.branches = new Branches(live, follower?.remote);
    this.previews = sign && new Previews(live, this.branches, sign);
  }

  get isFollowing(): boolean {
    return this.#follower !== undefined;
  }

  get trouble(): FollowTrouble | undefined {
    return this.#follower?.trouble;
  }

  async answerHook(request: HookRequest, writer?: Writer): Promise<HookReply> {
    const context = { refusal: this.isFollowing ? followingRefusal : undefined, writer, previews: this.previews };
    const reply = await this.finishing(answerHook(this.#live.forWriters, request, context));
    for (const line of reply.lines) this.#log.info(`push: ${line}`);
    return reply;
  }

  /** Fetches now: the served branch, then the others, which only previews need. */
  async fetch(): Promise<void> {
    await this.#sync();
    const { branches, previews } = this;
    if (!previews) return;
    try {
      for (const { name } of await branches.fetch())
        this.#log.info(`Preview of ${name}: ${(await previews.urlsOf(name)).absolute("/")}`);
    } catch (error) {
      // A remote that is down has been reported once already.
      if (!this.trouble && this.#timer)
        this.#log.warn(`The remote's other branches cannot be fetched: ${reasonOf(error)}`);
    }
  }

  /** Calls that come while one is waiting for its turn share it. */
  #sync(): Promise<void> {
    if (this.#syncs.size === 0) this.#lastSync = this.#syncs.add(async () => this.#follower?.sync());
    return this.#lastSync;
  }

  /** When following, the save goes on top of the remote's newest commit and is then pushed; `trouble` says if not. */
  save<Planned extends Edit>(
    request: Save<Planned>,
  ): Promise<SavedLive<Planned> & { trouble: FollowTrouble | undefined }> {
    return this.inTurn(async (follower, sync) => {
      const saved = await save(this.#live.forWriters, request, follower);
      return { ...saved, trouble: saved.commit ? await sync() : undefined };
    });
  }

  /** Runs one of the editor's writes, after any fetch. `sync` pushes what it has committed to the served branch. */
  inTurn<Result>(
    write: (follower: Follower | undefined, sync: () => Promise<FollowTrouble | undefined>) => Promise<Result>,
  ): Promise<Result> {
    const job = async (): Promise<Result> => {
      await this.#syncWithin(3000);
      const result = await write(this.#follower, () => this.#syncWithin(10_000));
      this.#pack();
      return result;
    };
    return this.finishing(this.#saves.add(job));
  }

  /** A push and a fetch have git do this themselves. If it fails, the repository is only larger than it need be. */
  #pack(): void {
    const { repository } = this.#live.current;
    if (repository) this.finishing(packIfDue(repository)).catch(() => {});
  }

  #sweep(): void {
    const { repository } = this.#live.current;
    // A push may end meanwhile, and the disk may be read-only.
    if (repository) orUndefined(() => removeAbandonedQuarantines(repository));
  }

  async #syncWithin(ms: number): Promise<FollowTrouble | undefined> {
    if (!this.#follower) return undefined;
    const slow = { reason: "the remote is slow", detail: "the remote has not answered yet, and is still being tried" };
    return Promise.race([this.#sync().then(() => this.trouble), sleep(ms, slow, { ref: false })]);
  }

  /** Makes `close` wait for a write. */
  finishing<Result>(write: Promise<Result>): Promise<Result> {
    this.#inFlight.add(write);
    return write.finally(() => this.#inFlight.delete(write));
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeps);
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#closeSocket?.();
    while (this.#inFlight.size > 0) await Promise.allSettled(this.#inFlight);
    this.#follower?.stop();
    await Promise.all([this.branches.onIdle(), this.#syncs.onIdle()]);
  }
}
