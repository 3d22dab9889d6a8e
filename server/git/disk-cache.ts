import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { writeWhole } from "../base/whole-files.js";
import { type Repository, statePath } from "./repository.js";

export interface DiskCache<Value> {
  /** Undefined if there is none, it was made under another `stamp`, or it is damaged. */
  read(stamp: string): Promise<Value | undefined>;
  write(stamp: string, value: Value): Promise<void>;
}

const digest = (data: string | Buffer): string => createHash("sha1").update(data).digest("hex");
const headerLength = 80;

/** A file in the git directory that only saves time: losing it, or failing to write it, is never an error. */
export function diskCache<Value>(repository: Repository, name: string, warn: (text: string) => void): DiskCache<Value> {
  const path = statePath(repository, `cache/${name}`);
  return {
    async read(stamp) {
      const bytes = await readFile(path).catch(() => undefined);
      if (!bytes) return undefined;
      const body = bytes.subarray(headerLength);
      if (bytes.toString("latin1", 40, headerLength) !== digest(body)) {
        warn(`The cache ${path} is damaged; it is being rebuilt from git`);
        return undefined;
      }
      return bytes.toString("latin1", 0, 40) === digest(stamp) ? JSON.parse(body.toString()) : undefined;
    },
    async write(stamp, value) {
      const body = JSON.stringify(value);
      try {
        writeWhole(path, digest(stamp) + digest(body) + body);
      } catch (error) {
        warn(`The cache ${path} cannot be written, so the next start will be slower: ${error}`);
      }
    },
  };
}
