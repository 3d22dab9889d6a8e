import { randomUUID } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import { isSameSecret } from "../../admin/same-secret.js";
import type { Session, Signer } from "../../admin/signer.js";
import type { Identity } from "../../git/commit.js";
import type { LiveSite } from "../../live/live-site.js";
import { HttpError, unauthorized } from "../failures.js";

const cookieName = "donabe";
const lifetimeSeconds = 7 * 24 * 3600;

/** Who is logged in, and whether a write really comes from the editor's own pages. */
export class Logins {
  readonly #signer: Signer;
  readonly #live: LiveSite;
  readonly #ended = new Set<string>();

  constructor(signer: Signer, live: LiveSite) {
    this.#signer = signer;
    this.#live = live;
  }

  begin(identity: Identity, request: FastifyRequest, reply: FastifyReply): Session {
    const session = { ...identity, id: randomUUID(), expires: Date.now() + lifetimeSeconds * 1000 };
    reply.setCookie(cookieName, this.#signer.signSession(session), {
      ...this.#cookieOptions(request),
      maxAge: lifetimeSeconds,
    });
    return session;
  }

  end(request: FastifyRequest, reply: FastifyReply): void {
    this.#ended.add(this.require(request).id);
    reply.clearCookie(cookieName, this.#cookieOptions(request));
  }

  require(request: FastifyRequest): Session {
    const session = this.#signer.readSession(request.cookies[cookieName] ?? "");
    if (!session || this.#ended.has(session.id)) throw unauthorized("Cookie", "Log in first");
    return session;
  }

  csrfToken(request: FastifyRequest): string {
    return this.#signer.csrfToken(this.require(request));
  }

  requireCsrfToken(request: FastifyRequest): void {
    const inForm = typeof request.body === "object" && request.body && "csrf" in request.body ? request.body.csrf : "";
    if (isSameSecret(String(request.headers["x-csrf-token"] ?? inForm), this.csrfToken(request))) return;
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
