import { gitLine, runGit } from "./process.js";

/** "" if it is not set. With a `type`, git expands `~` in a path and `10m` in a number. */
export function readSetting(dir: string, key: string, type?: "path" | "int"): Promise<string> {
  return gitLine(dir, ["config", ...(type ? [`--type=${type}`] : []), "--get", key], { allow: [1] });
}

/** Git refuses a push that has options, such as `-o ci.skip` meant for another remote, unless it is told to take them. */
export async function acceptPushOptions(dir: string): Promise<void> {
  const key = "receive.advertisePushOptions";
  if (!(await readSetting(dir, key))) await runGit(dir, ["config", key, "true"]);
}
