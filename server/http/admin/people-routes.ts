import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import type { SafeHtml } from "../../admin/markup.js";
import { adminUrl } from "../../admin/screens/frame.js";
import { invitationScreen, welcomeScreen } from "../../admin/screens/login-screens.js";
import { type PeopleState, peopleScreen } from "../../admin/screens/people-screen.js";
import type { Urls } from "../../files/url-spelling.js";
import type { Repository } from "../../git/repository.js";
import {
  acceptInvitation,
  addPerson,
  inviteeOf,
  listPeople,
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

export function addPeopleRoutes(app: FastifyInstance, { live, visitOf }: AdminServices): void {
  function repositoryFor(request: FastifyRequest): Repository {
    requireOwner(visitOf(request).writer, "see or change who writes here");
    const { repository } = live.current;
    if (!repository)
      throw new PeopleError("People are kept in the git directory, and this folder has none; run git init there");
    return repository;
  }
  const show = (request: FastifyRequest, more?: Omit<PeopleState, "people">): SafeHtml =>
    peopleScreen(visitOf(request), { people: listPeople(repositoryFor(request)), ...more });

  app.get("/admin/people", (request) => show(request));
  app.post("/admin/people/invite", (request, reply) => {
    const repository = repositoryFor(request);
    const typed = parsed(z.object({ name, email: z.string().max(200).default(""), role: z.enum(roles) }), request.body);
    try {
      const url = addressAt(
        request,
        live.current.urls,
        `/admin/invitation/${addPerson(repository, typed, "invitation")}`,
      );
      return show(request, { invitation: { name: typed.name, url } });
    } catch (error) {
      if (!(error instanceof PeopleError)) throw error;
      reply.code(400);
      return show(request, { error: error.message, typed });
    }
  });
  app.post("/admin/people/remove", (request, reply) => {
    removePerson(repositoryFor(request), parsed(z.object({ name }), request.body).name);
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
