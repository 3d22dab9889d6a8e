import { BlobReader } from "../blob-reader.js";
import { type Environment, GitError } from "../process.js";
import type { Repository } from "../repository.js";

/** The texts that one reading of the log has to compare. Git is started only when the first is asked for. */
export class ComparedBlobs {
  readonly #reader: BlobReader;
  readonly #onUnreadable: ((reason: string) => void) | undefined;
  #hasEnded = false;

  /** Without `onUnreadable`, a missing blob is an error. */
  constructor({ root }: Repository, env: Environment | undefined, onUnreadable?: (reason: string) => void) {
    this.#reader = new BlobReader(root, Infinity, env);
    this.#onUnreadable = onUnreadable;
  }

  async read(blob: string): Promise<Buffer | undefined> {
    const bytes = this.#hasEnded
      ? undefined
      : await this.#reader.read(blob).catch(() => {
          // Git ends when a partial clone cannot reach its remote, and would try that again for every blob.
          this.#hasEnded = true;
          return undefined;
        });
    if (bytes) return bytes;
    const reason = `git cannot read the object ${blob}`;
    if (!this.#onUnreadable) throw new GitError(`${reason}; run git fsck`);
    this.#onUnreadable(reason);
    return undefined;
  }

  close(): void {
    this.#hasEnded = true;
    this.#reader.close();
  }
}
