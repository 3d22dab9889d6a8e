import { editionOfView, pathOfView, type ViewRoute } from "../site/addresses/routes.js";
import { editionOf, editionsOf } from "../site/editions.js";
import { renderPost } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import type { Link, Model, PageModel } from "./models.js";
import { frame, themePageTitle } from "./pages/frame.js";
import { allTags, categoriesUnder } from "./pages/group-views.js";
import { withImage } from "./pages/link-previews.js";
import { listView } from "./pages/list-view.js";
import { postView } from "./pages/post-view.js";
import { projectView } from "./pages/project-view.js";
import { type SearchRequest, searchView } from "./pages/search-view.js";
import type { ViewContext } from "./view-context.js";

const noSearch: SearchRequest = { words: "", category: "", page: 1 };

/** The one model of a URL, from which both its HTML and its JSON are made. Undefined if readers may not see it. */
export async function modelOf(given: ViewContext, route: ViewRoute, request = noSearch): Promise<Model | undefined> {
  const context = { ...given, site: editionOf(given.site, editionOfView(route)) };
  const model = await viewAt(context, route, request);
  return model && withImage(context, model, route);
}

async function viewAt(context: ViewContext, route: ViewRoute, request: SearchRequest): Promise<Model | undefined> {
  const { site } = context;
  const overview = async (contents: object): Promise<Model> => ({
    ...(await frame(context, { view: route.type, title: site.theme.translate(route.type), path: pathOfView(route) })),
    ...contents,
  });
  switch (route.type) {
    case "list":
      return listView(context, route.listing, route.page);
    case "post":
      return postView(context, route.post, await renderPost(site, route.post));
    case "revision":
    case "diff":
      return (await import("./pages/history-views.js")).historyView(context, route.type, route.post, route.sha);
    case "themePage": {
      const place = { title: themePageTitle(route.name), path: pathOfView(route) };
      return bareView(context, place, (base) => site.theme.render(`pages/${route.name}`, base, site.urls));
    }
    case "project":
      return projectView(context, route.project);
    case "categories":
      return overview({ categories: categoriesUnder(site, "") });
    case "tags":
      return overview({ tags: allTags(site) });
    case "search":
      return searchView(context, request);
    case "subscribe":
      return overview((await import("./pages/subscribe-view.js")).subscriptionsOf(site));
  }
}

/** A page that is no post, around the HTML that `contentOf` gives. */
export async function bareView(
  context: ViewContext,
  { title, path }: { title: string; path: string },
  contentOf: (base: Model) => string,
): Promise<PageModel> {
  const base = await frame(context, { view: "page", title, path });
  const [name, html] = [path.slice(1), contentOf(base)];
  const page = {
    name,
    title: base.title,
    url: base.url,
    state: "published",
    description: "",
    html,
    toc: [],
    meta: {},
    isFromTheme: true,
  };
  return { ...base, page };
}

/** It knows nothing of the missing URL but the `suggestions`, so it tells no draft from a URL that never was. */
export async function notFoundModel(context: ViewContext, suggestions: readonly Link[] = []): Promise<Model> {
  const title = context.site.theme.translate("notFound");
  const base = await frame(context, { view: "404", title, path: "/404.html" });
  return withImage(context, Object.assign(base, { indexable: false, suggestions }));
}

export async function errorModel(
  context: ViewContext,
  status: number,
  message: string,
): Promise<Model & { error: object }> {
  const title = context.site.theme.translate("error");
  return { ...(await notFoundModel(context)), view: "error", title, error: { status, message } };
}

export function htmlOf(site: Site, model: Model): string {
  const { theme, urls } = editionsOf(site)[model.languages.findIndex(({ isCurrent }) => isCurrent)] ?? site;
  return theme.render("layout", Object.assign({ content: theme.render(model.view, model, urls) }, model), urls);
}
