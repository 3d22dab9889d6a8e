import { mkdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { askServer, type HookReply, type HookRequest, socketName } from "../publish/hooks/protocol.js";

/** Run by the scripts that `setup-push` writes. Those outlive an upgrade, so these arguments must stay as they are. */
export async function hook([stage = "", owner, stateFolder = "", dir = ".", config]: readonly string[]): Promise<void> {
  const request: HookRequest = {
    stage,
    owner: Number(owner),
    quarantine: process.env.GIT_QUARANTINE_PATH ? resolve(process.env.GIT_QUARANTINE_PATH) : "",
    updates: readFileSync(0, "utf8").split("\n").filter(Boolean),
  };
  // The socket is reached from inside its folder, because its whole path may be too long for a socket's address.
  const [blog, configFile] = [resolve(dir), config && resolve(config)];
  mkdirSync(stateFolder, { recursive: true });
  process.chdir(stateFolder);
  const reply = (await askServer(socketName, request)) ?? (await answerAlone(request, blog, configFile));
  for (const line of reply.lines) console.log(line);
  process.exitCode = reply.ok ? 0 : 1;
}

async function answerAlone(request: HookRequest, dir: string, config: string | undefined): Promise<HookReply> {
  const [{ withLoader }, { answerHook }, { unservedSites }] = await Promise.all([
    import("./with-loader.js"),
    import("../publish/hooks/receive.js"),
    import("../live/writer-access.js"),
  ]);
  return withLoader(dir, config, (loader) => answerHook(unservedSites(loader), request));
}
