import { once } from "node:events";
import type { Server } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { type Log, oneLineLog, serverLog } from "../base/log.js";
import { givenToken, type Sign, signWith } from "../base/signatures.js";
import { ProblemsError } from "../content/problem.js";
import { shieldGitFromCtrlC } from "../git/process.js";
import { LiveSite } from "../live/live-site.js";
import { SiteLoader } from "../live/loader.js";
import { unservedSites } from "../live/writer-access.js";
import type { FollowOptions } from "../publish/follow-options.js";
import { cloneIfAbsent, Follower } from "../publish/follower.js";
import { repairHooks } from "../publish/hooks/install.js";
import { recover } from "../publish/lock/write-lock.js";
import { Publisher } from "../publish/publisher.js";
import { prepareForFirstPage } from "../site/rendering/render-cache.js";
import { ProjectPages } from "../views/pages/project-readmes.js";
import { tryTheme } from "../views/theme-trial.js";
import { addressOf, createHandler } from "./handler.js";
import { caching } from "./headers.js";
import { createOwnServer } from "./own-server.js";
import { devSettings } from "./pages/dev-tools.js";
import { pagesOf } from "./pages/pages.js";
import type { Services } from "./services.js";

export interface BlogOptions {
  /** The blog's folder; by default the current one. */
  readonly dir?: string | undefined;
  /** A config file to use in place of `config.yml`. */
  readonly config?: string | undefined;
  /** Shows drafts and problems, and reloads the browser on a change. */
  readonly dev?: boolean | undefined;
  readonly follow?: FollowOptions | undefined;
  /** By default, standard error. */
  readonly log?: Log | undefined;
}

export interface Blog {
  /** A Node request listener, which can also be mounted in Express. Node's types are not named, so that a program need not have them. */
  handler(this: void, request: object, response: object): void;
  /** Resolves once pages can be fetched. The port defaults to the config's, and 0 picks a free one. */
  listen(port?: number, host?: string): Promise<{ url: string; port: number }>;
  /** Resolves once every change made so far is served. Changes are also picked up without it. */
  reload(): Promise<void>;
  /** Finishes writes in flight, then lets go of everything. */
  close(): Promise<void>;
}

const closingMs = 20_000;

/** What the command can ask for besides. */
interface ServingOptions extends BlogOptions {
  /** Turns the editor on, even without a token. */
  readonly edit?: boolean | undefined;
  /** The public address of a proxy that is trusted. It stands in for the `url` setting. */
  readonly proxy?: string | undefined;
}

function secretsOf(token: string | undefined): Pick<Services, "token" | "sign" | "webhook"> {
  let signing: Promise<Sign> | undefined;
  const sign = token === undefined ? undefined : () => (signing ??= signWith(token));
  return { token, sign, webhook: process.env.DONABE_WEBHOOK_SECRET || undefined };
}

export async function createBlog({ dir, config, dev, follow, log }: BlogOptions = {}): Promise<Blog> {
  return (await openBlog({ dir, config, dev, follow, log })).blog;
}

export async function openBlog(options: ServingOptions): Promise<{ blog: Blog; services: Services }> {
  const { dir = ".", config, dev = false, follow, edit, proxy } = options;
  const log = oneLineLog(options.log ?? serverLog());
  let token = givenToken();
  if (follow) await cloneIfAbsent(dir, follow);

  const loader = new SiteLoader({ dir, config, showsHidden: dev, log, tryTheme });
  loader.address = proxy;
  if (edit) token ??= (await import("../admin/login-links.js")).unspokenToken(await loader.repository());
  const secrets = secretsOf(token);
  const live = await openSite(loader, follow, log).catch((error) => {
    loader.close();
    throw error;
  });
  shieldGitFromCtrlC();
  const { repository, place } = live.current;
  if (repository) await repairHooks(repository, place, log);
  const publisher = await Publisher.open(live, { follow, sign: secrets.sign, log }).catch(async (error) => {
    await live.close();
    throw error;
  });
  const projects = new ProjectPages(log);
  const pages = pagesOf(live, log, dev ? devSettings(live) : { headers: caching, keepsResponses: true }, projects);
  const services = {
    live,
    publisher,
    log,
    projects,
    pages,
    isDev: dev,
    isBehindProxy: proxy !== undefined,
    ...secrets,
  };
  const handler = createHandler(services);
  const servers: Server[] = [];
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    const closed = Promise.all(servers.map((server) => once(server.close(), "close")));
    await Promise.race([publisher.close(), sleep(closingMs, undefined, { ref: false })]);
    // Answers that are on their way get a moment; a download or a live-reload stream is not waited for.
    const sweep = setInterval(() => servers.map((server) => server.closeIdleConnections()), 10);
    await Promise.race([closed, sleep(500, undefined, { ref: false })]);
    clearInterval(sweep);
    for (const server of servers) server.closeAllConnections();
    await Promise.all([closed, live.close()]);
  }

  const blog: Blog = {
    handler,
    async listen(port = live.current.config.port, host = "127.0.0.1") {
      const server = createOwnServer(handler);
      await once(server.listen(port, host), "listening");
      servers.push(server);
      const bound = server.address();
      const actual = typeof bound === "object" && bound ? bound.port : port;
      const url = addressOf(host, actual);
      if (servers.length === 1 && !proxy) live.useAddress(url);
      return { url, port: actual };
    },
    reload: () => live.reload(),
    close() {
      closing ??= close();
      return closing;
    },
  };
  return { blog, services };
}

async function openSite(loader: SiteLoader, follow: FollowOptions | undefined, log: Log): Promise<LiveSite> {
  prepareForFirstPage(await loader.repository());
  try {
    return await LiveSite.open(loader, recover, log);
  } catch (error) {
    if (!follow || !(error instanceof ProblemsError)) throw error;
    // A checkout that was cloned broken may have been mended upstream since.
    await (await Follower.open(unservedSites(loader), follow, log)).sync();
    return LiveSite.open(loader, recover, log);
  }
}
