import { LRUCache } from "lru-cache";
import { memo } from "../../base/memo.js";
import { type Repository, statePath } from "../../git/repository.js";
import { CopyCache } from "../../images/copy-cache.js";
import { imageSettingsOf } from "../../images/settings.js";
import { inPictureQueue, largePictures, withSharp } from "../../images/sharp.js";
import { recipe } from "../../images/widths.js";
import { StaleFileError, withFile } from "../file-content.js";
import type { Site } from "../site.js";
import type { Photo } from "./photos.js";

const MiB = 1024 * 1024;

const onDisk = memo((repository: Repository) => new CopyCache(statePath(repository, "cache/images"), 1024 * MiB));
/** A blog without a repository keeps its copies here. */
const inMemory = new LRUCache<string, Buffer>({ maxSize: 32 * MiB, sizeCalculation: (copy) => copy.length });
const underWay = new Map<string, Promise<Buffer | undefined>>();
// Failed copies are tried again later, since it may have been time or memory that ran out.
const failures = new LRUCache<string, true>({ max: 1000, ttl: 5 * 60_000 });

export const nameOfCopy = ({ hash }: Photo, width: number): string => `${hash}-${width}-${recipe}`;

/**
 * A photo's copy at a width, or undefined if it cannot be made. The caches know nothing of drafts, so the `Photo` must
 * come from `locate`.
 */
export function copyOf(site: Site, photo: Photo, width: number): Promise<Buffer | undefined> {
  const name = nameOfCopy(photo, width);
  const copy = underWay.get(name) ?? findOrMake(site, photo, width).finally(() => underWay.delete(name));
  underWay.set(name, copy);
  return copy;
}

async function findOrMake(site: Site, photo: Photo, width: number): Promise<Buffer | undefined> {
  const name = nameOfCopy(photo, width);
  const cache = site.repository ? onDisk(site.repository) : inMemory;
  const known = await cache.get(name);
  if (known || failures.has(photo.hash)) return known;
  const make = (): Promise<Buffer | undefined> => makeCopy(site, photo, width);
  const copy = await inPictureQueue(photo.isLarge ? () => largePictures.add(make) : make);
  if (copy) await cache.set(name, copy);
  else failures.set(photo.hash, true);
  return copy;
}

/** The other process reads the file itself where it can, which spares this one the memory. */
function makeCopy(site: Site, { file }: Photo, width: number): Promise<Buffer | undefined> {
  return withFile(site, file, async ({ path, size, read, isUnchanged }) => {
    const { strips } = imageSettingsOf(site.config);
    const copy = await withSharp("makeCopy", path ?? (await read(0, size)), width, strips).catch(() => undefined);
    if (!(await isUnchanged())) throw new StaleFileError(file);
    return copy;
  });
}
