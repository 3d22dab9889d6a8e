import { slug } from "github-slugger";
import kebabCase from "lodash/kebabCase.js";
import type { ListTarget, OldList } from "../../engine.js";
import { urlPath } from "../../kit/paths.js";
import type { PostInfo } from "../../post-info.js";
import { pageParameter, parameter, type Route, termParameter } from "./routes.js";
import { holdsPosts, type Shown } from "./shown-collections.js";

/** The lists that a page is taken for, by its name. */
const viewsByName: readonly (readonly [RegExp, ListTarget["view"]])[] = [
  [/(^|\/)(tags?|categor(y|ies)|topics)$/, "tags"],
  [/(^|\/)archives?$/, "archives"],
  [/(^|\/)search$/, "search"],
];
const feedName = /(^|\/)(rss|atom|feed|index)[\w-]*\.(xml|json)$/;
const termRoute = /(^|\/)(tags?|categor(y|ies)|topics?)\/\[[.\w]+\]$/;

/** AstroWind takes the first part of a list's path from its settings, where it is `blog`, `tag` or `category`. */
const withUsualBase = (pattern: string): string =>
  pattern.replace(/^\[\.\.\.blog\]\/(?:\[(tag|category)\]\/)?/, (_, term?: string) =>
    term ? `${term}/[${term}]/` : "blog/",
  );

/** A page at the start of the path of a route that shows articles lists them. */
export function* listsOf(
  routes: readonly Route[],
  shown: readonly Shown[],
  posts: readonly PostInfo[],
): Generator<OldList> {
  const postRoutes = shown.filter(holdsPosts).flatMap((one) => one.routes);
  const path = (pattern: string): string => urlPath([pattern], true);
  const patterns = routes.filter(({ collection }) => !collection).map(({ pattern }) => withUsualBase(pattern));
  const feeds = patterns.filter((one) => feedName.test(one) && !one.includes("[") && !one.endsWith("index.json"));
  yield { path: "/", to: { view: "index" }, feeds: feeds.map((one) => `/${one}`) };

  const tags = new Set(posts.flatMap(({ document }) => document.tags));
  for (const pattern of patterns) {
    const [paging = ""] = pageParameter.exec(pattern) ?? [];
    const first = pattern.slice(0, pattern.length - paging.length);
    const list = (start: string, to: ListTarget): OldList => ({
      path: path(start),
      to,
      ...(paging && { pagePath: (page: number) => path(start + paging.replace(parameter, String(page))) }),
    });
    const parameters = first.match(parameter)?.length ?? 0;
    const view = viewsByName.find(([name]) => name.test(first))?.[1];
    if (parameters === 0 && view) yield list(first, { view });
    else if (parameters === 0 && (paging || postRoutes.some((route) => route.pattern.startsWith(`${first}/[`))))
      yield list(first, { view: "index" });
    else if (parameters === 1 && (termParameter.test(first) || termRoute.test(first)))
      // How a theme spells a tag is code, so each usual spelling answers.
      for (const key of tags)
        for (const term of new Set([slug(key), kebabCase(key), key, key.toLowerCase().replace(/\s+/g, "-")]))
          if (term)
            yield list(
              first.replace(parameter, () => term),
              { view: "tag", key },
            );
  }
}
