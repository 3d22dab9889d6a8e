import type { Shortcode } from "./shortcode.js";

/** The first of these named or positional arguments that is given. Names match in any letter case. */
export function argument({ named, positional }: Shortcode, ...keys: readonly (string | number)[]): string | undefined {
  const entries = Object.entries(named);
  const under = (key: string | number): string | undefined =>
    typeof key === "number" ? positional[key] : entries.find(([name]) => name.toLowerCase() === key)?.[1];
  return keys.map(under).find((value) => value?.trim());
}

export const isAddress = (text: string): boolean => /^(https?:\/\/|mailto:|\.{0,2}\/)\S+$/i.test(text);

const hasExtension = (text: string, extensions: string): boolean =>
  new RegExp(`^[^\\n]+\\.(${extensions})([?#!]\\S*)?$`, "i").test(text);
export const isImage = (text: string): boolean => hasExtension(text, "png|jpe?g|gif|webp|avif|svg|bmp");
export const isVideo = (text: string): boolean => hasExtension(text, "mp4|webm|mov|ogv|m4v");
export const isAudio = (text: string): boolean => hasExtension(text, "mp3|ogg|oga|wav|m4a|flac|opus");
