import type { Value } from "../../content/metadata/values.js";

/** A date and time in ISO form, which YAML and TOML write without quotes. */
export class Timestamp {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** What to give a key. Undefined takes the key away. */
export type NewValue = Value | Timestamp | undefined;

/** A key, and perhaps one inside it. */
export type KeyPath = readonly [key: string, inner?: string];

export const spliced = (text: string, start: number, end: number, replacement: string): string =>
  text.slice(0, start) + replacement + text.slice(end);

export const startOfLine = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);

/** Just past the line's end. */
export const endOfLine = (text: string, at: number): number => text.indexOf("\n", at) + 1 || text.length;

/** Just before the line's break. */
export const endOfText = (text: string, at: number): number => `${text}\n`.indexOf("\n", at);

export const withFinalNewline = (text: string): string => text.replace(/[^\n]$/, "$&\n");
