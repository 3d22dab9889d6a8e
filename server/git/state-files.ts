// Small records in the git directory. Unlike the caches, they cannot be made again.
import { randomUUID } from "node:crypto";
import { linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { z } from "zod";
import { hasCode, reasonOf } from "../base/errors.js";
import { type Repository, statePath } from "./repository.js";

/** Undefined if there is none. One that is damaged throws, since it may have held something back. */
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

/** Whole or not at all. With `mustBeNew`, it throws EEXIST rather than replace one. */
export function writeState(repository: Repository, name: string, value: unknown, mustBeNew = false): void {
  const path = statePath(repository, name);
  const temporary = join(dirname(path), `.${randomUUID()}`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, `${JSON.stringify(value)}\n`, { flush: true });
    (mustBeNew ? linkSync : renameSync)(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
