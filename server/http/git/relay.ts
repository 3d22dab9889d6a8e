import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { createGunzip } from "node:zlib";
import { sizeInWords } from "../../content/limits.js";
import { patienceMs, stopGit } from "../../git/process.js";
import { keepAlive, type PushSettings, type startService, withComplaints } from "../../git/smart-http.js";

const overLimit = (bytes: number): string =>
  `error: this is over the limit of ${sizeInWords(bytes)} for one push; send fewer commits at a time, or raise receive.maxInputSize on the server\n`;

/** Connects a request to git until git ends. A push that has fully arrived is finished even if the client leaves. */
export async function relay(
  child: ReturnType<typeof startService>,
  response: ServerResponse,
  warn: (text: string) => void,
  push?: PushSettings,
): Promise<void> {
  const [{ stdin, stdout, stderr }, request] = [child, response.req];
  if (!stdin || !stdout) return;
  const timer = setTimeout(() => {
    warn(`git gave no answer for ${patienceMs() / 1000} s and was stopped`);
    stopGit(child);
    // Git's client waits for ever on an answer that ends properly but too soon.
    response.destroy();
  }, patienceMs());
  let complaints = "";
  stderr?.on("data", (chunk) => {
    complaints = (complaints + chunk).slice(0, 2000);
    warn(`git: ${String(chunk).trim()}`);
  });
  // Not the child's "close": housekeeping that git leaves running keeps the hooks' socket open.
  const exited = Promise.allSettled([once(child, "exit")]);
  const answer = push ? stdout.pipe(withComplaints(() => exited.then(() => complaints))) : stdout;
  if (push) stdout.on("close", () => stdout.readableEnded || answer.destroy());
  const leave = (): void => {
    if (!push) stopGit(child);
    if (!request.complete) stdin.destroy();
    answer.unpipe().resume();
  };

  const isGzipped = /^(x-)?gzip$/i.test(request.headers["content-encoding"] ?? "");
  (isGzipped ? request.pipe(createGunzip()).on("error", () => stdin.destroy()) : request).pipe(stdin);
  answer.pipe(response, { end: false });
  let room = push?.maxBytes || Infinity;
  request.on("data", ({ length }: Buffer) => {
    timer.refresh();
    // Git refuses a push that is too large, but does not say what the limit is.
    if (push && room >= 0 && room < length) complaints += overLimit(push.maxBytes);
    room -= length;
  });
  stdout.on("data", (chunk: Buffer) => chunk.equals(keepAlive) || timer.refresh());
  if (response.destroyed) leave();
  response.on("close", leave);

  await Promise.allSettled([exited, once(answer, "close")]);
  clearTimeout(timer);
  // A git that was killed has not finished its answer either.
  if (child.signalCode) response.destroy();
  response.off("close", leave);
  child.stdio[3]?.destroy();
  // A client reads the answer only when it has sent everything.
  request.unpipe().resume();
}
