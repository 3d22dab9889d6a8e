/**
 * Settings that suit a person at a terminal, but would change what donabe's git commands store or report. Those that
 * describe the machine or state a policy are left to the repository: line ends, filters, credentials, what a push may do.
 */
const pinned = [
  // Messages and names are given to git, and read from it, as UTF-8.
  "i18n.commitEncoding=UTF-8",
  "i18n.logOutputEncoding=UTF-8",
  "core.quotePath=false",
  // A save keeps the line ends that its file has, and nobody is there to convert them when git objects.
  "core.safecrlf=false",
  // With either of these, git may overlook an edit on the disk, which a write would then replace.
  "core.ignoreStat=false",
  "core.fsmonitor=false",
  // The scratch index of every save would leave a shared index behind.
  "core.splitIndex=false",
  // Larger files are streamed instead of held in memory.
  "core.bigFileThreshold=8m",
  // Git's complaints end up in the log and in the editor.
  ...["ui", "diff", "push", "remote", "transport", "advice"].map((part) => `color.${part}=false`),
  // History and merges come out the same on every machine.
  "log.showRoot=true",
  "log.showSignature=false",
  "log.follow=false",
  "log.diffMerges=separate",
  "diff.orderFile=/dev/null",
  "trailer.separators=:",
  "merge.renames=true",
  // A new post stays in the folder that it was put in, though the others there have moved.
  "merge.directoryRenames=false",
  // Following a remote moves one branch, and must neither push nor delete the checkout's tags.
  "push.followTags=false",
  "fetch.pruneTags=false",
];

/** As options for git, to go before its command. */
export const asOptions = (settings: readonly string[]): string[] => settings.flatMap((setting) => ["-c", setting]);

export const pinnedOptions: readonly string[] = asOptions(pinned);
