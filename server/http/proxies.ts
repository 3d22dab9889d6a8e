import type { IncomingMessage } from "node:http";
import type { Urls } from "../files/url-spelling.js";

export const isLoopback = (host: string): boolean => /^(127(\.\d+){3}|localhost|::1|\[::1\])$/.test(host);

export const cameThroughProxy = ({ headers }: IncomingMessage): boolean =>
  ["x-forwarded-for", "x-forwarded-proto", "x-forwarded-host", "x-real-ip", "forwarded"].some(
    (name) => name in headers,
  );

/**
 * The origin at which a writer has reached this server. The client's own word is taken for it, so it may go only into
 * the answer to that client, and never into a page that others get.
 */
export function reachedOrigin(request: IncomingMessage, { origin: configured }: Pick<Urls, "origin">): string {
  const { headers, socket, httpVersion } = request;
  if (/^https?:/.test(headers.origin ?? "") && URL.canParse(headers.origin ?? ""))
    return new URL(headers.origin ?? "").origin;
  const first = (name: string): string =>
    String(headers[name] ?? "")
      .replace(/,.*/, "")
      .trim();
  const [named, stated] = [first("x-forwarded-host"), first("x-forwarded-proto")];
  // A proxy may put the address that it forwards to in `Host`. Unless told otherwise, nginx does, and speaks HTTP/1.0.
  const isHostUnsure = httpVersion === "1.0" || cameThroughProxy(request);
  const host = named || (isHostUnsure ? new URL(configured).host : first("host"));
  // A proxy that ends TLS need not say so.
  if (host === new URL(configured).host && stated !== "https" && !("encrypted" in socket)) return configured;
  const address = `${stated === "https" || "encrypted" in socket ? "https" : "http"}://${host}`;
  return URL.canParse(address) ? new URL(address).origin : configured;
}
