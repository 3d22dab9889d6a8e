import { escapeHtml } from "../../markdown/html/escape.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { BaseModel, Link } from "../../views/models.js";
import { errorModel, htmlOf, notFoundModel } from "../../views/view.js";
import type { ViewContext } from "../../views/view-context.js";
import { asHttpError, errorJson } from "../failures.js";
import { anyOrigin, type caching, htmlType, jsonType, noSniffing, pagePolicy } from "../headers.js";
import { Prepared } from "./prepared.js";

/** How a site's pages are sent: to readers, under `--dev`, or as a preview. */
export interface ResponseSettings {
  readonly headers: typeof caching;
  readonly keepsResponses: boolean;
  /** Adds to a finished page. `cause` is the error that it stands in for. */
  addTo?(html: string, site: Site, post?: Post, cause?: unknown): Promise<string> | string;
}

function negotiated(site: Site, status: number, headers: readonly string[], isJson: boolean, body: string): Prepared {
  const [type, policy] = isJson ? [jsonType, anyOrigin] : [htmlType, pagePolicy(site)];
  return new Prepared({ status, type, body, headers: [...headers, ...noSniffing, ...policy], isNegotiated: true });
}

/** A `notice` is for this reader alone, so no cache may keep the page. */
export async function prepareModel(
  { headers, addTo }: ResponseSettings,
  site: Site,
  model: BaseModel,
  { asJson, post, notice }: { asJson: boolean; post?: Post; notice?: string },
): Promise<Prepared> {
  if (asJson) return negotiated(site, 200, headers.usual, true, JSON.stringify(model));
  const introduction = ("introduction" in model && model.introduction) || "";
  const html = await htmlOf({ site }, notice ? Object.assign(model, { introduction: notice + introduction }) : model);
  const page = (await addTo?.(html, site, post)) ?? html;
  return negotiated(site, 200, notice ? headers.never : headers.usual, false, page);
}

export async function prepareError(
  { headers: { usual, never }, addTo }: ResponseSettings,
  context: ViewContext,
  cause: unknown,
  asJson: boolean,
  suggestions?: readonly Link[],
): Promise<Prepared> {
  const { site } = context;
  const error = asHttpError(cause);
  const { status, message } = error;
  const headers = [...(status === 404 ? usual : never), ...error.headers];
  if (asJson) return negotiated(site, status, headers, true, errorJson(error, { suggestions }));
  const html = await (status === 404 ? notFoundModel(context, suggestions) : errorModel(context, status, message))
    .then((model) => htmlOf(context, model))
    // The theme may be what failed.
    .catch(
      () =>
        `<!doctype html><meta charset="utf-8"><title>${status}</title><h1>${status}</h1><p>${escapeHtml(message)}</p>`,
    );
  return negotiated(site, status, headers, false, (await addTo?.(html, site, undefined, cause)) ?? html);
}
