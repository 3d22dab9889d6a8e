import { present } from "../base/present.js";
import { editionsOf } from "../site/editions.js";
import { stateOf } from "../site/posts/visibility.js";
import type { Services } from "./services.js";

/** The answer of `/healthz`. Its `reasons` give nothing away; the log has the details. */
export function healthOf({ live, publisher }: Services) {
  const { catalog, problems, record } = live.current;
  const reasons = present([live.failure && "the latest change cannot be served", publisher.trouble?.reason]);
  const isUnpublished = (state: string): boolean => state === "draft" || state === "scheduled";
  const hidden = new Set(
    problems.length > 0
      ? catalog.everything.filter((post) => isUnpublished(stateOf(post, catalog.now))).map(({ file }) => file)
      : [],
  );
  return {
    status: reasons.length > 0 ? "degraded" : "ok",
    commit: record?.history.head ?? null,
    articles: editionsOf(live.current).reduce((sum, { catalog }) => sum + catalog.articles.length, 0),
    problems: problems.filter(({ file }) => !hidden.has(file)).length + (live.failure ? 1 : 0),
    reasons,
  };
}
