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
