import type { FastifyInstance } from "fastify";
import { memo } from "../../base/memo.js";
import { formatProblem, isError, type Problem, ProblemsError } from "../../content/problem.js";
import { tally } from "../../content/problem-report.js";
import type { LiveSite } from "../../live/live-site.js";
import { escapeHtml } from "../../markdown/html/escape.js";
import type { Site } from "../../site/site.js";
import { checkText } from "../../views/check.js";
import { caching } from "../headers.js";
import type { ResponseSettings } from "./model-response.js";

// A hidden tab lets go of its connection, since a browser allows a site only six.
const script = `const { src, dataset } = document.currentScript;
let events;
const listen = () => {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(new URL("changes", src));
  events.onmessage = ({ data }) => data === dataset.state || location.reload();
};
document.addEventListener("visibilitychange", listen);
listen();
`;

const panelStyle =
  "position:fixed;inset:auto 0 0;z-index:9;max-height:45vh;overflow:auto;margin:0;padding:.6rem 1rem;" +
  "background:#3b1d12;color:#fff3ec;font:14px/1.5 ui-monospace,monospace;overflow-wrap:anywhere";

/**
 * A random name for the site or error that a page was made from. By it, the page's reload script also learns of a
 * change that came before the script connected.
 */
const stateOf = memo((_source: Site | Error) => Math.random().toString(36).slice(2));

/** No page is kept. Each gets the reload script, and a panel if there are problems: the last failure's, this post's, the blog's. */
export const devSettings = (live: LiveSite): ResponseSettings => ({
  headers: { ...caching, usual: caching.never },
  keepsResponses: false,
  async addTo(html, site, post, cause) {
    const { failure } = live;
    const thrown = [failure, cause].flatMap((error) => (error instanceof ProblemsError ? error.problems : []));
    const problems: Problem[] = [...thrown, ...(post ? await checkText(site, post) : []), ...site.problems];
    const items = problems.slice(0, 100).map((problem) => `<li>${escapeHtml(formatProblem(problem))}</li>`);
    const isOpen = problems.some((problem) => isError(problem) || problem.file === post?.file);
    const panel = `<aside aria-label="Problems" id="donabe-problems" style="${panelStyle}"><details${isOpen ? " open" : ""}><summary>${tally(problems)}</summary><ul>${items.join("")}</ul></details></aside>`;
    const tools = `${problems.length > 0 ? panel : ""}<script src="${site.urls.of("/_donabe/reload.js")}" data-state="${stateOf(failure ?? site)}"></script>`;
    const end = html.lastIndexOf("</body>");
    return end < 0 ? html + tools : html.slice(0, end) + tools + html.slice(end);
  },
});

export function addDevRoutes(app: FastifyInstance, live: LiveSite): void {
  app.get("/_donabe/reload.js", (_request, reply) => reply.type("text/javascript").send(script));
  app.get("/_donabe/changes", (_request, reply) => {
    const response = reply.hijack().raw;
    const tell = (): unknown => response.write(`retry: 500\ndata: ${stateOf(live.failure ?? live.current)}\n\n`);
    response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
    response.on("close", live.onChange(tell));
    tell();
  });
}
