import type { ChildProcess } from "node:child_process";
import { asOptions } from "./pinned-settings.js";
import { GitError, type GitPlace, hungError, patienceMs, spawnGit, stopGit } from "./process.js";

interface BlobRequest {
  readonly id: string;
  resolve(bytes: Buffer | undefined): void;
  reject(error: Error): void;
}

const idleMs = 10_000;
// `git cat-file` runs for as long as readers ask for past versions, and would by default grow by 96 MB plus the size of
// the packs.
const modestMemory = ["core.deltaBaseCacheLimit=2m", "core.packedGitWindowSize=1m", "core.packedGitLimit=16m"];

/** Reads any number of blobs through one `git cat-file`, which ends when it is left idle. */
export class BlobReader {
  readonly #place: GitPlace;
  readonly #maxBytes: number;
  #child: ChildProcess | undefined;
  #timer: NodeJS.Timeout | undefined;
  #requests: BlobRequest[] = [];
  #answered = 0;
  #header = "";
  #body: { missing: number; chunks: Buffer[] | undefined } | undefined;

  constructor(place: GitPlace, maxBytes: number) {
    this.#place = place;
    this.#maxBytes = maxBytes;
  }

  /** Undefined for a blob that is missing or larger than the limit. */
  read(id: string): Promise<Buffer | undefined> {
    const { stdin } = this.#child ?? this.#start();
    if (this.#requests.length === 0) this.#restartTimer(patienceMs());
    // Requests made in one tick go out in one write.
    if (!stdin?.writableCorked) {
      stdin?.cork();
      process.nextTick(() => stdin?.uncork());
    }
    stdin?.write(`${id}\n`);
    return new Promise((resolve, reject) => this.#requests.push({ id, resolve, reject }));
  }

  close(error: Error = new GitError("git cat-file ended before it answered")): void {
    clearTimeout(this.#timer);
    if (this.#child) stopGit(this.#child);
    for (const request of this.#requests.slice(this.#answered)) request.reject(error);
    this.#child = undefined;
    this.#requests = [];
    this.#answered = 0;
    this.#header = "";
    this.#body = undefined;
  }

  #start(): ChildProcess {
    const child = spawnGit(
      this.#place,
      [...asOptions(modestMemory), "cat-file", "--batch"],
      ["pipe", "pipe", "ignore"],
    );
    const ended = (): void => {
      if (this.#child !== child) return;
      // Ctrl-C can catch git as it starts, while a write that is to be finished waits for the answers.
      const unanswered = child.signalCode === "SIGINT" ? this.#requests.splice(this.#answered) : [];
      this.close();
      for (const { id, resolve, reject } of unanswered) this.read(id).then(resolve, reject);
    };
    child.stdout?.on("data", (chunk: Buffer) => this.#receive(chunk));
    this.#child = child.on("error", ended).on("close", ended);
    return child;
  }

  #restartTimer(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.close(hungError("cat-file")), ms).unref();
  }

  /** Each answer is `ID TYPE SIZE\n`, the bytes and a newline; or `ID missing\n`. */
  #receive(chunk: Buffer): void {
    let at = 0;
    while (at < chunk.length) {
      if (this.#body) {
        const part = chunk.subarray(at, at + this.#body.missing);
        at += part.length;
        this.#body.missing -= part.length;
        this.#body.chunks?.push(part);
        if (this.#body.missing === 0) this.#answer(this.#body.chunks && Buffer.concat(this.#body.chunks));
        continue;
      }
      const end = chunk.indexOf(10, at);
      this.#header += chunk.toString("latin1", at, end < 0 ? chunk.length : end);
      if (end < 0) break;
      at = end + 1;
      const size = Number(this.#header.split(" ")[2]);
      this.#header = "";
      if (Number.isNaN(size)) this.#answer(undefined);
      else this.#body = { missing: size + 1, chunks: size > this.#maxBytes ? undefined : [] };
    }
    this.#restartTimer(this.#requests.length > 0 ? patienceMs() : idleMs);
  }

  #answer(bytes: Buffer | undefined): void {
    this.#body = undefined;
    this.#requests[this.#answered++]?.resolve(bytes?.subarray(0, -1));
    if (this.#answered === this.#requests.length) {
      this.#requests = [];
      this.#answered = 0;
    }
  }
}
