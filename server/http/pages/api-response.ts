import { requireRoomInPool } from "../../base/worker-pool.js";
import { articleQueryString, readArticleQuery } from "../../views/api/article-query.js";
import { articleList } from "../../views/api/articles.js";
import { openApiOf } from "../../views/api/openapi.js";
import type { ViewContext } from "../../views/view-context.js";
import { jsonType } from "../headers.js";
import { Prepared } from "./prepared.js";
import type { Prepare } from "./response-cache.js";

/** How to make the answer, and the key under which to keep it. */
export function apiResponse(
  context: ViewContext,
  name: "articles" | "openapi",
  parameters: URLSearchParams,
  headers: readonly string[],
): { key: string; prepare: Prepare } {
  const query = name === "articles" ? readArticleQuery(parameters) : undefined;
  const prepare: Prepare = async () => {
    requireRoomInPool();
    const body = JSON.stringify(query ? await articleList(context, query) : openApiOf(context.site));
    return new Prepared({ type: jsonType, body, headers });
  };
  return { key: `${name} ${query && articleQueryString(query)}`, prepare };
}
