// Author pages, series and `/subscribe` came after format 1, when these URLs were free for writers to use.
import { wholeOf } from "../editions.js";
import type { Site } from "../site.js";
import { findProject } from "./projects.js";
import { servedFiles } from "./served-files.js";

/** What may follow a view's path in its other URLs and in its exported files. */
const endings = ["", ".json", ".html", "/index.html", "/index.json", "/feed.xml", "/atom.xml", "/feed.json"];

/** Whether something of the blog's own is at a view's path, or where its JSON or feeds would be. */
export function isTaken(given: Site, path: string): boolean {
  const site = wholeOf(given);
  const { catalog, theme, config } = site;
  const name = path.slice(1);
  // `/NAME` leads to the article of that name.
  const named = catalog.byName.get(name);
  if ((named && named.markedState !== "unlisted") || theme.pages.includes(name) || findProject(config, name))
    return true;
  const holders = [catalog.byPath, catalog.aliases, theme.assets, servedFiles(site)];
  return endings.some((ending) => holders.some((holder) => holder.has(path + ending)));
}
