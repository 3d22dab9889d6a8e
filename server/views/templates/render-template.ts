import { editionOf } from "../../site/editions.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";

/** One template, without the layout. `edition` is the prefix of the page's language. */
export async function renderTemplate(
  context: ViewContext,
  edition: string,
  name: string,
  variables: object,
): Promise<string> {
  const { theme, urls, catalog } = editionOf(context.site, edition);
  if (!theme.readsSite) return theme.render(name, variables, urls);
  const { renderReading } = await import("./reading-render.js");
  return renderReading(viewOf(context, edition), name, variables, catalog.articles.length);
}
