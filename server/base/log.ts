import { fstatSync } from "node:fs";
import { orUndefined } from "./errors.js";
import { printable } from "./printable.js";

/** `console` and a pino logger both fit. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

/**
 * Whether log lines need a time, as they do in a file or a pipe. Someone at a terminal knows the time, and systemd's
 * journal, which is a socket, adds its own.
 */
function needsTimes(): boolean {
  const stats = orUndefined(() => fstatSync(2));
  return Boolean(stats?.isFile() || stats?.isFIFO()) && process.env.JOURNAL_STREAM !== `${stats?.dev}:${stats?.ino}`;
}

function standardErrorLog(lineStart: () => string): Log {
  const write = (prefix: string) => (message: string) =>
    void process.stderr.write(`${lineStart()}${prefix}${message}\n`);
  return { info: write(""), warn: write("warning: "), error: write("error: ") };
}

export function serverLog(): Log {
  const hasTimes = needsTimes();
  return standardErrorLog(() => (hasTimes ? `${new Date().toISOString()} ` : ""));
}

/** Whatever a message quotes, it stays one line of text. */
export function oneLineLog(log: Log): Log {
  return {
    info: (message) => log.info(printable(message)),
    warn: (message) => log.warn(printable(message)),
    error: (message) => log.error(printable(message)),
  };
}

/** For a command that reads a blog and ends. */
export const commandLog: Log = oneLineLog(standardErrorLog(() => ""));
