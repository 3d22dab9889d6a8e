import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withQuarantine } from "./checkout.js";
import { configuredIdentity, identityEnvironment } from "./commit.js";
import { copyIndex } from "./index-lock.js";
import { literalPath } from "./listing.js";
import type { Environment } from "./process.js";
import { gitLine, runGit } from "./process.js";
import type { Repository } from "./repository.js";

/** The working tree as a commit whose objects lie outside the repository. */
export interface Snapshot {
  readonly commit: string;
  /** Lets git read it. */
  readonly env: Environment;
}

/**
 * Gives `use` the commit that `git add --all` and `git commit` would make in the blog's folder, or `head` if they would
 * make none. The repository is left as it is.
 */
export async function withSnapshot<Result>(
  repository: Repository,
  head: string | null,
  use: (snapshot: Snapshot) => Promise<Result>,
): Promise<Result> {
  const { root, prefix, gitDir, commonDir } = repository;
  const folder = await mkdtemp(join(tmpdir(), "donabe-status-"));
  const [objects, index] = [join(folder, "objects"), join(folder, "index")];
  const env = {
    ...withQuarantine(join(commonDir, "objects")),
    ...identityEnvironment(await configuredIdentity(root)),
    GIT_OBJECT_DIRECTORY: objects,
    GIT_INDEX_FILE: index,
  };
  try {
    await mkdir(objects);
    copyIndex(join(gitDir, "index"), index);
    await runGit(root, ["add", "--all", "--", literalPath(prefix)], { env });
    const tree = await gitLine(root, ["write-tree"], { env });
    const isClean = head !== null && tree === (await gitLine(root, ["rev-parse", `${head}^{tree}`]));
    const args = ["commit-tree", "--no-gpg-sign", "-m", "Not committed yet", ...(head ? ["-p", head] : []), tree];
    return await use({ commit: isClean ? head : await gitLine(root, args, { env }), env: withQuarantine(objects) });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
