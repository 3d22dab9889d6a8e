import formbody from "@fastify/formbody";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { present } from "../base/present.js";
import { editionsOf } from "../site/editions.js";
import { stateOf } from "../site/posts/visibility.js";
import { explained, HttpError, notFound } from "./failures.js";
import { anyOrigin, jsonType, neverStore } from "./headers.js";
import { isRead } from "./pages/conditions.js";
import { addDevRoutes } from "./pages/dev-tools.js";
import type { Services } from "./services.js";

const bodyDeadlineMs = 120_000;

/** The headers that answer a CORS preflight, which a browser sends before a header such as `If-None-Match`. */
const preflight = [...anyOrigin, "Access-Control-Allow-Headers", "*", "Access-Control-Max-Age", "86400"];

/** The answer of `/healthz`. Its `reasons` give nothing away; the log has the details. */
function healthOf({ live, publisher }: Services) {
  const { catalog, problems, record } = live.current;
  const reasons = present([live.failure && "the latest change cannot be served", publisher.trouble?.reason]);
  const isUnpublished = (state: string): boolean => state === "draft" || state === "scheduled";
  const hidden = new Set(
    problems.length > 0
      ? catalog.everything.filter((post) => isUnpublished(stateOf(post, catalog.now))).map(({ file }) => file)
      : [],
  );
  return {
    status: reasons.length > 0 ? "degraded" : "ok",
    commit: record?.history.head ?? null,
    articles: editionsOf(live.current).reduce((sum, { catalog }) => sum + catalog.articles.length, 0),
    problems: problems.filter(({ file }) => !hidden.has(file)).length + (live.failure ? 1 : 0),
    reasons,
  };
}

/** The routes that are not plain pages. The URLs that it sees have no base path. */
export async function buildApp(services: Services): Promise<FastifyInstance> {
  const { live, pages, isDev, token, webhook } = services;
  const sendError = (error: unknown, request: FastifyRequest, reply: FastifyReply): Promise<void> =>
    pages.sendError(explained(error, request), request.url, reply.hijack().raw);
  const app = Fastify({
    bodyLimit: 16 * 1024,
    // Routes are loaded inside plugins, which on a busy machine can outlast Fastify's ten seconds.
    pluginTimeout: 0,
    frameworkErrors: (error, request, reply) => void sendError(error, request, reply),
  });

  app.setErrorHandler(sendError);
  app.setNotFoundHandler((request, reply) => {
    if (isRead(request) || /^\/(admin|repo\.git|webhook)(\/|\?|$)/.test(request.url))
      return sendError(notFound(), request, reply);
    if (request.method === "OPTIONS") return void reply.hijack().raw.writeHead(204, preflight).end();
    const allowed = /^\/search\/articles(\/|\?|$)/.test(request.url) ? "POST" : "GET, HEAD";
    return sendError(new HttpError(405, `This address takes only ${allowed}`, ["Allow", allowed]), request, reply);
  });
  app.addHook("onRequest", async ({ raw, routeOptions }) => {
    // Fastify would wait for ever for a body that has been read already.
    if (routeOptions.url && raw.method === "POST" && raw.readableEnded)
      throw new HttpError(500, "A body parser has read this request already; mount donabe's handler before it");
    // A push or a fetch may take as long as it keeps coming.
    if (raw.method === "GET" || routeOptions.url?.startsWith("/repo.git/git-")) return;
    const timer = setTimeout(() => raw.complete || raw.destroy(), bodyDeadlineMs).unref();
    raw.on("close", () => clearTimeout(timer));
  });

  app.get("/healthz", (_request, reply) => {
    const body = JSON.stringify(healthOf(services));
    const headers = ["Content-Type", jsonType, "Content-Length", String(Buffer.byteLength(body))];
    reply
      .hijack()
      .raw.writeHead(200, [...headers, ...neverStore, ...anyOrigin])
      .end(body);
  });
  await app.register(async (scope) => {
    await scope.register(formbody);
    for (const path of ["/search/articles", "/search/articles/*"]) {
      scope.post<{ Body: { q?: unknown } | undefined; Params: { "*"?: string } }>(path, ({ body, params }, reply) => {
        const query = new URLSearchParams({ q: typeof body?.q === "string" ? body.q : "", in: params["*"] ?? "" });
        return pages.answer(`/search?${query}`, reply.hijack().raw);
      });
    }
  });
  if (isDev) addDevRoutes(app, live);

  if (webhook)
    await app.register(async (scope) => (await import("./git/webhook.js")).addWebhook(scope, services, webhook));
  if (token) {
    const guard = (await import("./token-guard.js")).tokenGuard(token, services);
    await app.register(async (scope) => (await import("./git/routes.js")).addGitRoutes(scope, services, guard));
    await app.register(async (scope) => (await import("./admin/routes.js")).addAdminRoutes(scope, services, guard));
  }
  await app.ready();
  return app;
}
