import { textOf } from "../content/metadata/text-of.js";
import type { Mapping } from "../content/metadata/values.js";
import { valueUnder } from "../content/metadata/values.js";
import { editionOfView, pathOfView, type ViewRoute } from "../site/addresses/routes.js";
import { editionOf, editionsOf } from "../site/editions.js";
import { withExtras } from "../theme/extras.js";
import type { BaseModel, Link, PageModel } from "./models.js";
import { frame } from "./pages/frame.js";
import { allTags, categoriesUnder } from "./pages/group-views.js";
import { withImage } from "./pages/link-previews.js";
import { listView } from "./pages/list-view.js";
import { themePageTitle } from "./pages/menu.js";
import { postView } from "./pages/post-view.js";
import { projectView } from "./pages/project-view.js";
import { type SearchRequest, searchView } from "./pages/search-view.js";
import type { SiteView } from "./site-view.js";
import { viewOf } from "./site-view.js";
import { renderTemplate } from "./templates/render-template.js";
import type { ViewContext } from "./view-context.js";

const noSearch: SearchRequest = { words: "", category: "", page: 1 };

/** The routes whose models are made from a `SiteView` alone. They are nearly all of a large blog. */
type PostsRoute = Extract<ViewRoute, { type: "list" | "post" | "revision" | "diff" }>;

export const asksForAllItReads = (route: ViewRoute): route is PostsRoute => "post" in route || "listing" in route;

/** The one model of a URL, from which both its HTML and its JSON are made. Undefined if readers may not see it. */
export async function modelOf(
  context: ViewContext,
  route: ViewRoute,
  request = noSearch,
): Promise<BaseModel | undefined> {
  const edition = editionOfView(route);
  const view = viewOf(context, edition);
  const model = await (asksForAllItReads(route)
    ? viewOfPosts(view, route)
    : otherView({ ...context, site: editionOf(context.site, edition) }, route, request));
  return model && withImage(view, model, route);
}

async function viewOfPosts(site: SiteView, route: PostsRoute): Promise<BaseModel | undefined> {
  if (route.type === "list") return listView(site, route.listing, route.page);
  if (route.type === "post") return postView(site, route.post, await site.text(route.post));
  return (await import("./pages/history-views.js")).historyView(site, route);
}

async function otherView(
  context: ViewContext,
  route: Exclude<ViewRoute, PostsRoute>,
  request: SearchRequest,
): Promise<BaseModel | undefined> {
  const { site } = context;
  const overview = async (contents: object): Promise<BaseModel> => ({
    ...(await frame(viewOf(context), {
      view: route.type,
      title: site.theme.translate(route.type),
      path: pathOfView(route),
    })),
    ...contents,
  });
  switch (route.type) {
    case "themePage": {
      const meta = site.theme.metadataOf(route.name);
      const place = { title: themePageTitle(site, route.name), path: pathOfView(route), meta };
      return bareView(context, place, (base) => renderTemplate(context, "", `pages/${route.name}`, base));
    }
    case "project":
      return projectView(context, route.project);
    case "categories":
      return overview({ categories: categoriesUnder(site, "") });
    case "tags":
      return overview({ tags: allTags(site) });
    case "search":
      return searchView(context, request);
    case "changes":
      return (await import("./pages/changes-view.js")).changesView(context, route.page);
    case "subscribe":
      return overview(await (await import("./pages/subscribe-view.js")).subscriptionsOf(site));
  }
}

/** A page that is no post, around the HTML that `contentOf` gives. */
export async function bareView(
  context: ViewContext,
  { title, path, meta = {} }: { title: string; path: string; meta?: Mapping },
  contentOf: (base: BaseModel & { page: object }) => string | Promise<string>,
): Promise<PageModel> {
  const base = await frame(viewOf(context), { view: "page", title, path });
  const description = textOf(valueUnder(meta, "description"));
  const page = {
    name: path.slice(1),
    title,
    url: base.url,
    state: "published",
    description,
    toc: [],
    meta,
    isFromTheme: true,
  } as const;
  return { ...base, view: "page", page: { ...page, html: await contentOf({ ...base, page }) } };
}

/**
 * The model holds nothing about the missing URL but `suggestions`, so a draft's URL looks like one that never existed.
 */
export async function notFoundModel(context: ViewContext, suggestions: readonly Link[] = []): Promise<BaseModel> {
  const title = context.site.theme.translate("notFound");
  const site = viewOf(context);
  const base = await frame(site, { view: "404", title, path: "/404.html" });
  return withImage(site, Object.assign(base, { indexable: false, suggestions }));
}

export async function errorModel(
  context: ViewContext,
  status: number,
  message: string,
): Promise<BaseModel & { error: object }> {
  const title = context.site.theme.translate("error");
  return { ...(await notFoundModel(context)), view: "error", title, error: { status, message } };
}

export async function htmlOf(context: ViewContext, model: BaseModel): Promise<string> {
  const { site } = context;
  const { theme, edition } = editionsOf(site)[model.languages.findIndex(({ isCurrent }) => isCurrent)] ?? site;
  const render = (name: string, variables: object): Promise<string> =>
    renderTemplate(context, edition?.language ?? "", name, variables);
  const content = await render(model.layout ? `layouts/${model.layout}` : model.view, model);
  return withExtras(await render("layout", Object.assign({ content }, model)), model, theme, site.urls);
}
