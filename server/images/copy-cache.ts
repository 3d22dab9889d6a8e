import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";

const checksumOf = (bytes: Buffer): Buffer => createHash("sha1").update(bytes).digest();
const checksumLength = 20;

/** A folder of files that only save time, so failing to read or write one is no error. Processes can share it. */
export class CopyCache {
  readonly #folder: string;
  readonly #mostBytes: number;
  /** How much may be written before the folder is measured again. */
  #room = 0;

  constructor(folder: string, mostBytes: number) {
    this.#folder = folder;
    this.#mostBytes = mostBytes;
  }

  async get(name: string): Promise<Buffer | undefined> {
    const path = join(this.#folder, name);
    const stored = await readFile(path).catch(() => undefined);
    const bytes = stored?.subarray(checksumLength);
    if (!bytes || !stored?.subarray(0, checksumLength).equals(checksumOf(bytes))) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => {});
    return bytes;
  }

  async set(name: string, bytes: Buffer): Promise<void> {
    const scratch = join(this.#folder, randomUUID());
    try {
      await mkdir(this.#folder, { recursive: true });
      await writeFile(scratch, [checksumOf(bytes), bytes]);
      await rename(scratch, join(this.#folder, name));
      this.#room -= checksumLength + bytes.length;
      if (this.#room < 0) await this.#trim();
    } catch {
      await rm(scratch, { force: true }).catch(() => {});
    }
  }

  /** Removes the files that were used longest ago, until a tenth of the space is free. */
  async #trim(): Promise<void> {
    this.#room = this.#mostBytes / 10;
    const files: { path: string; size: number; used: number }[] = [];
    for (const name of await readdir(this.#folder)) {
      const path = join(this.#folder, name);
      const stats = await stat(path).catch(() => undefined);
      if (stats) files.push({ path, size: stats.size, used: stats.mtimeMs });
    }
    let total = 0;
    for (const { path, size } of files.sort((a, b) => b.used - a.used)) {
      total += size;
      if (total > 0.9 * this.#mostBytes) await rm(path, { force: true });
    }
  }
}
