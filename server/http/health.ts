import { present } from "../base/present.js";
import { editionsOf } from "../site/editions.js";
import { stateOf } from "../site/posts/visibility.js";
import type { Services } from "./services.js";

interface Health {
  readonly status: "ok" | "degraded";
  readonly commit: string | null;
  readonly articles: number;
  readonly problems: number;
  /** Why it is degraded, in words that give nothing away. The log has the details. */
  readonly reasons: readonly string[];
}

export function healthOf({ live, publisher }: Services): Health {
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
