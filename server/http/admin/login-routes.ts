import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { LoggedIn, PostPath } from "../../admin/browser/messages.js";
import { loginForm } from "../../admin/browser/requests.js";
import type { LoginLink } from "../../admin/login-links.js";
import { linkMinutes, readLoginLink } from "../../admin/login-links.js";
import { loginLinkScreen, loginScreen } from "../../admin/screens/login-screens.js";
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
      `This link has been used, or is over ${linkMinutes} minutes old; run donabe login in the blog's folder for a new one`,
    );
  }

  type LinkRequest = { Params: { "*": string } };
  app.get<LinkRequest>("/admin/login/*", ({ params }) => loginLinkScreen(live.current, unusedLink(params["*"]).person));
  const usedOnce = onceOnly<Person | undefined>();
  app.post<LinkRequest>("/admin/login/*", async (request, reply) => {
    const typed = parsed(loginForm.pick({ name: true, email: true }), request.body ?? {});
    const text = request.params["*"];
    const use = (): Person | undefined => {
      const { link, person } = unusedLink(text);
      logins.markEnded(link);
      return person;
    };
    const isInTime = (): boolean => readLoginLink(live.current.repository, text) !== undefined;
    const person = await usedOnce([text, nonceOf(request)], use, isInTime);
    return goOn(logins.begin(person ?? typed, request, reply), "", request, reply);
  });
}
