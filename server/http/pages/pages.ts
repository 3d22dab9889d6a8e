import type { IncomingMessage, ServerResponse } from "node:http";
import { orUndefined, reasonOf } from "../../base/errors.js";
import { BusyError } from "../../base/job-limit.js";
import type { Log } from "../../base/log.js";
import { memo } from "../../base/memo.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { requireRoomInPool } from "../../base/worker-pool.js";
import { ProblemsError } from "../../content/problem.js";
import { encodePath } from "../../files/url-spelling.js";
import type { LiveSite } from "../../live/live-site.js";
import { feedPath, jsonPathOfView, pathOfView } from "../../site/addresses/routes.js";
import { type Location, locate } from "../../site/addresses/what-is-at.js";
import { readWhole, StaleFileError } from "../../site/file-content.js";
import { heldBackMessage } from "../../site/pictures/stripping.js";
import { onRetry } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import type { Link } from "../../views/models.js";
import type { ProjectPages } from "../../views/pages/project-readmes.js";
import { readSearchRequest, searchQueryString } from "../../views/pages/search-view.js";
import { modelOf } from "../../views/view.js";
import type { ViewContext } from "../../views/view-context.js";
import { asHttpError, HttpError, notFound } from "../failures.js";
import { anyOrigin, noSniffing } from "../headers.js";
import { emptyBlogNotice } from "./empty-blog.js";
import { feedClock } from "./feed-times.js";
import { HeldBackError, largestCachedFile, prepareFile, streamFile } from "./file-response.js";
import { prepareError, prepareModel, type ResponseSettings } from "./model-response.js";
import { prefersJson } from "./negotiation.js";
import { Prepared } from "./prepared.js";
import { type Prepare, ResponseCache } from "./response-cache.js";

const MiB = 1024 * 1024;
const beingReplaced = "This file is being replaced; try again in a moment";

/**
 * Each site has its own caches, which are dropped with it, so no response can be stale. Searches, 404s and pictures
 * have separate caches, so that they cannot push the pages out.
 */
const cachesOf = memo((site: Site) => {
  // A preview has few readers, and there can be several.
  const room = (site.branch ? 4 : 32) * MiB;
  const caches = {
    pages: new ResponseCache(room),
    searches: new ResponseCache(room / 8),
    missing: new ResponseCache(MiB),
    pictures: new ResponseCache(room),
  };
  for (const cache of Object.values(caches)) onRetry(site, () => cache.clear());
  return caches;
});

const warningsOf = memo((_site: Site) => new Set<string>());

/** Only a URL's one proper spelling is ever a key, so junk cannot fill the cache. */
const keyOf = (url: string, wantsJson: boolean): string => (wantsJson ? `json ${url}` : url);

/** The served site, or a branch's. */
type SiteSource = Pick<LiveSite, "current" | "reload" | "isOnDisk">;

/** Everything that readers ask for. */
export function pagesOf(live: SiteSource, log: Log, settings: ResponseSettings, projects: ProjectPages | undefined) {
  const contextOf = (site: Site): ViewContext => ({ site, projects, isOnDisk: () => live.isOnDisk(site) });
  const through = (cache: ResponseCache, key: string, prepare: Prepare): Promise<Prepared | undefined> =>
    settings.keepsResponses ? cache.getOrPrepare(key, prepare) : prepare();

  const timeOfFeed = feedClock();

  /** The fast way, tried before any routing. `url` is without the base path. */
  function sendCached(url: string, request: IncomingMessage, response: ServerResponse): boolean {
    const query = url.indexOf("?");
    const wanted = query < 0 || url.startsWith("?v=", query) ? url : url.slice(0, query);
    if (wanted === "/" && emptyBlogNotice(live.current, request)) return false;
    const { pages, pictures } = cachesOf(live.current);
    const prepared = pages.get(keyOf(wanted, prefersJson(request.headers.accept))) ?? pictures.get(wanted);
    prepared?.send(request, response);
    return prepared !== undefined;
  }

  async function answer(url: string, response: ServerResponse): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await answerFrom(live.current, url, response);
      } catch (error) {
        if (!(error instanceof StaleFileError)) return sendError(error, url, response);
        if (tries === 3) return sendError(new BusyError(beingReplaced), url, response);
        await live.reload();
      }
    }
  }

  async function sendError(cause: unknown, url: string, response: ServerResponse): Promise<void> {
    const error = asHttpError(cause);
    const stack = cause instanceof Error && !(cause instanceof ProblemsError) ? cause.stack : undefined;
    if (error.status === 500) log.error(`${url}: ${stack ?? reasonOf(cause)}`);
    if (response.headersSent) return void response.destroy();
    const site = live.current;
    if (cause instanceof HeldBackError) warnOnce(site, `${cause.file}: ${heldBackMessage}`);
    const wantsJson = prefersJson(response.req.headers.accept) || /^(?:[^?]*\.json|\/api\/articles)(\?|$)/.test(url);
    const isUsual = error.status === 404 && error.message === notFound().message;
    const suggestions = isUsual ? await suggestionsFor(site, url) : undefined;
    const prepare = (): Promise<Prepared> => prepareError(settings, contextOf(site), cause, wantsJson, suggestions);
    const prepared = await (suggestions
      ? through(cachesOf(site).missing, keyOf(JSON.stringify(suggestions), wantsJson), prepare)
      : prepare());
    prepared?.send(response.req, response);
  }

  async function answerFrom(site: Site, url: string, response: ServerResponse): Promise<void> {
    const [, encoded = "", query = ""] = /^([^?]*)\??(.*)$/s.exec(url) ?? [];
    const path = orUndefined(() => decodeURIComponent(encoded).normalize());
    if (path === undefined)
      throw new HttpError(400, "The address holds a % that is not part of an escape; write it as %25");
    const location = await locate(site, path);
    if (!location) throw notFound();

    if (location.type === "redirect") {
      const [, address = "", fragment = ""] =
        /^([^#]*)(.*)$/s.exec(location.address ?? site.urls.of(location.path)) ?? [];
      const target = address + (query && !address.includes("?") ? `?${new URLSearchParams(query)}` : "") + fragment;
      // The usual headers keep browsers from remembering the redirect, since a post can move back.
      return redirect(response, location.status ?? 301, target, settings.headers.usual);
    }
    if (location.type === "file" && (site.files.get(location.file)?.size ?? 0) > largestCachedFile) {
      return streamFile(site, location.file, [...settings.headers.usual, ...anyOrigin], response);
    }
    const prepared = await responseAt(site, location, path, new URLSearchParams(query), response.req);
    if (!prepared && location.type === "copy") {
      warnOnce(
        site,
        `${location.photo.file} cannot be resized, so readers are sent to the file; donabe check says why`,
      );
      return redirect(response, 302, site.urls.of(location.filePath), settings.headers.never);
    }
    if (!prepared) throw notFound();
    prepared.send(response.req, response);
  }

  function responseAt(
    site: Site,
    location: Exclude<Location, { type: "redirect" }>,
    path: string,
    query: URLSearchParams,
    request: IncomingMessage,
  ): Promise<Prepared | undefined> {
    const wantsJson = prefersJson(request.headers.accept);
    const { pages, searches, pictures } = cachesOf(site);
    const cached = (url: string, prepare: Prepare) => through(pages, keyOf(url, wantsJson), prepare);
    const headers = [...settings.headers.usual, ...anyOrigin];
    switch (location.type) {
      case "view": {
        const [{ route }, asJson] = [location, location.asJson || wantsJson];
        const search = route.type === "search" ? readSearchRequest(query) : undefined;
        const post = route.type === "post" ? route.post : undefined;
        const notice = path === "/" && !asJson ? emptyBlogNotice(site, request) : undefined;
        const prepare = async (): Promise<Prepared | undefined> => {
          requireRoomInPool();
          const model = await modelOf(contextOf(site), route, search);
          return model && prepareModel(settings, site, model, { asJson, post, notice });
        };
        if (search) return through(searches, keyOf(pathOfView(route) + searchQueryString(search), asJson), prepare);
        // A project's page changes without the site changing, and a notice is for one reader.
        if (route.type === "project" || notice) return prepare();
        return cached(encodePath(location.asJson ? jsonPathOfView(site, route) : pathOfView(route)), prepare);
      }
      case "document": {
        const { route } = location;
        const url = encodePath(route.type === "feed" ? feedPath(route.listing, route.format) : path);
        return cached(url, async () => {
          requireRoomInPool();
          const { documentOf } = await import("../../views/documents/documents.js");
          const document = await documentOf({ site }, route);
          if (!document) return undefined;
          const type = `${document.type}; charset=utf-8`;
          const modified = "format" in route ? timeOfFeed(url, document.text) : undefined;
          return new Prepared({ type, body: document.text, headers: [...headers, ...noSniffing], modified });
        });
      }
      case "asset": {
        const { bytes, hash } = location.asset;
        const isVersioned = hash === null || query.get("v") === hash;
        return cached(encodePath(path) + (isVersioned && hash ? `?v=${hash}` : ""), async () =>
          prepareFile(site, path, bytes, isVersioned ? [...settings.headers.asset, ...anyOrigin] : headers),
        );
      }
      case "api":
        return import("./api-response.js").then(({ apiResponse }) => {
          const { key, prepare } = apiResponse(contextOf(site), location.name, query, [...headers, ...noSniffing]);
          return through(searches, key, prepare);
        });
      case "file":
        return cached(encodePath(path), async () =>
          prepareFile(site, location.file, await readWhole(site, location.file), headers),
        );
      case "copy":
      case "card":
        return through(pictures, encodePath(path), async () =>
          (await import("./picture-response.js")).preparePicture(site, location, path, settings.headers.picture),
        );
    }
  }

  function warnOnce(site: Site, message: string): void {
    if (!warningsOf(site).has(message)) log.warn(message);
    warningsOf(site).add(message);
  }

  return { sendCached, answer, sendError };
}

export type Pages = ReturnType<typeof pagesOf>;

function redirect(response: ServerResponse, status: number, url: string, caching: readonly string[]): void {
  response.writeHead(status, ["Location", url, "Content-Length", "0", ...caching, ...anyOrigin]).end();
}

async function suggestionsFor(site: Site, url: string): Promise<Link[]> {
  const { nearestPosts } = await import("../../site/search/nearest-posts.js");
  const posts = nearestPosts(site, decodeLeniently(url.replace(/\?.*/s, "")).normalize());
  return posts.map(({ title, path }) => ({ title, url: site.urls.of(path) }));
}
