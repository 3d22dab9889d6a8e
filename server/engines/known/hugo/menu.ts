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

interface MenuEntry {
  readonly title: string | undefined;
  readonly url: string | undefined;
  readonly weight: number;
}

/** The `main` menu, from the config and from front matter. Submenus are laid flat. */
export function menuOf(site: HugoSite, language: HugoLanguage): Mapping[] | undefined {
  const pages = site.tree.pages.filter((page) => page.language === language);
  const configured = ["menus", "menu"].flatMap((key) => listAt(language.config, `${key}.main`));
  const entries = [
    ...configured.map((entry) => configuredEntry(site, language, pages, entry)),
    ...pages.flatMap((page) => ownEntry(site, page) ?? []),
  ].sort((a, b) => a.weight - b.weight || compareText(a.title ?? "", b.title ?? ""));
  const menu = entries.flatMap(({ title, url }) => (title && url ? { title, url } : []));
  return menu.length > 0 ? menu : undefined;
}

function configuredEntry(site: HugoSite, language: HugoLanguage, pages: readonly HugoFile[], entry: Value): MenuEntry {
  const [reference, url] = [textAt(entry, "pageref"), textAt(entry, "url")];
  const common = { title: textAt(entry, "name", "title"), weight: weightOf(entry) };
  if (reference === undefined) {
    const isComplete = url === undefined || /^(\/|#|[a-z]+:)/i.test(url);
    return { ...common, url: isComplete ? url : `${language.prefix}/${url}` };
  }
  const wanted = reference.replace(/^\/|(\/_?index)?\.md$|\/$/g, "").toLowerCase();
  const page = pages.find(({ path }) => path.toLowerCase() === wanted);
  return { ...common, url: page ? publicPath(site, page) : branchPath(site, wanted, language) };
}

function ownEntry(site: HugoSite, page: HugoFile): MenuEntry | undefined {
  const meta = site.folder.document(page.file)?.meta;
  const menus = valueAt(meta, "menus") ?? valueAt(meta, "menu");
  const names = isMapping(menus) ? Object.keys(menus) : itemsOf(menus);
  if (!names.includes("main")) return undefined;
  const entry = valueAt(menus, "main");
  const title = textAt(entry, "name") ?? textAt(meta, "linkTitle", "title");
  return { title, url: publicPath(site, page), weight: weightOf(entry, meta) };
}

/** Undefined for a page that is hidden, or may come to be. */
function publicPath(site: HugoSite, { file }: HugoFile): string | undefined {
  const written = site.folder.document(file);
  const page = written && !written.unreadable ? describe(site, file, written) : undefined;
  if (!page || page.kind === "list") return page?.path;
  const isHidden = page.document.draft || page.expires !== undefined || isScheduled(page.document);
  return isHidden || typeof page.path !== "string" ? undefined : page.path;
}
