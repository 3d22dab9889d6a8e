import { existsSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../../base/errors.js";
import type { Log } from "../../base/log.js";
import type { BlogFolder } from "../../files/blog-folder.js";
import type { Repository } from "../../git/repository.js";
import { socketName } from "./protocol.js";
import { hooksFolder, isExecutable, readScript, scriptsFolder, writeScript } from "./script-files.js";
import {
  callsDonabe,
  checkoutScript,
  entryScript,
  formerScriptPath,
  forwardingScript,
  isDonabeHook,
  scriptPath,
  stages,
  standaloneScript,
} from "./scripts.js";

/** Brings back what `setup-push` wrote and is gone, and updates what an earlier release wrote. It sets up nothing new. */
export async function repairHooks(repository: Repository, place: BlogFolder, log: Log): Promise<void> {
  const { commonDir } = repository;
  // Reading the file spares a blog that takes no such pushes from starting git.
  if (!/denyCurrentBranch/i.test(readScript(join(commonDir, "config")))) return;
  try {
    const missing = stages.filter((stage) => !existsSync(join(commonDir, scriptPath(stage))));
    if (missing.length > 0) await restoreScripts(repository, place, missing);
    redirectFormerHooks(repository);
  } catch (error) {
    log.warn(`The hooks for pushes over SSH or a path cannot be updated (${reasonOf(error)}); run donabe setup-push`);
  }
}

async function restoreScripts(repository: Repository, place: BlogFolder, missing: readonly string[]): Promise<void> {
  const folder = (await hooksFolder(repository)).path;
  if (!stages.some((stage) => callsDonabe(stage, readScript(join(folder, stage))))) return;
  await (await import("../../git/setup.js")).acceptPushOptions(repository.root);
  const checkout = join(folder, "push-to-checkout");
  if (isDonabeHook("push-to-checkout", readScript(checkout))) writeScript(checkout, checkoutScript(repository));
  for (const stage of missing) {
    const script = movedScript(repository, stage) ?? standaloneScript(stage, repository, place);
    writeScript(join(repository.commonDir, scriptPath(stage)), script);
  }
}

/** An earlier release's script names the folder and config that `setup-push` was given, which need not be this server's. */
function movedScript({ commonDir }: Repository, stage: string): string | undefined {
  const text = readScript(join(commonDir, formerScriptPath(stage)));
  const formerSocket = `donabe/${socketName}`;
  if (!text.includes(formerSocket)) return undefined;
  return text
    .replace(/^#!.*\n/, "")
    .trimEnd()
    .replace(formerSocket, `${scriptsFolder}/${socketName}`);
}

/** Leads the hooks that an earlier release wrote, and the lines that it had people add to theirs, to the scripts. */
export function redirectFormerHooks({ commonDir }: Repository): void {
  for (const stage of stages.filter((stage) => existsSync(join(commonDir, scriptPath(stage))))) {
    writeScript(join(commonDir, formerScriptPath(stage)), forwardingScript(stage));
    const hook = join(commonDir, "hooks", stage);
    if (isExecutable(hook) && isDonabeHook(stage, readScript(hook))) writeScript(hook, entryScript(stage));
  }
}
