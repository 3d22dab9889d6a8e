// How git's hooks talk to a running server. It is lines of text, so that a shell script can speak it, and this file
// imports nothing of donabe, so that a hook starts quickly.
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import type { Duplex } from "node:stream";

export interface HookRequest {
  readonly stage: string;
  /** The pid of `git receive-pack`. */
  readonly owner: number;
  /** The folder that holds the pushed objects until they are accepted, or "". */
  readonly quarantine: string;
  /** `OLD NEW REF`, as git gives them to a hook. */
  readonly updates: readonly string[];
}

/** Null stands for a ref that is not there. */
export interface RefUpdate {
  readonly from: string | null;
  readonly to: string | null;
  readonly ref: string;
}

export interface HookReply {
  readonly ok: boolean;
  readonly lines: readonly string[];
}

export type Answer = (request: HookRequest) => Promise<HookReply>;

export const socketName = "hook.sock";
export const serverStopped = "error: the server stopped during the push; check the site, and push again if need be";

/**
 * A request is the stage, owner and quarantine, a line each, then the updates and an empty line. The reply is `heard`
 * at once, then `say TEXT` for each line and `exit CODE`.
 */
export async function answerRequests(socket: Duplex, answer: Answer): Promise<void> {
  socket.on("error", () => {});
  let lines: string[] = [];
  try {
    for await (const line of createInterface({ input: socket })) {
      // Git's socket client puts its own settings first.
      if (lines.length === 0 && line.includes("=")) continue;
      if (line !== "" || lines.length < 3) {
        lines.push(line);
        continue;
      }
      const [stage = "", owner, quarantine = "", ...updates] = lines;
      lines = [];
      socket.write("heard\n");
      const reply = await answer({ stage, owner: Number(owner), quarantine, updates });
      socket.write(`${reply.lines.map((text) => `say ${text}\n`).join("")}exit ${reply.ok ? 0 : 1}\n`);
    }
  } catch {
    // The hook went away, and git refuses a push whose hook did not finish.
  }
  socket.end();
}

/** Undefined if no server answers there. */
export async function askServer(
  path: string,
  { stage, owner, quarantine, updates }: HookRequest,
): Promise<HookReply | undefined> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    socket.write(`${[stage, owner, quarantine, ...updates].join("\n")}\n\n`);
    const lines: string[] = [];
    for await (const line of createInterface({ input: socket })) {
      if (line.startsWith("exit ")) return { ok: line === "exit 0", lines };
      if (line.startsWith("say ")) lines.push(line.slice("say ".length));
    }
    return { ok: false, lines: [serverStopped] };
  } catch {
    return undefined;
  } finally {
    socket.destroy();
  }
}
