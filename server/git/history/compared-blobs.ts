import { BlobReader } from "../blob-reader.js";
import { GitError } from "../process.js";
import type { Repository } from "../repository.js";

/** Undefined for the side of a change that has no file. */
export type ReadBlob = (blob: string | null | undefined) => Promise<Buffer | undefined>;

/**
 * Lets `compare` read the texts that one reading of the log has to compare. Git is started only when the first is asked
 * for. Without `onUnreadable`, a missing blob is an error.
 */
export async function withComparedBlobs(
  repository: Repository,
  onUnreadable: ((reason: string) => void) | undefined,
  compare: (read: ReadBlob) => Promise<void>,
): Promise<void> {
  const reader = new BlobReader(repository, Infinity);
  let hasEnded = false;
  // Git ends when a partial clone cannot reach its remote, and would try that again for every blob.
  const end = (): undefined => {
    hasEnded = true;
    reader.close();
  };
  await compare(async (blob) => {
    if (!blob) return undefined;
    const bytes = hasEnded ? undefined : await reader.read(blob).catch(end);
    if (bytes) return bytes;
    const reason = `git cannot read the object ${blob}`;
    if (!onUnreadable) throw new GitError(`${reason}; run git fsck`);
    onUnreadable(reason);
    return undefined;
  }).finally(end);
}
