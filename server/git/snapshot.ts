import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { commitTree, configuredIdentity } from "./commit.js";
import { copyIndex } from "./index-lock.js";
import { literalPath } from "./listing.js";
import { gitLine, runGit } from "./process.js";
import { type Repository, withQuarantine } from "./repository.js";

/**
 * Gives `use` the commit that `git add --all` and `git commit` would make in the blog's folder, or `head` if they would
 * make none. Its objects lie outside the repository, which is left as it is; `use` gets a view that can read them.
 */
export async function withSnapshot<Result>(
  repository: Repository,
  head: string | null,
  use: (at: { repository: Repository; commit: string }) => Promise<Result>,
): Promise<Result> {
  const { root, prefix, gitDir, commonDir } = repository;
  const folder = await mkdtemp(join(tmpdir(), "donabe-status-"));
  const [objects, index] = [join(folder, "objects"), join(folder, "index")];
  const { env } = withQuarantine(repository, join(commonDir, "objects"));
  const apart = { ...repository, env: { ...env, GIT_OBJECT_DIRECTORY: objects, GIT_INDEX_FILE: index } };
  try {
    await mkdir(objects);
    copyIndex(join(gitDir, "index"), index);
    await runGit(apart, ["add", "--all", "--", literalPath(prefix)]);
    const tree = await gitLine(apart, ["write-tree"]);
    const isClean = head !== null && tree === (await gitLine(repository, ["rev-parse", `${head}^{tree}`]));
    const made = { parents: head ? [head] : [], message: "Not committed yet", author: await configuredIdentity(root) };
    const commit = isClean ? head : await commitTree(apart, tree, made);
    return await use({ repository: withQuarantine(repository, objects), commit });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
