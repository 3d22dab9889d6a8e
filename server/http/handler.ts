import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { memo } from "../base/memo.js";
import { isRead } from "./pages/conditions.js";
import { cameThroughProxy } from "./proxies.js";
import type { Services } from "./services.js";

const appPaths = /^\/(admin|repo\.git|_donabe|webhook|healthz)(\/|\?|$)/;

/** Express takes the mount path off `url`, and keeps it in `baseUrl` and `originalUrl`. */
type MountedRequest = IncomingMessage & { originalUrl?: string; baseUrl?: string };

export function addressOf(host: string, port: number): string {
  const name = host.replace(/^::ffff:(?=\d)|%.*/g, "");
  return `http://${name.includes(":") ? `[${name}]` : name}:${port}`;
}

/** Pages do without Fastify, so it is loaded when something else is first asked for. */
const appOf = memo(async (services: Services) => (await import("./app.js")).buildApp(services));

/** A cached page is sent at once, any other page is made, and only what is left goes through Fastify. */
export function createHandler(services: Services): RequestListener {
  const { live, pages, publisher, log } = services;
  let hasAddress = services.isBehindProxy;
  return function handle(request: MountedRequest, response: ServerResponse): void {
    if (live.loader.address === undefined) {
      // donabe is mounted in another server. Its address is taken from the socket, never from the Host header.
      const { localAddress = "localhost", localPort = 80 } = request.socket;
      live.useAddress(addressOf(localAddress, localPort) + (request.baseUrl ?? ""));
    }
    if (!hasAddress && !live.current.config.url && cameThroughProxy(request)) {
      hasAddress = true;
      const { urls, place } = live.current;
      log.warn(
        `Readers come through a proxy, but feeds and the sitemap name ${urls.origin}; set url in ${place.configFile} to the public address`,
      );
    }
    const url = withoutBase(request, live.current.urls.base);
    if (isRead(request) && pages.sendCached(url, request, response)) return;
    // This request is pipelined behind another. If the client left meanwhile, Node 20 would never say so, and whatever
    // the answer held would stay open. So nothing is begun before the request's turn.
    if (response.socket === null) return void response.once("socket", () => setImmediate(handle, request, response));
    if (isRead(request) && publisher.previews && url.startsWith("/preview/"))
      return void import("./previews/routes.js")
        .then(({ answerPreview }) => answerPreview(services, url, response))
        .catch(() => response.destroy());
    if (isRead(request) && !appPaths.test(url)) return void pages.answer(url, response).catch(() => response.destroy());
    request.url = url;
    void appOf(services).then(
      (ready) => ready.routing(request, response),
      (error) => pages.sendError(error, url, response),
    );
  };
}

/** A URL that lacks the base path is taken as it is, since a proxy may have removed it. */
function withoutBase({ originalUrl, url = "/" }: MountedRequest, base: string): string {
  const whole = originalUrl ?? url;
  const isBelow = base !== "" && whole.startsWith(base) && /^[/?]?$/.test(whole.charAt(base.length));
  if (isBelow) return whole.slice(base.length);
  return url.startsWith("/") ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, "/");
}
