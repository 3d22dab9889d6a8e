export const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** For a command that a person reads, and may paste. */
export const asShellWord = (text: string): string => (/^[\w./:=@-]+$/.test(text) ? text : shellQuoted(text));
