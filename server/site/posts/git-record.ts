import type { History } from "../../git/history/history-reader.js";
import type { PastVersions } from "./past-versions.js";

/** What git knows of a blog. */
export interface GitRecord {
  readonly history: History;
  readonly past: PastVersions;
  /** The blog's folder in the repository, with a final slash, or "". */
  readonly root: string;
}
