// The bytes of a site's files, which are read on request: from the disk, or for a branch from git.
import type { Hash } from "node:crypto";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { LRUCache } from "lru-cache";
import { limits } from "../content/limits.js";
import { isSameFile } from "../files/disk-scan.js";
import type { FileInfo } from "../files/tree.js";
import { readWholeBlob } from "../git/checkout.js";
import type { Repository } from "../git/repository.js";
import type { Site } from "./site.js";

export interface OpenFile {
  /** As the site listed it. */
  readonly size: number;
  /** Left out for a file that is only in git. */
  readonly path?: string;
  /** Fewer bytes if the file ends sooner. */
  read(start: number, length: number): Promise<Buffer>;
  isUnchanged(): Promise<boolean>;
  close(): Promise<void>;
}

/** The file on disk is no longer the one that the site listed. */
export class StaleFileError extends Error {
  constructor(file: string) {
    super(`${file} changed while it was being read; try again`);
  }
}

// Git gives a blob only whole, and a photo is read several times over for one page.
const blobs = new LRUCache<string, Buffer, Repository>({
  max: 64,
  maxSize: 2 * limits.branchFileBytes,
  sizeCalculation: (bytes) => bytes.length + 1,
  ttl: 60_000,
  ttlAutopurge: true,
  ignoreFetchAbort: true,
  fetchMethod: (blob, _stale, { context }) => readWholeBlob(context, blob),
});

/** Undefined if the file on disk is no longer the one that this site listed. */
export async function openFile({ files, place, repository }: Site, file: string): Promise<OpenFile | undefined> {
  const info = files.get(file);
  if (info?.blob && repository) {
    const bytes = await blobs.forceFetch(info.blob, { context: repository });
    return {
      size: info.size,
      read: async (start, length) => Buffer.from(bytes.subarray(start, start + length)),
      isUnchanged: async () => true,
      close: async () => {},
    };
  }
  const path = join(place.dir, info?.linkedTo ?? file);
  const handle = info && (await open(path).catch(() => undefined));
  if (!info || !handle) return undefined;
  const opened: OpenFile = {
    size: info.size,
    path,
    async read(position, length) {
      const { buffer, bytesRead } = await handle.read({ buffer: Buffer.allocUnsafeSlow(length), position });
      return buffer.subarray(0, bytesRead);
    },
    isUnchanged: async () => isSameFile(info, await handle.stat()),
    close: () => handle.close(),
  };
  return (await opened.isUnchanged()) ? opened : handle.close().then(() => undefined);
}

export async function* chunksOf(
  opened: OpenFile,
  start: number,
  end: number,
  chunkBytes = 64 * 1024,
): AsyncGenerator<Buffer> {
  for (let position = start; position < end; position += chunkBytes) {
    const length = Math.min(chunkBytes, end - position);
    const chunk = await opened.read(position, length);
    if (chunk.length < length) throw new Error("the file has become shorter");
    yield chunk;
  }
}

/** Throws a `StaleFileError` if the file has changed, as do all that read through it. */
export async function withFile<Result>(
  site: Site,
  file: string,
  use: (opened: OpenFile) => Promise<Result>,
): Promise<Result> {
  const opened = await openFile(site, file);
  if (!opened) throw new StaleFileError(file);
  return use(opened).finally(opened.close);
}

/** Undefined if the file has changed. */
export const unlessStale = <Result>(reading: Promise<Result>): Promise<Result | undefined> =>
  reading.catch((error) => (error instanceof StaleFileError ? undefined : Promise.reject(error)));

/** At most `length` bytes. */
export const readStart = (site: Site, file: string, length: number): Promise<Buffer> =>
  withFile(site, file, ({ read, size }) => read(0, Math.min(size, length)));

export const readWhole = (site: Site, file: string): Promise<Buffer> =>
  withFile(site, file, async ({ read, size, isUnchanged }) => {
    const bytes = await read(0, size);
    if (bytes.length < size || !(await isUnchanged())) throw new StaleFileError(file);
    return bytes;
  });

/** Feeds a file to a hash without holding all of it. */
export const digestOf = (site: Site, file: string, hash: Hash): Promise<Buffer> =>
  withFile(site, file, async (opened) => {
    for await (const chunk of chunksOf(opened, 0, opened.size, 512 * 1024)) hash.update(chunk);
    return hash.digest();
  });

/** Keeps a finding for as long as the file stays the same. A failure is not kept. */
export function perFile<Found>(find: (site: Site, file: string, info: FileInfo) => Promise<Found>) {
  const findings = new WeakMap<FileInfo, Promise<Found>>();
  return async (site: Site, file: string): Promise<Found> => {
    const info = site.files.get(file);
    if (!info) throw new StaleFileError(file);
    const finding = findings.get(info) ?? find(site, file, info);
    findings.set(info, finding);
    finding.catch(() => findings.delete(info));
    return finding;
  };
}
