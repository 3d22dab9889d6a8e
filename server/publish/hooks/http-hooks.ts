import { rmSync } from "node:fs";
import { join } from "node:path";
import { shellQuoted } from "../../base/shell-words.js";
import { readOrEmpty } from "../../base/whole-files.js";
import type { Repository } from "../../git/repository.js";
import { consentTo, type PushSettings } from "../../git/smart-http.js";
import type { Answer } from "./protocol.js";
import { hooksFolder, isExecutable, scriptsFolder, writeScript } from "./script-files.js";
import { askOnDescriptor, checkoutScript, isDonabeHook, stages } from "./scripts.js";

const otherPushHooks = [
  ...["update", "post-update", "proc-receive", "push-to-checkout"],
  ...["reference-transaction", "post-index-change", "pre-auto-gc"],
];

/**
 * Git passes over a hook that is missing or cannot be run, and would then take a push unchecked. `proc-receive` is the
 * one hook that it can be made to insist on, so that one repeats what the check said. Each `0000` ends a part of its
 * answer, and `cat` takes what git writes meanwhile.
 */
const consentScript = `updates=none
{
printf 0000
${askOnDescriptor("proc-receive")}
[ "$status" = 0 ] || echo "error: the push was not checked, since the server's hooks were removed meanwhile; push again" >&2
printf 0000
} &
exec cat >/dev/null`;

/** Answers the hooks of one push. Git may move only those refs that `answer` has admitted. */
export function withConsent(answer: Answer): Answer {
  let admitted: readonly string[] = [];
  return async (request) => {
    if (request.stage === "proc-receive")
      return { ok: admitted.length > 0, lines: admitted.flatMap((update) => consentTo(update.split(" ")[2] ?? "")) };
    const reply = await answer(request);
    if (request.stage === "pre-receive" && reply.ok) admitted = request.updates;
    return reply;
  };
}

/** Hooks for pushes over HTTP: they run the repository's own hooks, and ask the server through descriptor 3. */
export async function writeHttpHooks(repository: Repository): Promise<Omit<PushSettings, "maxBytes">> {
  const folder = join(repository.gitDir, scriptsFolder, "http");
  const own = (await hooksFolder(repository)).path;
  // The variable tells this repository's own donabe hooks, and no other's, that the work is done.
  const runOwn = (name: string): string => `DONABE_HOOK_DONE=$PWD ${shellQuoted(join(own, name))} "$@" 3>&-`;
  const hasOwn = (name: string): boolean =>
    isExecutable(join(own, name)) && !isDonabeHook(name, readOrEmpty(join(own, name)));

  for (const stage of stages) {
    const ask = askOnDescriptor(stage);
    const chain = hasOwn(stage) ? `printf '%s\\n' "$updates" | ${runOwn(stage)}` : "true";
    const steps = stage === "pre-receive" ? [`${chain} || exit 1`, ask] : [ask, chain];
    writeScript(join(folder, stage), ["updates=$(cat)", ...steps, 'exit "$status"'].join("\n"));
  }
  const ours: Record<string, string> = {
    "push-to-checkout": checkoutScript(repository),
    "proc-receive": consentScript,
  };
  for (const name of otherPushHooks) {
    const script = hasOwn(name) ? runOwn(name) : ours[name];
    if (script) writeScript(join(folder, name), script);
    else rmSync(join(folder, name), { force: true });
  }
  // A `proc-receive` of the repository's own expects only the refs that it was set up for.
  return { hooksPath: folder, needsConsent: !hasOwn("proc-receive") };
}
