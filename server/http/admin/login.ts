import { randomUUID } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import type { LoggedIn } from "../../admin/browser/messages.js";
import type { Visit } from "../../admin/screens/frame.js";
import { signerOf } from "../../admin/signer.js";
import { isSameSecret, type Sign } from "../../base/signatures.js";
import type { Identity } from "../../git/commit.js";
import { readState, writeState } from "../../git/state-files.js";
import type { LiveSite } from "../../live/live-site.js";
import { listPeople } from "../../publish/people/people.js";
import { HttpError, unauthorized } from "../failures.js";
import { reachedOrigin } from "../proxies.js";

const lifetimeSeconds = 7 * 24 * 3600;
const notLoggedIn = (): HttpError => unauthorized("Cookie", "Log in first");

const endedFile = "logouts.json";
/** Each login that has ended and each login link that was used, with the time at which it would have expired anyway. */
const endedSchema = z.array(z.tuple([z.string(), z.number()]));

const sessionSchema = z.object({
  id: z.string(),
  /** The id of the person who is logged in. It is left out for the holder of the blog's own token. */
  person: z.string().optional(),
  name: z.string(),
  email: z.string(),
  expires: z.number(),
});

/** Who is logged in, and whether a write really comes from the editor's own pages. */
export function loginsOf(live: LiveSite, sign: Sign, cookieName: string) {
  const signer = signerOf(sign, "session", sessionSchema);
  /** Ended logins are remembered in memory too, since the blog may have no repository that can be written to. */
  const ended = new Set<string>();

  function endedEarlier(): z.infer<typeof endedSchema> {
    const { repository } = live.current;
    return (repository && readState(repository, endedFile, endedSchema)) ?? [];
  }

  const hasEnded = (id: string): boolean => ended.has(id) || endedEarlier().some(([other]) => other === id);

  function markEnded({ id, expires }: { readonly id: string; readonly expires: number }): void {
    const { repository } = live.current;
    ended.add(id);
    const earlier = endedEarlier().filter(([, until]) => until > Date.now());
    if (repository) writeState(repository, endedFile, [...earlier, [id, expires]]);
  }

  function cookieOptions({ raw }: FastifyRequest) {
    const { urls } = live.current;
    const secure = reachedOrigin(raw, urls).startsWith("https:");
    return { path: urls.of("/admin"), httpOnly: true, sameSite: "strict", secure } as const;
  }

  /** Throws unless the request has a login. The person is looked up every time, so that removing one takes effect at once. */
  function loginOf(request: FastifyRequest): Pick<Visit, "site" | "writer" | "csrf"> & z.infer<typeof sessionSchema> {
    const [site, session] = [live.current, signer.read(request.cookies[cookieName] ?? "")];
    if (!session || hasEnded(session.id)) throw notLoggedIn();
    const { person, name, email } = session;
    const owner = { name, email, role: "owner" } as const;
    const writer = person === undefined ? owner : listPeople(site.repository).find(({ id }) => id === person);
    if (!writer) throw notLoggedIn();
    return { ...session, site, writer, csrf: sign("csrf", session.id) };
  }

  return {
    loginOf,
    hasEnded,
    markEnded,
    /** `id` is that of a person, and `login` that of the login itself. */
    begin(
      { name, email, id }: Identity & { id?: string },
      request: FastifyRequest,
      reply: FastifyReply,
      login: string = randomUUID(),
    ): LoggedIn {
      const session = { name, email, person: id, id: login, expires: Date.now() + lifetimeSeconds * 1000 };
      reply.setCookie(cookieName, signer.write(session), { ...cookieOptions(request), maxAge: lifetimeSeconds });
      return { csrf: sign("csrf", session.id) };
    },
    end(request: FastifyRequest, reply: FastifyReply): void {
      const login = loginOf(request);
      reply.clearCookie(cookieName, cookieOptions(request));
      markEnded(login);
    },
    requireCsrfToken(request: FastifyRequest): void {
      const { body, headers } = request;
      const inForm = typeof body === "object" && body && "csrf" in body ? body.csrf : "";
      if (isSameSecret(String(headers["x-csrf-token"] ?? inForm), loginOf(request).csrf)) return;
      throw new HttpError(403, "This page belongs to an earlier login; reload it");
    },
    /**
     * Refuses a request from another site by its headers. This protects the login form, which has no CSRF token yet.
     */
    refuseOtherSites({ headers }: FastifyRequest): void {
      const { origin, host, "sec-fetch-site": from } = headers;
      const isOwnOrigin =
        origin === undefined || origin === live.current.urls.origin || origin.replace(/^https?:\/\//, "") === host;
      if (from ? from !== "same-origin" && from !== "none" : !isOwnOrigin)
        throw new HttpError(403, "A request from another site is refused");
    },
  };
}
