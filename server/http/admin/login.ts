import { randomUUID } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import type { LoggedIn } from "../../admin/browser/messages.js";
import type { Session, Signer } from "../../admin/signer.js";
import { isSameSecret } from "../../base/same-secret.js";
import type { Identity } from "../../git/commit.js";
import { readState, writeState } from "../../git/state-files.js";
import type { LiveSite } from "../../live/live-site.js";
import { listPeople } from "../../publish/people/people.js";
import type { Writer } from "../../publish/people/roles.js";
import { HttpError, unauthorized } from "../failures.js";

const cookieName = "donabe";
const lifetimeSeconds = 7 * 24 * 3600;

const endedFile = "logouts.json";
/** Each ended login, with the time at which it would have expired anyway. */
const endedSchema = z.array(z.tuple([z.string(), z.number()]));

/** Who is logged in, and whether a write really comes from the editor's own pages. */
export class Logins {
  readonly #signer: Signer;
  readonly #live: LiveSite;
  /** For a blog with no repository, or none that can be written to. */
  readonly #ended = new Set<string>();

  constructor(signer: Signer, live: LiveSite) {
    this.#signer = signer;
    this.#live = live;
  }

  /** `id` is that of a person. */
  begin({ name, email, id }: Identity & { id?: string }, request: FastifyRequest, reply: FastifyReply): LoggedIn {
    const session = { name, email, person: id, id: randomUUID(), expires: Date.now() + lifetimeSeconds * 1000 };
    reply.setCookie(cookieName, this.#signer.sign("session", session), {
      ...this.#cookieOptions(request),
      maxAge: lifetimeSeconds,
    });
    return { csrf: this.#signer.csrfToken(session) };
  }

  end(request: FastifyRequest, reply: FastifyReply): void {
    const { id, expires } = this.require(request);
    const { repository } = this.#live.current;
    this.#ended.add(id);
    reply.clearCookie(cookieName, this.#cookieOptions(request));
    const earlier = this.#endedEarlier().filter(([, until]) => until > Date.now());
    if (repository) writeState(repository, endedFile, [...earlier, [id, expires]]);
  }

  /** The person is looked up every time, so that removing one takes effect at once. */
  require(request: FastifyRequest): Session & { writer: Writer; csrf: string } {
    const session = this.#signer.read("session", request.cookies[cookieName] ?? "");
    const hasEnded = !session || this.#ended.has(session.id) || this.#endedEarlier().some(([id]) => id === session.id);
    const writer = hasEnded ? undefined : this.#writerOf(session);
    if (!session || !writer) throw unauthorized("Cookie", "Log in first");
    return { ...session, writer, csrf: this.#signer.csrfToken(session) };
  }

  #writerOf({ person, name, email }: Session): Writer | undefined {
    if (person === undefined) return { name, email, role: "owner" };
    return listPeople(this.#live.current.repository).find(({ id }) => id === person);
  }

  #endedEarlier(): z.infer<typeof endedSchema> {
    const { repository } = this.#live.current;
    return (repository && readState(repository, endedFile, endedSchema)) ?? [];
  }

  requireCsrfToken(request: FastifyRequest): void {
    const inForm = typeof request.body === "object" && request.body && "csrf" in request.body ? request.body.csrf : "";
    if (isSameSecret(String(request.headers["x-csrf-token"] ?? inForm), this.require(request).csrf)) return;
    throw new HttpError(403, "This page belongs to an earlier login; reload it");
  }

  /** Covers the login itself, which has no token to send yet. */
  refuseOtherSites({ headers }: FastifyRequest): void {
    const { origin, host, "sec-fetch-site": from } = headers;
    const isOwnOrigin =
      origin === undefined || origin === this.#live.current.urls.origin || origin.replace(/^https?:\/\//, "") === host;
    if (from ? from !== "same-origin" && from !== "none" : !isOwnOrigin)
      throw new HttpError(403, "A request from another site is refused");
  }

  #cookieOptions({ headers, socket }: FastifyRequest) {
    const { config, urls } = this.#live.current;
    const isForwardedHttps = config.trustProxy && headers["x-forwarded-proto"] === "https";
    const secure = urls.origin.startsWith("https:") || isForwardedHttps || "encrypted" in socket;
    return { path: urls.of("/admin"), httpOnly: true, sameSite: "strict", secure } as const;
  }
}
