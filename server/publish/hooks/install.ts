// The hooks for pushes over SSH or a path. `setup-push` installs them, and a server's start brings back what is gone.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../../base/errors.js";
import type { Log } from "../../base/log.js";
import { readOrEmpty } from "../../base/whole-files.js";
import { type BlogFolder, statOf } from "../../files/blog-folder.js";
import type { Repository } from "../../git/repository.js";
import { acceptPushOptions } from "../../git/settings.js";
import { socketName } from "./protocol.js";
import { hooksFolder, isExecutable, scriptsFolder, writeScript } from "./script-files.js";
import {
  callsDonabe,
  checkoutScript,
  entryScript,
  formerScriptPath,
  forwardingScript,
  isDonabeHook,
  scriptCall,
  scriptPath,
  stages,
  standaloneScript,
} from "./scripts.js";

interface PushSetup {
  /** False while a hook of someone else's keeps the check from running. */
  readonly isReady: boolean;
  /** Hooks that were left alone, each with the line to add to it. */
  readonly toEdit: readonly { readonly hook: string; readonly line: string }[];
}

/** Installs donabe's hooks, and never changes a hook that someone else wrote. */
export async function installHooks(repository: Repository, place: BlogFolder): Promise<PushSetup> {
  const folder = await hooksFolder(repository);
  const toEdit: { hook: string; line: string }[] = [];
  for (const stage of stages) {
    writeScript(join(repository.commonDir, scriptPath(stage)), standaloneScript(stage, repository, place));
    const hook = join(folder.path, stage);
    if (isExecutable(hook) && callsDonabe(stage, readOrEmpty(hook))) continue;
    const line = `updates=$(cat); printf '%s\\n' "$updates" | ${scriptCall(scriptPath(stage))} || exit 1`;
    // A folder named by core.hooksPath may serve other repositories too.
    if (!statOf(hook) && folder.isDefault) writeScript(hook, entryScript(stage));
    else toEdit.push({ hook, line });
  }
  redirectFormerHooks(repository);
  const isReady = !toEdit.some(({ hook }) => hook.endsWith("pre-receive"));
  const checkout = join(folder.path, "push-to-checkout");
  // This hook only makes a push faster, so if someone else has one, it is left in place without a warning.
  const isOurs = !statOf(checkout) || isDonabeHook("push-to-checkout", readOrEmpty(checkout));
  if (isReady && folder.isDefault && isOurs) writeScript(checkout, checkoutScript(repository));
  return { isReady, toEdit };
}

/** Brings back what `setup-push` wrote and is gone, and updates what an earlier release wrote. It sets up nothing new. */
export async function repairHooks(repository: Repository, place: BlogFolder, log: Log): Promise<void> {
  const { commonDir } = repository;
  // Reading the file spares a blog that takes no such pushes from starting git.
  if (!/denyCurrentBranch/i.test(readOrEmpty(join(commonDir, "config")))) return;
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
  if (!stages.some((stage) => callsDonabe(stage, readOrEmpty(join(folder, stage))))) return;
  await acceptPushOptions(repository.root);
  const checkout = join(folder, "push-to-checkout");
  if (isDonabeHook("push-to-checkout", readOrEmpty(checkout))) writeScript(checkout, checkoutScript(repository));
  for (const stage of missing) {
    const script = movedScript(repository, stage) ?? standaloneScript(stage, repository, place);
    writeScript(join(repository.commonDir, scriptPath(stage)), script);
  }
}

/** An earlier release's script names the folder and config that `setup-push` was given, which need not be this server's. */
function movedScript({ commonDir }: Repository, stage: string): string | undefined {
  const text = readOrEmpty(join(commonDir, formerScriptPath(stage)));
  const formerSocket = `donabe/${socketName}`;
  if (!text.includes(formerSocket)) return undefined;
  return text
    .replace(/^#!.*\n/, "")
    .trimEnd()
    .replace(formerSocket, `${scriptsFolder}/${socketName}`);
}

/** Leads the hooks that an earlier release wrote, and the lines that it had people add to theirs, to the scripts. */
function redirectFormerHooks({ commonDir }: Repository): void {
  for (const stage of stages.filter((stage) => existsSync(join(commonDir, scriptPath(stage))))) {
    writeScript(join(commonDir, formerScriptPath(stage)), forwardingScript(stage));
    const hook = join(commonDir, "hooks", stage);
    if (isExecutable(hook) && isDonabeHook(stage, readOrEmpty(hook))) writeScript(hook, entryScript(stage));
  }
}
