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
import type { Blog, BlogOptions } from "./blog.js";
import { addressOf, createHandler } from "./handler.js";
import { caching } from "./headers.js";
import { createOwnServer } from "./own-server.js";
import { devSettings } from "./pages/dev-tools.js";
import { pagesOf } from "./pages/pages.js";
import type { Services } from "./services.js";

const closingMs = 20_000;

/** The options that `donabe serve` has in addition to the library's. */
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

export async function openBlog(options: ServingOptions): Promise<{ blog: Blog; services: Services }> {
  const { dir = ".", config, dev = false, follow, edit, proxy } = options;
  const log = oneLineLog(options.log ?? serverLog());
  let token = givenToken();
  if (follow) await cloneIfAbsent(dir, follow);

  const loader = new SiteLoader({ dir, config, showsHidden: dev, log, tryTheme });
  loader.address = proxy;
  const isLocalEditor = edit === true && token === undefined;
  if (isLocalEditor) token = (await import("../admin/login-links.js")).unspokenToken(await loader.repository());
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
    isLocalEditor,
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
