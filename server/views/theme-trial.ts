import { formatProblem, type Problem, ProblemsError } from "../content/problem.js";
import { allListings, otherViews } from "../site/addresses/all-routes.js";
import type { ViewRoute } from "../site/addresses/routes.js";
import { layoutNameOf } from "../site/posts/reach.js";
import type { Site } from "../site/site.js";
import type { BaseModel } from "./models.js";
import { htmlOf, modelOf, notFoundModel } from "./view.js";

/** Renders one page of each kind, and reports what the templates get wrong. */
export async function tryTheme(site: Site): Promise<Problem[]> {
  const context = { site };
  const { articles, pages } = site.catalog;
  const post = articles[0];
  const sha = post?.revisions[0]?.commit.sha;
  const oneOfEach = new Map(allListings(site).map((listing) => [listing.view, listing]));
  const routes: ViewRoute[] = [
    ...[...oneOfEach.values()].map((listing) => ({ type: "list", listing, page: 1 }) as const),
    ...[post, pages[0]].flatMap((post) => (post ? ({ type: "post", post } as const) : [])),
    ...site.theme.layouts.flatMap((name) => {
      const post = [...site.catalog.byPath.values()].find((one) => layoutNameOf(one) === name);
      return post ? ({ type: "post", post } as const) : [];
    }),
    ...(post && sha ? (["revision", "diff"] as const).map((type) => ({ type, post, sha })) : []),
    ...otherViews(site),
    { type: "search" },
  ];

  const drawn = (model: BaseModel | undefined): Promise<string> | undefined => model && htmlOf(context, model);
  const trials = [
    ...routes.map((route) => () => modelOf(context, route).then(drawn)),
    () => notFoundModel(context).then(drawn),
    ...site.theme.documents.map(
      (name) => async () =>
        (await import("./documents/documents.js")).documentOf(context, { type: "themeDocument", name }),
    ),
  ];

  const problems = new Map<string, Problem>();
  for (const trial of trials) {
    try {
      await trial();
    } catch (error) {
      if (!(error instanceof ProblemsError)) throw error;
      for (const problem of error.problems) problems.set(formatProblem(problem), problem);
      // A loop without end in the layout would cost its time again on every page.
      if (/limit/.test(error.message)) break;
    }
  }
  return [...problems.values()];
}
