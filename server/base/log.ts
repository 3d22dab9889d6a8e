import { printable } from "./printable.js";

/** `console` and a pino logger both fit. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

const writeLine = (prefix: string) => (message: string) => void process.stderr.write(`${prefix}${message}\n`);

export const standardErrorLog: Log = { info: writeLine(""), warn: writeLine("warning: "), error: writeLine("error: ") };

/** Whatever a message quotes, it stays one line of text. */
export function oneLineLog(log: Log): Log {
  return {
    info: (message) => log.info(printable(message)),
    warn: (message) => log.warn(printable(message)),
    error: (message) => log.error(printable(message)),
  };
}

/** For a command that reads a blog and ends. */
export const commandLog: Log = oneLineLog(standardErrorLog);
