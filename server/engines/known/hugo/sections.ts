// Hugo has no notion of a post. Its themes list the main sections, and so those are taken as the blog's articles.
import { itemsOf, textOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { compareText, isWithin, parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { textAt, valueAt } from "../../kit/mappings.js";
import { paramAt } from "./config.js";
import type { ContentTree, HugoFile } from "./content-tree.js";
import { readDates } from "./dates.js";

export interface MainSections {
  /** Top folders, the one for new posts first. "" stands for the content folder itself. */
  readonly names: readonly [string, ...string[]];
  isArticle(page: HugoFile, meta: Mapping, isDated: boolean): boolean;
}

export const topFolderOf = ({ path, form }: HugoFile): string =>
  (form === "branch" ? path : parentOf(path)).split("/")[0] ?? "";

const isForPages = (name: string): boolean => /^(pages?|about|authors?|legal)$/i.test(name);

export function readMainSections(
  folder: Folder,
  tree: ContentTree,
  config: Mapping,
  articleDir: string | undefined,
): MainSections {
  const sizes = new Map<string, { all: number; dated: number }>();
  for (const page of tree.pages) {
    const document = page.form === "branch" ? undefined : folder.document(page.file);
    if (!document || (articleDir !== undefined && !isWithin(articleDir, page.file))) continue;
    const { all, dated } = sizes.get(topFolderOf(page)) ?? { all: 0, dated: 0 };
    sizes.set(topFolderOf(page), { all: all + 1, dated: dated + Number(readDates(page, document).date !== undefined) });
  }
  const bySize = [...sizes].sort(([a, one], [b, other]) => other.all - one.all || compareText(a, b));
  const wanted = itemsOf(config.mainsections ?? valueAt(config, "params.mainsections")).map((one) => one.toLowerCase());
  const declared = bySize.filter(([name]) => wanted.includes(name.toLowerCase()));
  // Unless told, Hugo takes the largest section. Others whose pages are dated had lists of their own, so they count too.
  const sections = bySize.filter(([name]) => name !== "" && !isForPages(name));
  const likely = sections.filter(([, { all, dated }], index) => index === 0 || dated * 2 > all);
  const inSections = likely.reduce((sum, [, { all }]) => sum + all, 0);
  const isFlat = (sizes.get("")?.dated ?? 0) > Math.max(inSections * 2, 3);
  const guessed = [...(isFlat ? [""] : []), ...likely.map(([name]) => name)];
  const [first = wanted[0] ?? "posts", ...others] = declared.length > 0 ? declared.map(([name]) => name) : guessed;
  const names = [first, ...others] as const;
  return {
    names,
    isArticle(page, meta, isDated) {
      if (articleDir !== undefined) return isWithin(articleDir, page.file);
      const [section, type] = [topFolderOf(page), textOf(paramAt(meta, "type")).toLowerCase()];
      if (type === "page") return false;
      if (section === "") return isDated && (wanted.includes(type) || (names.includes("") && !textAt(meta, "menu")));
      return names.includes(section) || (type !== "" && [...wanted, ...names].includes(type));
    },
  };
}
