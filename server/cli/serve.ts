import { commandLog } from "../base/log.js";
import { noteAddress } from "../hosting/last-address.js";
import type { Blog } from "../http/blog.js";
import { isLoopback } from "../http/proxies.js";
import { tuneForStarting } from "./tune-v8.js";

interface ServeOptions {
  readonly config?: string;
  readonly port?: number;
  readonly host: string;
  readonly dev?: boolean;
  readonly edit?: boolean;
  readonly behindProxy?: string;
  readonly follow?: string;
  readonly branch?: string;
  readonly interval?: number;
}

export async function serve(dir: string, options: ServeOptions): Promise<void> {
  const { config, port, host, dev, edit, behindProxy: proxy, follow: remote, branch, interval } = options;
  if (edit && (proxy || !isLoopback(host)))
    throw new Error(
      "--edit is for this machine alone; for an editor that others can reach, leave it out and set DONABE_TOKEN",
    );
  const tuneForServing = tuneForStarting(dir);
  // The server is imported only after V8 has been tuned, since loading its modules is part of starting.
  const { openBlog } = await import("../http/open-blog.js");
  // A log that is full or has gone away must not take the site with it.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const follow = remote ? { remote, branch, interval } : undefined;
  const { blog, services } = await openBlog({ dir, config, dev, edit, proxy, follow });
  const { url } = await blog.listen(port, host).catch(async (error) => {
    await blog.close();
    throw new Error(whyNotListening(error, host));
  });
  tuneForServing();
  closeOnSignal(blog);
  const { repository, urls } = services.live.current;
  if (repository && services.token)
    noteAddress(repository, { origin: new URL(proxy ?? url).origin, isCertain: Boolean(proxy || edit) });
  const link = edit && url + urls.base + (await import("../admin/login-links.js")).newLoginPath(repository);
  console.log(`Listening on ${url}${link ? `\nLog in at ${link}` : ""}`);
  if (dev && !isLoopback(host)) commandLog.warn("--dev shows drafts to everyone who can reach this address");
}

/**
 * npm passes on a Ctrl-C that has reached this process already, so a repeat within three seconds does not count. A
 * later repeat ends the process without waiting for the blog to close.
 */
function closeOnSignal(blog: Blog): void {
  const close = (signal: NodeJS.Signals): void => {
    setTimeout(() => process.off(signal, close), 3000);
    void blog.close().finally(() => process.exit(0));
  };
  process.on("SIGINT", close).on("SIGTERM", close);
}

function whyNotListening({ code, port, message }: NodeJS.ErrnoException & { port?: number }, host: string): string {
  if (code === "EADDRINUSE")
    return `port ${port} is already in use on ${host}; stop what is using it, or choose another with --port`;
  if (code === "EACCES") return `this user may not listen on port ${port}; choose one above 1023 with --port`;
  return `cannot listen on ${host} (${code ?? message}); give --host an address of this machine`;
}
