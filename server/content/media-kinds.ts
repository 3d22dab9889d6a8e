export type MediaKind = "image" | "video" | "audio" | "pdf";

const extensions: Readonly<Record<MediaKind, RegExp>> = {
  image: /\.(a?png|jpe?g|gif|webp|avif|svg|bmp)$/i,
  video: /\.(mp4|m4v|webm|mov|ogv)$/i,
  audio: /\.(mp3|m4a|aac|og[ga]|opus|wav|flac)$/i,
  pdf: /\.pdf$/i,
};
const kinds: readonly MediaKind[] = ["image", "video", "audio", "pdf"];

/** What a browser makes of a file, by its name. */
export const mediaKindOf = (path: string): MediaKind | undefined => kinds.find((kind) => extensions[kind].test(path));
