import { orUndefined } from "./errors.js";

/** A `%` that starts no escape is left as it is. */
export const decodeLeniently = (text: string): string => orUndefined(() => decodeURIComponent(text)) ?? text;
