import { randomUUID } from "node:crypto";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { LoggedIn, PostPath } from "../../admin/browser/messages.js";
import { loginForm } from "../../admin/browser/requests.js";
import type { LoginLink } from "../../admin/login-links.js";
import { linkMinutes, readLoginLink } from "../../admin/login-links.js";
import { loginLinkScreen, loginScreen } from "../../admin/screens/login-screens.js";
import { orUndefined } from "../../base/errors.js";
import type { Person } from "../../publish/people/people.js";
import { listPeople } from "../../publish/people/people.js";
import { HttpError, unauthorized } from "../failures.js";
import { prefersJson } from "../pages/negotiation.js";
import type { TokenGuard } from "../token-guard.js";
import { nonceOf, onceOnly } from "./once.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

/** The two ways in: a token, and a link that `donabe login` has printed. */
export function addLoginRoutes(app: FastifyInstance, { live, logins }: AdminServices, guard: TokenGuard): void {
  function goOn(answer: LoggedIn, next: string, request: FastifyRequest, reply: FastifyReply): LoggedIn | FastifyReply {
    if (prefersJson(request.headers.accept)) return answer;
    const isScreen = /^\/admin(\/(edit|proposals?|people|settings|trash))?(\?[!-~]*)?$/.test(next);
    return reply.redirect(live.current.urls.base + (isScreen ? next : "/admin"), 303);
  }

  app.get("/admin/login", ({ query }) => loginScreen(live.current, parsed(loginForm.pick({ next: true }), query).next));
  app.post("/admin/login" satisfies `/admin/${PostPath}`, (request, reply) => {
    const { token: given, name, email, next } = parsed(loginForm, request.body);
    const holder = guard(given, request.raw);
    if (!holder) throw unauthorized("Cookie", "That is not the token");
    return goOn(logins.begin(holder.id === undefined ? { name, email } : holder, request, reply), next, request, reply);
  });

  function unusedLink(text: string): { link: LoginLink; person: Person | undefined } {
    const { repository } = live.current;
    const link = readLoginLink(repository, text);
    const person = listPeople(repository).find(({ id }) => id === link?.person);
    if (link && !logins.hasEnded(link.id) && person?.id === link.person) return { link, person };
    throw new HttpError(
      404,
      `This link has been used, was cut short, or is over ${linkMinutes} minutes old; run donabe login in the blog's folder for a new one`,
    );
  }

  type LinkRequest = { Params: { "*": string } };
  app.get<LinkRequest>("/admin/login/*", (request, reply) => {
    const isSpent = orUndefined(() => unusedLink(request.params["*"])) === undefined;
    // Someone who opens their link a second time wants the editor.
    if (isSpent && orUndefined(() => logins.loginOf(request)))
      return reply.redirect(live.current.urls.of("/admin"), 303);
    return loginLinkScreen(live.current, unusedLink(request.params["*"]).person);
  });

  type UsedLink = ReturnType<typeof unusedLink> & { readonly login: string };
  const usedOnce = onceOnly<UsedLink>();
  app.post<LinkRequest>("/admin/login/*", async (request, reply) => {
    const typed = parsed(loginForm.pick({ name: true, email: true }), request.body ?? {});
    const text = request.params["*"];
    const use = (): UsedLink => {
      const found = unusedLink(text);
      logins.markEnded(found.link);
      return { ...found, login: randomUUID() };
    };
    // A double click gets the same login again.
    const stillHolds = ({ link, login }: UsedLink): boolean => link.expires > Date.now() && !logins.hasEnded(login);
    const { person, login } = await usedOnce([text, nonceOf(request)], use, stillHolds);
    return goOn(logins.begin(person ?? typed, request, reply, login), "", request, reply);
  });
}
