// Jekyll has no menu of its own. These are the ones of Minimal Mistakes, Beautiful Jekyll, Minima and Chirpy.
import { itemsOf } from "../../../content/metadata/text-of.js";
import { isList, type Value } from "../../../content/metadata/values.js";
import type { Derived } from "../../engine.js";
import { parseData } from "../../kit/data-files.js";
import { listAt, mappingAt, textAt } from "../../kit/mappings.js";
import type { JekyllConfig } from "./config.js";
import type { JekyllPlace } from "./places.js";

export interface MenuPage {
  readonly place: JekyllPlace;
  readonly title: string;
  readonly url: string;
  readonly order: number;
}

/** Up to this many pages, donabe's own menu of them all will do. */
const mostPages = 8;

const linksIn = (items: readonly Value[]): Value[] =>
  items.flatMap((item) => {
    const [title, url] = [textAt(item, "title", "name", "text"), textAt(item, "url", "link", "href")];
    return title && url ? [{ title, url: url.replace(/^(?!\/|\w+:)/, "/") }] : [];
  });

/** `pages` are the published ones, those of collections included. */
export function menuOf({ values, file, navigation }: JekyllConfig, pages: readonly MenuPage[]): Derived {
  const data = parseData(navigation.file, navigation.text ?? "").value;
  const linksTo = (some: readonly MenuPage[]): Value[] => some.map(({ title, url }) => ({ title, url }));
  const named = itemsOf(values.header_pages ?? mappingAt(values, "minima").nav_pages);
  const bar = Object.entries(mappingAt(values, "navbar-links")).map(([title, url]) => ({ title, url }));
  const tabs = pages.filter(({ place }) => place.type === "tabs").sort((a, b) => a.order - b.order);
  const top = pages.filter(({ place, url }) => place.type === "pages" && /^\/(?!404)[^/]+\/?$/.test(url));
  const menus: [from: string, links: Value[]][] = [
    [navigation.file, linksIn(isList(data) ? data : [...listAt(data, "main"), ...listAt(data, "header")])],
    [file, linksTo(named.flatMap((path) => pages.filter(({ place }) => place.path === path)))],
    [file, linksIn([...bar, ...listAt(values, "navigation"), ...listAt(values, "menu")])],
    ["_tabs", linksTo(tabs)],
    ["the pages at the top", pages.length > mostPages ? linksTo(top.slice(0, mostPages)) : []],
  ];
  const [from = file, value] = menus.find(([, links]) => links.length > 0) ?? [];
  return { value, from };
}
