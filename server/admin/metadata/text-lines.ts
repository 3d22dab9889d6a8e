export const spliced = (text: string, start: number, end: number, replacement: string): string =>
  text.slice(0, start) + replacement + text.slice(end);

export const startOfLine = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);

/** Just past the line's end. */
export const endOfLine = (text: string, at: number): number => text.indexOf("\n", at) + 1 || text.length;

/** Just before the line's break. */
export const endOfText = (text: string, at: number): number => `${text}\n`.indexOf("\n", at);

export const withFinalNewline = (text: string): string => text.replace(/[^\n]$/, "$&\n");

export const indentAt = (source: string, at: number): string =>
  /^ */.exec(source.slice(startOfLine(source, at)))?.[0] ?? "";
