import cookie from "@fastify/cookie";
import formbody from "@fastify/formbody";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { loginForm } from "../../admin/browser/requests.js";
import { isHtml } from "../../admin/markup.js";
import { previewPost } from "../../admin/preview.js";
import { errorScreen } from "../../admin/screens/frame.js";
import { loginScreen } from "../../admin/screens/login-screens.js";
import { reasonOf } from "../../base/errors.js";
import { errorJson, HttpError } from "../failures.js";
import { htmlType, jsonType, neverStore, pagePolicy } from "../headers.js";
import { isRead } from "../pages/conditions.js";
import { streamFile } from "../pages/file-response.js";
import { prefersJson } from "../pages/negotiation.js";
import type { Services } from "../services.js";
import type { TokenGuard } from "../token-guard.js";
import { addApiRoutes } from "./api-routes.js";
import { describeFailure } from "./failures.js";
import { addLoginRoutes } from "./login-routes.js";
import { addInvitationRoutes, addPeopleRoutes } from "./people-routes.js";
import { addProposalRoutes } from "./proposal-routes.js";
import { addBundle, addScreenRoutes, adminPolicy } from "./screen-routes.js";
import { type AdminServices, adminServicesOf } from "./services.js";
import { addTrashRoutes } from "./trash-routes.js";

// A letter outside Latin takes up to twelve bytes in a form.
const formBytes = 128 * 1024;

/** `/admin`. Only the login, its stylesheet, invitations and shared links are open; every other route is added behind the login. */
export async function addAdminRoutes(app: FastifyInstance, blog: Services, guard: TokenGuard): Promise<void> {
  const services = await adminServicesOf(blog);
  const [{ live, log }, { logins }] = [blog, services];
  const loggedIn = new WeakSet<FastifyRequest>();
  await app.register(cookie).register(formbody, { bodyLimit: formBytes });

  app.addHook("onRequest", async (request, reply) => {
    reply.headers({
      "Cache-Control": "no-store",
      "Content-Security-Policy": adminPolicy(),
      "Cross-Origin-Opener-Policy": "same-origin",
      "Referrer-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      "X-Robots-Tag": "noindex",
    });
    if (!isRead(request)) logins.refuseOtherSites(request);
  });
  // A route answers with a screen by returning it.
  app.addHook("preSerialization", async (_request, reply, payload) => {
    if (isHtml(payload)) reply.type(htmlType).serializer(() => payload.text);
    return payload;
  });
  app.setErrorHandler((cause, request, reply) => {
    const site = live.current;
    const error = describeFailure(cause, request, loggedIn.has(request));
    if (error.status === 500) log.error(`${request.routeOptions.url}: ${reasonOf(cause)}`);
    if (error.headers[0]) reply.header(error.headers[0], error.headers[1]);
    reply.code(error.status);
    if (request.url.startsWith("/admin/api/") || prefersJson(request.headers.accept))
      return reply.type(jsonType).send(errorJson(error, error.details));
    const isLogin = request.url.startsWith("/admin/login");
    if (error.status === 401 && isRead(request))
      return reply.redirect(`${site.urls.of("/admin/login")}?${new URLSearchParams({ next: request.url })}`, 303);
    const next = loginForm.safeParse(request.body).data?.next ?? "";
    return isLogin || error.status === 401 ? loginScreen(site, next, error.message) : errorScreen(site, error.message);
  });

  addBundle(app, "admin.css");
  addShareRoutes(app, services);
  addInvitationRoutes(app, services);
  addLoginRoutes(app, services, guard);

  await app.register(async (closed) => {
    closed.addHook("onRequest", async (request) => {
      logins.loginOf(request);
      loggedIn.add(request);
    });
    closed.addHook("preHandler", async (request) => {
      if (!isRead(request)) logins.requireCsrfToken(request);
    });
    addScreenRoutes(closed, services);
    addTrashRoutes(closed, services);
    addProposalRoutes(closed, services);
    addPeopleRoutes(closed, services);
    await closed.register(async (api) => addApiRoutes(api, services));
  });
}

function addShareRoutes(app: FastifyInstance, { live, shares, siteOf }: AdminServices): void {
  app.get<{ Params: { "*": string } }>("/admin/shared/*", async (request, reply) => {
    const site = live.current;
    const share = shares.read(request.params["*"]);
    const home = await siteOf(share?.branch).catch(() => undefined);
    const file = share && home && shares.fileOf(home, share);
    if (file) {
      await streamFile(home, file, neverStore, reply.raw);
      return reply.hijack();
    }
    const post = share && shares.postOf(site, share);
    if (!share || !post) throw new HttpError(404, "This link is not valid, or has ended; ask for a new one");
    const { html } = await previewPost(site, post, shares.fileUrls(site, share));
    const [name = "", policy] = pagePolicy(site);
    return reply.header(name, policy).header("Referrer-Policy", "no-referrer").type(htmlType).send(html);
  });
}
