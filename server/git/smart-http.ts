import type { ChildProcess } from "node:child_process";
import { Transform } from "node:stream";
import { asOptions } from "./pinned-settings.js";
import { spawnGit } from "./process.js";
import type { Repository } from "./repository.js";

export type Service = "git-upload-pack" | "git-receive-pack";

export interface PushSettings {
  readonly hooksPath: string;
  /** Whether git must get the consent of the `proc-receive` hook for each ref. */
  readonly needsConsent: boolean;
  /** 0 for no limit. */
  readonly maxBytes: number;
}

interface ServiceOptions {
  /** The client's Git-Protocol header. */
  readonly protocol: string;
  /** Lists the refs instead of serving a request. */
  readonly listsRefs?: boolean;
  readonly push?: PushSettings | undefined;
}

const packet = (text: string): string => `${(Buffer.byteLength(text) + 4).toString(16).padStart(4, "0")}${text}`;
const flush = "0000";

/** What git sends every few seconds while it waits for a hook, however long that hangs. */
export const keepAlive = Buffer.from(packet("\x01"));

/** What must come before the list of refs, except in version 2. */
export function advertisementHeader(service: Service, protocol: string): string {
  if (service === "git-upload-pack" && /\bversion=2\b/.test(protocol)) return "";
  return packet(`# service=${service}\n`) + flush;
}

/** The lines, without their ends, in which a `proc-receive` hook lets git update a ref in the usual way. */
export const consentTo = (ref: string): string[] =>
  [`ok ${ref}`, "option fall-through"].map((line) => packet(`${line}\n`).slice(0, -1));

/** Starts git's own server program for one HTTP request. Descriptor 3 is a socket that its hooks inherit. */
export function startService(
  repository: Repository,
  service: Service,
  { protocol, listsRefs, push }: ServiceOptions,
): ChildProcess {
  const settings = [
    "transfer.hideRefs=refs/donabe",
    "receive.denyCurrentBranch=updateInstead",
    "receive.denyDeleteCurrent=refuse",
    "receive.advertisePushOptions=true",
    ...(push ? [`core.hooksPath=${push.hooksPath}`, `receive.maxInputSize=${push.maxBytes}`] : []),
    ...(push?.needsConsent ? ["receive.procReceiveRefs=refs"] : []),
  ];
  const command = [service.slice("git-".length), "--stateless-rpc", ...(listsRefs ? ["--advertise-refs"] : []), "."];
  const env = { GIT_PROTOCOL: /^[\w=:.-]*$/.test(protocol) ? protocol : "" };
  return spawnGit({ ...repository, env }, [...asOptions(settings), ...command], ["pipe", "pipe", "pipe", "pipe"]);
}

/**
 * Adds what git wrote to its standard error, such as why a file could not be written, to the answer to a push. Over SSH
 * the pusher sees that anyway. It goes before the final flush, on the band for messages, if the client has asked for bands.
 */
export function withComplaints(complaints: () => Promise<string>): Transform {
  let hasBands: boolean | undefined;
  let held: Buffer = Buffer.alloc(0);
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      hasBands ??= chunk[4] === 1 || chunk[4] === 2;
      const bytes = Buffer.concat([held, chunk]);
      const end = bytes.subarray(-flush.length).toString() === flush ? bytes.length - flush.length : bytes.length;
      held = bytes.subarray(end);
      done(null, bytes.subarray(0, end));
    },
    flush(done) {
      void complaints().then((text) =>
        done(null, (hasBands && held.length > 0 && text ? packet(`\x02${text}`) : "") + held),
      );
    },
  });
}
