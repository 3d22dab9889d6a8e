import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Repository, statePath } from "../../git/repository.js";
import { hooksFolder, isExecutable, readScript, writeScript } from "./script-files.js";
import { askOnDescriptor, checkoutScript, isDonabeHook, shellQuoted, stages } from "./scripts.js";

const otherPushHooks = [
  ...["update", "post-update", "proc-receive", "push-to-checkout"],
  ...["reference-transaction", "post-index-change", "pre-auto-gc"],
];

/** Hooks for pushes over HTTP: they run the repository's own hooks, and ask the server through descriptor 3. */
export async function writeHttpHooks(repository: Repository): Promise<string> {
  const folder = statePath(repository, "http-hooks");
  const own = (await hooksFolder(repository)).path;
  // The variable tells this repository's own donabe hooks, and no other's, that the work is done.
  const runOwn = (name: string): string => `DONABE_HOOK_DONE=$PWD ${shellQuoted(join(own, name))} "$@" 3>&-`;
  const hasOwn = (name: string): boolean =>
    isExecutable(join(own, name)) && !isDonabeHook(name, readScript(join(own, name)));

  for (const stage of stages) {
    const ask = askOnDescriptor(stage);
    const chain = hasOwn(stage) ? `printf '%s\\n' "$updates" | ${runOwn(stage)}` : "true";
    const steps = stage === "pre-receive" ? [`${chain} || exit 1`, ask] : [ask, chain];
    writeScript(join(folder, stage), ["updates=$(cat)", ...steps, 'exit "$status"'].join("\n"));
  }
  for (const name of otherPushHooks) {
    const ours = name === "push-to-checkout" ? checkoutScript(repository) : undefined;
    const script = hasOwn(name) ? runOwn(name) : ours;
    if (script) writeScript(join(folder, name), script);
    else rmSync(join(folder, name), { force: true });
  }
  return folder;
}
