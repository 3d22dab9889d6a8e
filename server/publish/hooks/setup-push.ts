import { join } from "node:path";
import { type BlogFolder, statOf } from "../../files/blog-folder.js";
import type { Repository } from "../../git/repository.js";
import { acceptPushes } from "../../git/setup.js";
import { redirectFormerHooks } from "./repair.js";
import { hooksFolder, isExecutable, readScript, writeScript } from "./script-files.js";
import {
  callsDonabe,
  checkoutScript,
  entryScript,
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

/** Makes a checkout accept pushes over SSH or a path. It never changes someone else's hook. */
export async function setUpPushes(repository: Repository, place: BlogFolder): Promise<PushSetup> {
  const folder = await hooksFolder(repository);
  const toEdit: { hook: string; line: string }[] = [];
  for (const stage of stages) {
    writeScript(join(repository.commonDir, scriptPath(stage)), standaloneScript(stage, repository, place));
    const hook = join(folder.path, stage);
    if (isExecutable(hook) && callsDonabe(stage, readScript(hook))) continue;
    const line = `updates=$(cat); printf '%s\\n' "$updates" | ${scriptCall(scriptPath(stage))} || exit 1`;
    // A folder named by core.hooksPath may serve other repositories too.
    if (!statOf(hook) && folder.isDefault) writeScript(hook, entryScript(stage));
    else toEdit.push({ hook, line });
  }
  redirectFormerHooks(repository);
  const isReady = !toEdit.some(({ hook }) => hook.endsWith("pre-receive"));
  const checkout = join(folder.path, "push-to-checkout");
  // Only to be faster, so someone else's is simply left.
  const isOurs = !statOf(checkout) || isDonabeHook("push-to-checkout", readScript(checkout));
  if (isReady && folder.isDefault && isOurs) writeScript(checkout, checkoutScript(repository));
  if (isReady) await acceptPushes(repository.root);
  return { isReady, toEdit };
}
