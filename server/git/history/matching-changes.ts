import { gitLine } from "../process.js";

/**
 * When a line that matches `pattern`, in any letter case, last changed in each file that `pathspecs` name. The paths
 * are relative to `dir`.
 */
export async function lastMatchingChanges(
  dir: string,
  pattern: string,
  pathspecs: readonly string[],
): Promise<Map<string, number>> {
  const form = ["-z", "--format=/%at", "--name-only", "--relative", "--no-renames", "--no-show-signature"];
  const query = ["--full-history", "--no-follow", "--no-textconv", "--text", "--diff-filter=MD", "-i", `-G${pattern}`];
  const output = await gitLine(dir, ["log", ...form, ...query, "HEAD", "--", ...pathspecs]);
  const changes = new Map<string, number>();
  let time = 0;
  for (const record of output.split(/\0\n?/).filter(Boolean)) {
    if (record.startsWith("/")) time = Number(record.slice(1)) * 1000;
    else changes.set(record, Math.max(time, changes.get(record) ?? 0));
  }
  return changes;
}
