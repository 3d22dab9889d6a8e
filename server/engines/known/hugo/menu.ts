import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { compareText } from "../../../files/file-paths.js";
import { listAt, textAt, valueAt } from "../../kit/mappings.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import type { HugoFile } from "./content-tree.js";
import { describe } from "./describe.js";
import { type HugoLanguage, weightOf } from "./languages.js";
import { branchPath } from "./permalinks.js";
import type { HugoSite } from "./site.js";

/** The `main` menu, from the config and from front matter. Submenus are laid flat. */
export function menuOf(site: HugoSite, language: HugoLanguage): Mapping[] | undefined {
  const pages = site.tree.pages.filter((page) => page.language === language);

  function urlOf(entry: Value): string | undefined {
    const [reference, url] = [textAt(entry, "pageref"), textAt(entry, "url")];
    if (reference === undefined) return url && (/^(\/|#|[a-z]+:)/i.test(url) ? url : `${language.prefix}/${url}`);
    const wanted = reference.replace(/^\/|(\/_?index)?\.md$|\/$/g, "").toLowerCase();
    const page = pages.find(({ path }) => path.toLowerCase() === wanted);
    return page ? publicPath(site, page) : branchPath(site, wanted, language);
  }

  const configured = ["menus", "menu"]
    .flatMap((key) => listAt(language.config, `${key}.main`))
    .map((entry) => ({ title: textAt(entry, "name", "title"), url: urlOf(entry), weight: weightOf(entry) }));
  const own = pages.flatMap((page) => {
    const meta = site.folder.document(page.file)?.meta;
    const menus = valueAt(meta, "menus") ?? valueAt(meta, "menu");
    if (!(isMapping(menus) ? Object.keys(menus) : itemsOf(menus)).includes("main")) return [];
    const title = textAt(menus, "main.name") ?? textAt(meta, "linkTitle", "title");
    return { title, url: publicPath(site, page), weight: weightOf(valueAt(menus, "main"), meta) };
  });
  const menu = [...configured, ...own]
    .sort((a, b) => a.weight - b.weight || compareText(a.title ?? "", b.title ?? ""))
    .flatMap(({ title, url }) => (title && url ? { title, url } : []));
  return menu.length > 0 ? menu : undefined;
}

/** Undefined for a page that is hidden, or may come to be. */
function publicPath(site: HugoSite, { file }: HugoFile): string | undefined {
  const written = site.folder.document(file);
  const page = written && !written.unreadable ? describe(site, file, written) : undefined;
  if (!page || page.kind === "list") return page?.path;
  const isHidden = page.document.draft || page.expires !== undefined || isScheduled(page.document);
  return isHidden || typeof page.path !== "string" ? undefined : page.path;
}
