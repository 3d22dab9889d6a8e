import { join, relative, resolve } from "node:path";
import { packagePath } from "../../base/package-path.js";
import { shellQuoted } from "../../base/shell-words.js";
import type { BlogFolder } from "../../files/blog-folder.js";
import { pinnedOptions } from "../../git/pinned-settings.js";
import { type Repository, statePath } from "../../git/repository.js";
import { serverStopped, socketName } from "./protocol.js";
import { scriptsFolder, scriptText } from "./script-files.js";

export const stages = ["pre-receive", "post-receive"] as const;

/** Where `setup-push` keeps a stage's script, in the git directory. */
export const scriptPath = (stage: string): string => `${scriptsFolder}/${stage}`;
/**
 * Where earlier releases kept a stage's script. A line that someone has added to their own hook may name this path for
 * ever.
 */
export const formerScriptPath = (stage: string): string => `donabe/hooks/${stage}`;

export const scriptCall = (path: string): string => `sh "$(git rev-parse --git-common-dir)/${path}" "$PPID"`;

export const callsDonabe = (stage: string, hook: string): boolean =>
  hook.includes(scriptPath(stage)) || hook.includes(formerScriptPath(stage));

/** The hook that calls a stage's script, for a repository that has no hook of that name. */
export const entryScript = (stage: string): string => `script=${scriptPath(stage)}
[ -f "$script" ] || script=$(git rev-parse --git-common-dir)/$script
[ ! -f "$script" ] || exec sh "$script" "$PPID"
echo "error: $script is missing from the git directory; run donabe setup-push on the server again"
exit 1`;

function formerEntryScript(stage: string): string {
  const path = formerScriptPath(stage);
  return `[ ! -f ${path} ] || exec sh ${path} "$PPID"\nexec ${scriptCall(path)}`;
}

/** The script at the former path, which runs the one at the present path. */
export const forwardingScript = (stage: string): string => `exec sh "\${0%/*}/../../${scriptPath(stage)}" "$@"`;

/** Hooks run in the git directory. Relative paths let the blog be moved. */
function fromHook({ gitDir, commonDir }: Repository, path: string): string {
  return shellQuoted(gitDir === commonDir ? relative(gitDir, path) || "." : path);
}

/** Prints the server's reply, which it reads from its input, and leaves the verdict in `$status`. */
const readReply = `while IFS= read -r line; do
  case $line in
    heard) heard=1 ;;
    'say '*) printf '%s\\n' "\${line#say }" ;;
    'exit '*) status=\${line#exit }; break ;;
  esac
done`;

const request = (stage: string, owner: string): string =>
  `printf '%s\\n' ${stage} "${owner}" "$GIT_QUARANTINE_PATH" "$updates" ''`;

/** For a push over HTTP, whose hooks inherit a socket to the server. */
export const askOnDescriptor = (stage: string): string => `${request(stage, "$PPID")} >&3\nstatus=1\n${readReply} <&3`;

const checkoutMark = "# Written by donabe, to update the files after a push.";

/**
 * Updates the files. Left to itself, git would first look at every file twice for edits, which the check has just
 * done. This still refuses to overwrite one.
 */
export function checkoutScript(repository: Repository): string {
  return `${checkoutMark}
# Git names the wrong folder if the git directory lies apart from the files, as in a submodule.
[ -e "$GIT_WORK_TREE/.git" ] || export GIT_WORK_TREE=${fromHook(repository, repository.root)}
settings=${shellQuoted(pinnedOptions.join(" "))}
staged=$(git $settings diff-index --cached --name-only --ignore-submodules HEAD -- 2>/dev/null || git $settings ls-files --full-name -- :/)
if [ -n "$staged" ]; then
  printf 'error: the served checkout has staged changes; commit or discard them there first:\\n%s\\n' "$staged"
  exit 1
fi
complaint=$(LC_ALL=C git $settings read-tree --no-recurse-submodules -u -m "$1" 2>&1) && exit 0
case $complaint in
  # A file that was touched but not changed.
  *'not uptodate'*) git $settings update-index -q --ignore-submodules --refresh; exec git $settings read-tree --no-recurse-submodules -u -m "$1" ;;
esac
printf '%s\\n' "$complaint"
exit 1`;
}

/** Whether a hook is wholly donabe's, from this release or an earlier one, and so may be replaced or passed over. */
export const isDonabeHook = (name: string, text: string): boolean =>
  name === "push-to-checkout"
    ? text.includes(checkoutMark)
    : [entryScript(name), formerEntryScript(name)].map(scriptText).includes(text);

const noServer = 75;

/**
 * For pushes over SSH or a path. Its one argument is the pid of `git receive-pack`. Starting Node takes as long as a
 * whole push, and a shell cannot open a socket, so it first asks through the socket client that comes with git.
 */
export function standaloneScript(stage: string, repository: Repository, place: BlogFolder): string {
  const program = packagePath("dist/cli/main.js");
  const from = (path: string): string => fromHook(repository, path);
  const config = place.isConfigChosen ? ` ${from(resolve(place.dir, place.configFile))}` : "";
  return `# Written by donabe setup-push.
[ ! "$DONABE_HOOK_DONE" -ef . ] || exit 0
updates=$(cat) heard= status=
${request(stage, "$1")} |
git credential-cache --socket ${from(join(repository.gitDir, scriptsFolder, socketName))} get 2>/dev/null | {
${readReply}
[ -z "$status" ] || exit "$status"
[ -n "$heard" ] || exit ${noServer}
echo ${shellQuoted(serverStopped)}
exit 1
}
status=$?
[ $status = ${noServer} ] || exit $status
node=${shellQuoted(process.execPath)}
program=${shellQuoted(program)}
[ -x "$node" ] || node=node
set -- hook ${stage} "$1" ${from(statePath(repository))} ${from(place.dir)}${config}
if [ -f "$program" ]; then set -- "$node" "$program" "$@"
elif command -v donabe >/dev/null; then set -- donabe "$@"
else echo "error: donabe is no longer where it was; run donabe setup-push on the server again"; exit 1
fi
printf '%s\\n' "$updates" | "$@"`;
}
