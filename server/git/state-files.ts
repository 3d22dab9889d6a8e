import { linkSync, readFileSync, renameSync } from "node:fs";
import type { z } from "zod";
import { hasCode, reasonOf } from "../base/errors.js";
import { writeWhole } from "../base/whole-files.js";
import { type Repository, statePath } from "./repository.js";

/**
 * Reads a state file, or gives undefined if there is none. A damaged file throws and is not taken for a missing one,
 * since it may have held something back.
 */
export function readState<Schema extends z.ZodType>(
  repository: Repository,
  name: string,
  schema: Schema,
): z.output<Schema> | undefined {
  const path = statePath(repository, name);
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    const reason = hasCode(error, "EACCES", "EPERM") ? reasonOf(error) : "it is damaged";
    throw new Error(`${path} cannot be read (${reason}); restore it from a backup, or delete it`);
  }
}

/** Writes a state file whole or not at all. With `mustBeNew`, it throws EEXIST rather than replace a file. */
export function writeState(
  repository: Repository,
  name: string,
  value: unknown,
  { mustBeNew, mode }: { readonly mustBeNew?: boolean; readonly mode?: number } = {},
): void {
  const putInPlace = mustBeNew ? linkSync : renameSync;
  writeWhole(statePath(repository, name), `${JSON.stringify(value)}\n`, { flush: true, mode, putInPlace });
}
