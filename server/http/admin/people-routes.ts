import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { adminUrl, type Visit } from "../../admin/screens/frame.js";
import { invitationScreen, welcomeScreen } from "../../admin/screens/login-screens.js";
import { peopleScreen } from "../../admin/screens/people-screen.js";
import type { Urls } from "../../files/url-spelling.js";
import type { Repository } from "../../git/repository.js";
import {
  acceptInvitation,
  addPerson,
  inviteeOf,
  PeopleError,
  type Person,
  removePerson,
} from "../../publish/people/people.js";
import { requireOwner, roles } from "../../publish/people/roles.js";
import { HttpError } from "../failures.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const name = z.string().max(200);

/** Where the browser really is, since the `url` setting may still name the site that the blog is moving from. */
const addressAt = ({ headers: { origin = "" } }: FastifyRequest, urls: Urls, path: string): string =>
  (URL.canParse(origin) ? origin : urls.origin) + urls.of(path);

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
  app.post("/admin/people/invite", (request, reply) => {
    const visit = visitOf(request);
    const repository = repositoryFor(visit);
    const typed = parsed(z.object({ name, email: z.string().max(200).default(""), role: z.enum(roles) }), request.body);
    try {
      const secret = addPerson(repository, typed, "invitation");
      const url = addressAt(request, visit.site.urls, `/admin/invitation/${secret}`);
      return peopleScreen(visit, { invitation: { name: typed.name, url } });
    } catch (error) {
      if (!(error instanceof PeopleError)) throw error;
      reply.code(400);
      return peopleScreen(visit, { error: error.message, typed });
    }
  });
  app.post("/admin/people/remove", (request, reply) => {
    removePerson(repositoryFor(visitOf(request)), parsed(z.object({ name }), request.body).name);
    return reply.redirect(adminUrl(live.current.urls, "/people"), 303);
  });
}

/** These need no login: the link is the proof. */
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
  app.post<Invitation>("/admin/invitation/:secret", (request, reply) => {
    const { repository, invitee } = find(request.params.secret);
    const token = acceptInvitation(repository, invitee);
    logins.begin(invitee, request, reply);
    return welcomeScreen(live.current, invitee, token, addressAt(request, live.current.urls, "/repo.git"));
  });
}
