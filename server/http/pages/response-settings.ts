import type { LiveSite } from "../../live/live-site.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import { forever, foreverInBrowsers, neverStore, revalidate } from "../headers.js";
import { withDevTools } from "./dev-tools.js";

/** How a site's pages are sent: to readers, under `--dev`, or as a preview. */
export interface ResponseSettings {
  /** Every response has one of these sets, chosen by how long it may be kept. */
  readonly headers: Readonly<Record<"usual" | "asset" | "picture" | "never", readonly string[]>>;
  readonly keepsResponses: boolean;
  /** Adds to a finished page. `cause` is the error that it stands in for. */
  addTo?(html: string, site: Site, post?: Post, cause?: unknown): Promise<string> | string;
}

export function settingsOf(live: LiveSite, isDev: boolean): ResponseSettings {
  const usual = isDev ? neverStore : revalidate;
  return {
    headers: { usual, asset: forever, picture: foreverInBrowsers, never: neverStore },
    keepsResponses: !isDev,
    addTo: isDev ? (html, site, post, cause) => withDevTools(html, live, site, post, cause) : undefined,
  };
}
