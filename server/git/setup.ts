import { simpleGit } from "simple-git";
import { configuredIdentity, identityEnvironment } from "./commit.js";
import { gitLine, runGit } from "./process.js";
import { acceptPushOptions } from "./settings.js";

/** Makes `dir` a repository whose first commit holds its files, but for those that it ignores. It works where git has no identity. */
export async function createRepository(dir: string, message: string): Promise<void> {
  await gitLine(dir, ["--version"]);
  await simpleGit(dir).init(["--initial-branch=main"]);
  await runGit(dir, ["-c", "core.excludesFile=", "add", "--all"]);
  const env = identityEnvironment(await configuredIdentity(dir));
  await runGit({ root: dir, env }, ["commit", "--no-verify", "--no-gpg-sign", "-m", message]);
}

/** Lets a push update the checked-out branch and its files, but never delete it. */
export async function acceptPushes(dir: string): Promise<void> {
  await simpleGit(dir, { allowConfig: ["receive.denyCurrentBranch", "receive.denyDeleteCurrent"] })
    .addConfig("receive.denyCurrentBranch", "updateInstead")
    .addConfig("receive.denyDeleteCurrent", "refuse");
  await acceptPushOptions(dir);
}
