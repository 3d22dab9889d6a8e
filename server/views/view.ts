import type { ViewRoute } from "../site/addresses/routes.js";
import { renderPost } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import type { Model, PageModel } from "./models.js";
import { frame, themePageTitle } from "./pages/frame.js";
import { categoriesView, tagsView } from "./pages/group-views.js";
import { listView } from "./pages/list-view.js";
import { postView } from "./pages/post-view.js";
import { projectView } from "./pages/project-view.js";
import { type SearchRequest, searchView } from "./pages/search-view.js";
import type { Scene } from "./view-context.js";

const noSearch: SearchRequest = { words: "", category: "", page: 1 };

/** The one model of a URL, from which both its HTML and its JSON are made. Undefined if readers may not see it. */
export async function modelOf(scene: Scene, route: ViewRoute, request = noSearch): Promise<Model | undefined> {
  switch (route.type) {
    case "list":
      return listView(scene, route.listing, route.page);
    case "post":
      return postView(scene, route.post, await renderPost(scene.site, route.post));
    case "revision":
    case "diff":
      return (await import("./pages/history-views.js")).historyView(scene, route.type, route.post, route.sha);
    case "themePage":
      return themePageView(scene, route.name);
    case "project":
      return projectView(scene, route.project);
    case "categories":
      return categoriesView(scene);
    case "tags":
      return tagsView(scene);
    case "search":
      return searchView(scene, request);
  }
}

async function themePageView(scene: Scene, name: string): Promise<PageModel> {
  const { theme, urls } = scene.site;
  const base = await frame(scene, { view: "page", title: themePageTitle(name), path: `/${name}` });
  const html = theme.render(`pages/${name}`, base, urls);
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

/** The same for every missing URL, so that it is made once and tells nothing apart. */
export async function notFoundModel(scene: Scene): Promise<Model> {
  const base = await frame(scene, { view: "404", title: scene.site.theme.translate("notFound"), path: "/404.html" });
  return { ...base, indexable: false };
}

export async function errorModel(scene: Scene, status: number, message: string): Promise<Model & { error: object }> {
  const title = scene.site.theme.translate("error");
  return { ...(await notFoundModel(scene)), view: "error", title, error: { status, message } };
}

export function htmlOf({ theme, urls }: Site, model: Model): string {
  return theme.render("layout", Object.assign({ content: theme.render(model.view, model, urls) }, model), urls);
}
