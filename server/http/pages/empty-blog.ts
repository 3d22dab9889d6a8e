import type { IncomingMessage } from "node:http";
import { saysNothingFound } from "../../live/nothing-found.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import type { Site } from "../../site/site.js";

/** A proxy on this machine connects by loopback too, but names the reader or the public host. */
function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  const isForwarded = Object.keys(headers).some((name) => /^(x-forwarded-|forwarded$|x-real-ip$|via$)/.test(name));
  const isLocalHost = /^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/.test(headers.host ?? "");
  return /^(::ffff:)?127\.|^::1$/.test(socket.remoteAddress ?? "") && isLocalHost && !isForwarded;
}

/** What was looked for, as HTML, if the blog has no posts and the request comes from whoever runs it. */
export function emptyBlogNotice(
  { catalog, problems }: Pick<Site, "catalog" | "problems">,
  request: IncomingMessage,
): string | undefined {
  const problem = catalog.byPath.size === 0 && isFromThisMachine(request) ? problems.find(saysNothingFound) : undefined;
  return (
    problem &&
    `<div class="alert alert-note" role="note"><p class="alert-title">No posts were found</p><p>${escapeHtml(problem.message)}.</p></div>`
  );
}
