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
  const [host, stated] = [first("x-forwarded-host") || first("host"), first("x-forwarded-proto")];
  const address = `${stated === "https" || "encrypted" in socket ? "https" : "http"}://${host}`;
  if (!URL.canParse(address)) return configured;
  const reached = new URL(address);
  // Unless told otherwise, nginx speaks HTTP/1.0, and names the address that it forwards to.
  const isProxysOwn = isLoopback(reached.hostname) && !stated && (httpVersion === "1.0" || cameThroughProxy(request));
  // A proxy that ends TLS need not say so.
  const isConfigured = reached.host === new URL(configured).host && !stated;
  return isProxysOwn || isConfigured ? configured : reached.origin;
}
