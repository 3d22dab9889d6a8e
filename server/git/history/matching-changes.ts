import { gitLine, gitRecords } from "../process.js";

/**
 * When a line that matches `pattern`, in any letter case, last changed in each file that `pathspecs` name. The paths
 * are relative to `dir`. A change that is not committed yet has the time Infinity.
 */
export async function lastMatchingChanges(
  dir: string,
  pattern: string,
  pathspecs: readonly string[],
): Promise<Map<string, number>> {
  const form = ["-z", "--name-only", "--relative", "--no-renames", "--no-textconv", "--text", "--diff-filter=MD"];
  const query = [...form, "-i", `-G${pattern}`, "HEAD", "--", ...pathspecs];
  const [output, uncommitted] = await Promise.all([
    gitLine(dir, ["log", "--format=/%at", "--no-show-signature", "--full-history", "--no-follow", ...query]),
    gitRecords(dir, ["diff-index", ...query]),
  ]);
  const changes = new Map<string, number>();
  let time = 0;
  for (const record of output.split(/\0\n?/).filter(Boolean)) {
    if (record.startsWith("/")) time = Number(record.slice(1)) * 1000;
    else changes.set(record, Math.max(time, changes.get(record) ?? 0));
  }
  for (const file of uncommitted) changes.set(file, Infinity);
  return changes;
}
