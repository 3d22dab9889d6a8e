// The address of a video on YouTube or Vimeo, and of its player. The browser's code uses this too.

export interface HostedVideo {
  readonly site: "YouTube" | "Vimeo";
  /** The player's address, in the form that tracks least. */
  readonly frame: string;
}

/** `90`, `90s` or `1m30s`. */
function secondsIn(time: string | null | undefined): number {
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time ?? "") ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

export const youtubeFrame = (path: string): string => `https://www.youtube-nocookie.com/embed/${path}`;
export const vimeoFrame = (id: string): string => `https://player.vimeo.com/video/${id}?dnt=1`;

function onYoutube({ hostname, pathname, searchParams }: URL, seconds: number): string | undefined {
  const inPath = hostname === "youtu.be" ? /^\/([\w-]+)\/?$/ : /^\/(?:embed|shorts|live|v)\/([\w-]+)\/?$/;
  const id = pathname === "/watch" ? searchParams.get("v") : inPath.exec(pathname)?.[1];
  if (id && id !== "videoseries") return youtubeFrame(encodeURIComponent(id) + (seconds ? `?start=${seconds}` : ""));
  const list = searchParams.get("list");
  return list ? youtubeFrame(`videoseries?list=${encodeURIComponent(list)}`) : undefined;
}

function onVimeo({ pathname, searchParams }: URL, seconds: number): string | undefined {
  // A video that is not listed has a key after its number.
  const [, id, key = searchParams.get("h")] = /^(?:\/[\w-]+)*?\/(\d{4,})(?:\/([\da-f]+))?\/?$/.exec(pathname) ?? [];
  return id && vimeoFrame(id) + (key ? `&h=${encodeURIComponent(key)}` : "") + (seconds ? `#t=${seconds}s` : "");
}

export function hostedVideoAt(address: string): HostedVideo | undefined {
  const [, site] =
    /^(?:https?:)?\/\/(?:www\.|m\.|player\.)?(youtube\.com|youtube-nocookie\.com|youtu\.be|vimeo\.com)\//i.exec(
      address,
    ) ?? [];
  if (!site) return undefined;
  const url = new URL(address, "https://localhost");
  const { searchParams, hash } = url;
  const seconds = secondsIn(searchParams.get("t") ?? searchParams.get("start") ?? /^#t=(.*)/.exec(hash)?.[1]);
  const isVimeo = url.hostname.endsWith("vimeo.com");
  const frame = (isVimeo ? onVimeo : onYoutube)(url, seconds);
  return frame ? { site: isVimeo ? "Vimeo" : "YouTube", frame } : undefined;
}
