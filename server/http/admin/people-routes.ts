import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import type { SafeHtml } from "../../admin/markup.js";
import { adminUrl, type Visit } from "../../admin/screens/frame.js";
import { invitationScreen, welcomeScreen } from "../../admin/screens/login-screens.js";
import { peopleScreen } from "../../admin/screens/people-screen.js";
import type { Urls } from "../../files/url-spelling.js";
import type { Repository } from "../../git/repository.js";
import {
  acceptInvitation,
  addPerson,
  holderOf,
  inviteeOf,
  isKnown,
  listPeople,
  PeopleError,
  type Person,
  removePerson,
  renewAccess,
  setRole,
} from "../../publish/people/people.js";
import { requireOwner, roles } from "../../publish/people/roles.js";
import { HttpError } from "../failures.js";
import { reachedOrigin } from "../proxies.js";
import { nonceOf, onceOnly } from "./once.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const name = z.string();

/** Where the browser really is, since the `url` setting may still name the site that the blog is moving from. */
const addressAt = ({ raw }: FastifyRequest, urls: Urls, path: string): string =>
  reachedOrigin(raw, urls) + urls.of(path);

/** Where the people are kept. It throws unless the visitor may see and change them. */
function repositoryFor({ site, writer }: Visit): Repository {
  requireOwner(writer, "see or change who writes here");
  if (site.repository) return site.repository;
  throw new PeopleError("People are kept in the git directory, and this folder has none; run git init there");
}

export function addPeopleRoutes(app: FastifyInstance, { live, visitOf }: AdminServices): void {
  app.get("/admin/people", (request) => {
    repositoryFor(visitOf(request));
    return peopleScreen(visitOf(request));
  });
  const invitedOnce = onceOnly<string>();
  const toList = (reply: FastifyReply) => reply.redirect(adminUrl(live.current.urls, "/people"), 303);

  /** A form that is sent again gets the same link, unless that has been used or ended since. */
  async function invite(
    request: FastifyRequest,
    name: string,
    make: () => string | Promise<string>,
  ): Promise<SafeHtml> {
    const visit = visitOf(request);
    const isOpen = (secret: string): boolean => inviteeOf(visit.site.repository, secret) !== undefined;
    const secret = await invitedOnce([request.url, request.body], make, isOpen);
    return peopleScreen(visit, {
      invitation: { name, url: addressAt(request, visit.site.urls, `/admin/invitation/${secret}`) },
    });
  }

  app.post("/admin/people/invite", async (request, reply) => {
    const repository = repositoryFor(visitOf(request));
    const typed = parsed(z.object({ name, email: z.string().default(""), role: z.enum(roles) }), request.body);
    try {
      return await invite(request, typed.name, () => addPerson(repository, typed, "invitation"));
    } catch (error) {
      if (!(error instanceof PeopleError)) throw error;
      reply.code(400);
      return peopleScreen(visitOf(request), { mistake: error, typed });
    }
  });

  app.post("/admin/people/renew", (request) => {
    const [repository, typed] = [
      repositoryFor(visitOf(request)),
      parsed(z.object({ name, id: z.string() }), request.body),
    ];
    return invite(request, typed.name, () => {
      // A reload must not end the access that the first request has given.
      if (!listPeople(repository).some(({ id }) => id === typed.id))
        throw new PeopleError(`The access of ${typed.name} has been renewed or ended since; open People again`);
      return renewAccess(repository, typed.name, "invitation");
    });
  });

  app.post("/admin/people/role", (request, reply) => {
    const typed = parsed(z.object({ name, role: z.enum(roles) }), request.body);
    setRole(repositoryFor(visitOf(request)), typed.name, typed.role);
    return toList(reply);
  });

  app.post("/admin/people/remove", (request, reply) => {
    const [repository, typed] = [repositoryFor(visitOf(request)), parsed(z.object({ name }), request.body)];
    if (isKnown(repository, typed.name)) removePerson(repository, typed.name);
    return toList(reply);
  });
}

/** These routes need no login, because the secret in an invitation's link is the proof. */
export function addInvitationRoutes(app: FastifyInstance, { live, logins }: AdminServices): void {
  type Invitation = { Params: { secret: string } };
  function find(secret: string): { repository: Repository; invitee: Person } {
    const { repository } = live.current;
    const invitee = inviteeOf(repository, secret);
    if (!repository || !invitee)
      throw new HttpError(404, "This invitation has been used, or has expired; ask for a new one");
    return { repository, invitee };
  }
  app.get<Invitation>("/admin/invitation/:secret", ({ params }) =>
    invitationScreen(live.current, find(params.secret).invitee),
  );
  const acceptedOnce = onceOnly<string>();
  app.post<Invitation>("/admin/invitation/:secret", async (request, reply) => {
    const { secret } = request.params;
    const nonce = nonceOf(request);
    const holder = (token: string): Person | undefined => holderOf(live.current.repository, token);
    const accept = (): string => {
      const { repository, invitee } = find(secret);
      return acceptInvitation(repository, invitee);
    };
    const token = await acceptedOnce([secret, nonce], accept);
    const person = holder(token) ?? find(secret).invitee;
    logins.begin(person, request, reply);
    return welcomeScreen(live.current, person, token, addressAt(request, live.current.urls, "/repo.git"));
  });
}
