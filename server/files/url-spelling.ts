import { posix } from "node:path";
import { orUndefined } from "../base/errors.js";
import { parentOf } from "./file-paths.js";

/** Turns decoded paths into URLs and back. Nothing else knows the base path. */
export interface Urls {
  /** Such as `/blog`, or "" at the root. */
  readonly base: string;
  readonly origin: string;
  /** The URL of a decoded path, root-relative and percent-encoded. */
  of(path: string): string;
  absolute(path: string): string;
  /** The absolute URL at which a page answers with no redirect. In an export it ends in a slash. */
  canonical(path: string): string;
  /** The decoded path of a URL without its query. The base path is optional, since a proxy may have taken it off. */
  pathOf(url: string): string | undefined;
}

export function encodePath(path: string): string {
  return /^[\w./~-]*$/.test(path) ? path : path.split("/").map(encodeURIComponent).join("/");
}

export function createUrls(address: string): Urls {
  const { origin, pathname } = new URL(address);
  const base = pathname.replace(/\/+/g, "/").replace(/\/$/, "");
  const decodedBase = decodeURIComponent(base).normalize();
  const of = (path: string): string => base + encodePath(path);
  return {
    base,
    origin,
    of,
    absolute: (path) => origin + of(path),
    canonical: (path) => origin + of(path),
    pathOf(url) {
      const path = orUndefined(() => decodeURIComponent(url).normalize());
      return path === decodedBase || path?.startsWith(`${decodedBase}/`) ? path.slice(decodedBase.length) : path;
    },
  };
}

/** How a link in the file `from` names `file`. */
export function addressOfFile(file: string, from: string): string {
  const path = encodePath(posix.relative(`/${parentOf(from)}`, `/${file}`));
  return `./${path}`.replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}
