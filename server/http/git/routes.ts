import type { ServerResponse } from "node:http";
import { Duplex } from "node:stream";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { reasonOf } from "../../base/errors.js";
import { jobLimit } from "../../base/job-limit.js";
import { limits } from "../../content/limits.js";
import type { Repository } from "../../git/repository.js";
import { readSetting } from "../../git/settings.js";
import { advertisementHeader, type PushSettings, type Service, startService } from "../../git/smart-http.js";
import { withConsent, writeHttpHooks } from "../../publish/hooks/http-hooks.js";
import { answerRequests } from "../../publish/hooks/protocol.js";
import { recover } from "../../publish/lock/write-lock.js";
import type { Writer } from "../../publish/people/roles.js";
import { followingRefusal } from "../../publish/publisher.js";
import { requireWritable } from "../../publish/refusals.js";
import { asHttpError, HttpError } from "../failures.js";
import { reachedOrigin } from "../proxies.js";
import type { Services } from "../services.js";
import type { TokenGuard } from "../token-guard.js";
import { relay } from "./relay.js";

const services: readonly Service[] = ["git-upload-pack", "git-receive-pack"];

const noLfs =
  "donabe does not store Git LFS files. Commit them as ordinary files (git lfs untrack PATTERN, then git add --renormalize . and push with --no-verify), or keep them on an LFS host: name it as lfs.url in .lfsconfig, and install git-lfs on the server";

const protocolOf = ({ headers }: FastifyRequest): string => String(headers["git-protocol"] ?? "");

async function preparePush(repository: Repository): Promise<PushSettings> {
  const [hooks, chosenLimit] = await Promise.all([
    writeHttpHooks(repository),
    readSetting(repository.root, "receive.maxInputSize", "int"),
  ]);
  return { ...hooks, maxBytes: chosenLimit ? Number(chosenLimit) : limits.pushBytes };
}

/** `/repo.git`: git's smart HTTP protocol, streamed to and from git's own programs. */
export function addGitRoutes(app: FastifyInstance, { live, publisher, log }: Services, guard: TokenGuard): void {
  const limited = jobLimit("git transfers", 8, 32);
  // A push's settings are prepared when the client lists the refs, and so are ready once it has packed its commits.
  let nextPush: Promise<PushSettings> | undefined;

  // Git shows a plain-text error body to its user.
  app.setErrorHandler((cause, _request, reply) => {
    const known = asHttpError(cause);
    // Only the token's holder gets this far with an unforeseen error.
    const { status, message, headers } = known.status === 500 ? new HttpError(500, reasonOf(cause)) : known;
    if (status === 500) log.error(`git over HTTP: ${message}`);
    reply
      .hijack()
      .raw.writeHead(status, ["Content-Type", "text/plain; charset=utf-8", "Cache-Control", "no-store", ...headers])
      .end(`${message}\n`);
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _payload, done) => done(null));
  const writers = new WeakMap<FastifyRequest, Writer>();
  app.addHook("onRequest", async (request) => {
    const [, encoded = ""] = /^basic +(.*)/i.exec(request.headers.authorization ?? "") ?? [];
    const credentials = Buffer.from(encoded, "base64").toString();
    const password = credentials.slice(credentials.indexOf(":") + 1);
    // Git always asks once without a password, which is no failed attempt.
    const holder = password ? guard(password, request.raw) : undefined;
    if (holder) return void writers.set(request, holder);
    throw new HttpError(401, "Give the blog's token, or your own, as the password, with any user name", [
      "WWW-Authenticate",
      'Basic realm="donabe", charset="UTF-8"',
    ]);
  });

  async function repositoryFor(service: Service): Promise<Repository> {
    const repository = await live.loader.repository();
    if (!repository) throw new HttpError(404, "This blog is not in a git repository; run git init in its folder");
    if (service === "git-receive-pack" && publisher.isFollowing)
      throw new HttpError(403, `Refused: ${followingRefusal}`);
    // Git's hooks reach this server through a descriptor that they inherit, which they do not on Windows.
    if (service === "git-receive-pack" && process.platform === "win32")
      throw new HttpError(
        501,
        "A server on Windows takes no pushes over HTTP; run donabe setup-push on it and push to its folder, or run it under WSL",
      );
    return repository;
  }
  /** A preview is on this server alone, while the `url` setting may still name the site that the blog is moving from. */
  function withPreviewsAt({ raw }: FastifyRequest, lines: readonly string[]): string[] {
    const { urls } = live.current;
    const reached = `${reachedOrigin(raw, urls)}${urls.of("/preview/")}`;
    return lines.map((line) => line.replace(urls.absolute("/preview/"), () => reached));
  }
  const begin = (response: ServerResponse, type: string): ServerResponse =>
    response.writeHead(200, {
      "Content-Type": `application/x-${type}`,
      "Cache-Control": "no-store",
      "X-Accel-Buffering": "no",
    });

  app.get<{ Querystring: { service?: string } }>("/repo.git/info/refs", async (request, reply) => {
    const service = services.find((name) => name === request.query.service);
    if (!service) throw new HttpError(403, "Only git's smart protocol is served here");
    const [repository, protocol] = [await repositoryFor(service), protocolOf(request)];
    // Git shows its user the reason for a failure here, but not for one in the request that follows.
    if (service === "git-receive-pack") requireWritable(repository);
    await limited(async () => {
      const response = begin(reply.hijack().raw, `${service}-advertisement`);
      response.write(advertisementHeader(service, protocol));
      await relay(startService(repository, service, { protocol, listsRefs: true }), response, log.warn);
      response.end();
    });
    if (service === "git-receive-pack") {
      nextPush = preparePush(repository);
      // A failure is reported to the push that awaits it, which may never come.
      nextPush.catch(() => {});
    }
  });

  // The client shows this message to its user. It takes a 501 for locks to mean that there are none.
  app.post<{ Params: { "*": string } }>("/repo.git/info/lfs/*", async (request, reply) => {
    const status = request.params["*"].startsWith("locks") ? 501 : 422;
    const body = Buffer.from(JSON.stringify({ message: noLfs }));
    return reply.code(status).type("application/vnd.git-lfs+json").send(body);
  });

  for (const service of services) {
    app.post(`/repo.git/${service}`, async (request, reply) => {
      const [repository, protocol] = [await repositoryFor(service), protocolOf(request)];
      const type = `application/x-${service}-request`;
      if (request.headers["content-type"] !== type) throw new HttpError(415, `The body must be ${type}`);
      const isPush = service === "git-receive-pack";
      const preparing = isPush ? (nextPush ?? preparePush(repository)) : undefined;
      if (isPush) nextPush = undefined;
      const push = await preparing;
      const transfer = limited(async () => {
        const child = startService(repository, service, { protocol, push });
        const hooks = child.stdio[3];
        const answer = withConsent(async (asked) => {
          const reply = await publisher.answerHook(asked, writers.get(request));
          return { ...reply, lines: withPreviewsAt(request, reply.lines) };
        });
        if (hooks instanceof Duplex) void answerRequests(hooks, answer);
        const response = begin(reply.hijack().raw, `${service}-result`);
        await relay(child, response, log.warn, push);
        // If git gave up between the two hooks, the files are mended before the pusher hears of it.
        if (isPush) await recover(repository).catch((error) => log.error(reasonOf(error)));
        response.end();
      });
      await (isPush ? publisher.finishing(transfer) : transfer);
    });
  }
}
