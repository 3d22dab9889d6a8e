import { hash } from "node:crypto";
import { createRequire } from "node:module";
import { memo } from "../base/memo.js";
import { decodeText } from "../content/encoding.js";
import { ownFrameSandbox } from "../markdown/html/frames.js";
import type { Site } from "../site/site.js";

export const htmlType = "text/html; charset=utf-8";
export const jsonType = "application/json; charset=utf-8";

export const neverStore = ["Cache-Control", "no-store"];
/** Every response to a reader has one of these, chosen by how long it may be kept. */
export const caching = {
  /** A browser asks every time. A shared cache may answer for five seconds. */
  usual: ["Cache-Control", "public, max-age=0, s-maxage=5"],
  asset: ["Cache-Control", "public, max-age=31536000, immutable"],
  /** A picture never changes, but it can be unpublished, after which a shared cache must stop giving it out. */
  picture: ["Cache-Control", "public, max-age=31536000, s-maxage=5, immutable"],
  never: neverStore,
};
export const noSniffing = ["X-Content-Type-Options", "nosniff"];
export const anyOrigin = ["Access-Control-Allow-Origin", "*", "Access-Control-Expose-Headers", "ETag"];

/** The one script that stands in the page itself, since it must run before anything is painted. */
function schemeScript({ files }: Site["theme"]): string {
  const partial = decodeText(files.get("templates/partials/scheme.liquid")?.bytes ?? Buffer.alloc(0));
  return `'sha256-${hash("sha256", partial.trim().replace(/<\/?script>/g, ""), "base64")}'`;
}

/** Scripts are limited to the theme's files and the chosen comments, unless the blog may bring scripts of its own. */
export const pagePolicy = memo(({ config, theme }: Site): readonly string[] => {
  const comments = [
    config.giscus && "https://giscus.app",
    config.disqus && "https://disqus.com https://*.disqus.com https://*.disquscdn.com",
  ];
  const isOpen = theme.isCustom || config.html === "allow";
  const scripts = isOpen
    ? ""
    : `script-src ${["'self'", schemeScript(theme), ...comments].filter(Boolean).join(" ")}; object-src 'none'; `;
  return ["Content-Security-Policy", `${scripts}base-uri 'self'`];
});

const require = createRequire(import.meta.url);

export function typeOfFile(path: string): string {
  const mime: typeof import("mime-types") = require("mime-types");
  // Beside a post, a .ts file is source code and not a video stream.
  return /\.(ts|tsx|rs|py|rb|go)$/i.test(path)
    ? "text/plain; charset=utf-8"
    : mime.contentType(mime.lookup(path) || "") || "application/octet-stream";
}

/** A page or drawing among the blog's files gets an origin of its own, where its scripts have no rights here. */
export function fileHeaders({ config, branch }: Pick<Site, "config" | "branch">, type: string): readonly string[] {
  const canRunScript = /html|xml|xsl/.test(type) && (config.html !== "allow" || branch !== undefined);
  const sandbox = canRunScript ? ["Content-Security-Policy", `sandbox ${ownFrameSandbox}`] : [];
  return [...noSniffing, ...sandbox];
}
