import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { parse } from "node:querystring";
import type { FastifyInstance } from "fastify";
import { isSameSecret } from "../../base/signatures.js";
import { limits } from "../../content/limits.js";
import { HttpError, unauthorized } from "../failures.js";
import type { Services } from "../services.js";

type Expected = (body: Buffer, secret: string, headers: IncomingHttpHeaders) => string;

const hexSignature: Expected = (body, secret) => createHmac("sha256", secret).update(body).digest("hex");

/** Each header that can prove a delivery, with the value that it must have. */
const proofs: Readonly<Record<string, Expected>> = {
  "x-hub-signature-256": (...delivery) => `sha256=${hexSignature(...delivery)}`,
  "x-gitea-signature": hexSignature,
  "x-forgejo-signature": hexSignature,
  "x-gitlab-token": (_body, secret) => secret,
  // GitLab's signing token, which follows Standard Webhooks. A replay only causes a fetch, so its age is not checked.
  "webhook-signature": (body, secret, headers) => {
    const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
    const signed = createHmac("sha256", key).update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.`);
    return `v1,${signed.update(body).digest("base64")}`;
  },
};

function isVerified(headers: IncomingHttpHeaders, body: Buffer, secret: string): boolean {
  return Object.entries(proofs).some(([name, expected]) => {
    const value = headers[name];
    if (typeof value !== "string") return false;
    const wanted = expected(body, secret, headers);
    return (name === "webhook-signature" ? value.split(" ") : [value]).some((given) => isSameSecret(given, wanted));
  });
}

/** GitHub signs a form as it is sent. Gitea and Forgejo sign the JSON before they put it in the form. */
function signedForms(headers: IncomingHttpHeaders, body: Buffer): Buffer[] {
  const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
  const payload = isForm && parse(body.toString(), "&", "=", { maxKeys: 1 }).payload;
  return typeof payload === "string" ? [body, Buffer.from(payload)] : [body];
}

/** The body is only verified, never believed: whatever it says, the configured remote is what gets fetched. */
export function addWebhook(app: FastifyInstance, { publisher }: Services, secret: string): void {
  const refusal = unauthorized(
    "Signature",
    "The signature is missing or wrong; give the webhook the same secret as DONABE_WEBHOOK_SECRET",
  );
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  app.addHook("onRequest", async ({ headers }) => {
    // A sender's delivery log is no place for a themed error page.
    headers.accept = "application/json";
    if (!Object.keys(proofs).some((name) => headers[name])) throw refusal;
  });
  app.post("/webhook", { bodyLimit: limits.webhookBytes }, (request, reply) => {
    const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
    if (!signedForms(request.headers, body).some((form) => isVerified(request.headers, form, secret))) throw refusal;
    if (!publisher.isFollowing) throw new HttpError(409, "This blog follows no remote; start it with --follow");
    // Not awaited, because senders give up after a few seconds.
    void publisher.fetch();
    return reply.code(202).send({ status: "fetching" });
  });
}
